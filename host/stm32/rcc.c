/* Oscillators and the PLL are ready as soon as they are switched on. */
#include "rcc.h"

#include "base/memory.h"
#include "bus.h"
#include "memory.h"

enum { MHZ = 1000000, CFGR3 = 0x30, APB2_BASE = 0x40010000 };

static const peripheral *rcc;
static uint32_t given_crystal, crystal_in_image;
static double system_hertz;

void rcc_set_crystal(uint32_t hertz)
{
    given_crystal = hertz;
    /* ST's drivers hold the crystal's rate as a constant. Other rates have other uses too. */
    for (uint32_t at = memory.image_start & ~3U; at < memory.image_end; at += 4) {
        uint32_t word = memory_read(FLASH_BASE + at, 4);
        if (word == 25 * MHZ || word == 12 * MHZ)
            crystal_in_image = VP_MAX(crystal_in_image, word);
    }
}

static uint32_t configuration(void)
{
    return REG(rcc, family->clocks->configuration);
}

static void update_clock(void)
{
    static const uint16_t ahb_dividers[] = {2, 4, 8, 16, 64, 128, 256, 512};
    const clock_tree *tree = family->clocks;
    unsigned source = configuration() % (1U << tree->switch_bits);
    system_hertz =
        tree->system_hertz(rcc, source, given_crystal ? given_crystal : crystal_in_image);
    if (!given_crystal && (!crystal_in_image || system_hertz > tree->fastest))
        system_hertz = tree->system_hertz(rcc, source, 8 * MHZ);
    system_hertz = VP_MIN(VP_MAX(system_hertz, 32768), 1000 * MHZ);
    unsigned ahb = configuration() >> tree->ahb_shift & 15;
    timeline_set_clock((uint32_t)(system_hertz / (ahb < 8 ? 1 : ahb_dividers[ahb - 8])));
}

uint32_t rcc_bus_divider(const peripheral *unit)
{
    unsigned code = configuration() >> family->clocks->apb_shifts[unit->base >= APB2_BASE] & 7;
    return code < 4 ? 1 : 2U << (code - 4);
}

picoseconds rcc_i2c_cycle(const peripheral *unit)
{
    unsigned offset = family->clocks->i2c_selector, index = (unsigned)(unit->at->name[3] - '1');
    picoseconds system = (picoseconds)(SECOND / system_hertz);
    picoseconds bus = timeline.cycle * rcc_bus_divider(unit);
    if (offset == CFGR3 && index && family->core == CORTEX_M0)
        return bus;
    if (offset == CFGR3)
        return REG(rcc, offset) >> (4 + index) & 1 ? system : SECOND / (8 * MHZ);
    unsigned source = index < 3 ? REG(rcc, offset) >> (12 + 2 * index) & 3 : 0;
    return source == 0 ? bus : source == 1 ? system : SECOND / (16 * MHZ);
}

static void write_register(peripheral *self, uint32_t offset, uint32_t value)
{
    const clock_tree *tree = family->clocks;
    for (const oscillator *each = tree->oscillators; each->ready_bit; each++)
        if (each->offset == offset)
            value = (value & ~(1U << each->ready_bit)) | (value >> each->on_bit & 1)
                                                             << each->ready_bit;
    uint32_t source = (1U << tree->switch_bits) - 1;
    if (offset == tree->configuration) /* SWS follows SW */
        value = (value & ~(source << tree->switch_bits)) | (value & source) << tree->switch_bits;
    uint32_t raised = value & ~REG(self, offset);
    REG(self, offset) = value;
    for (peripheral *unit = NULL; (unit = bus_next(unit));) {
        uint32_t enables = tree->enables[unit->at->bus];
        if (unit->at->bus == ALWAYS_ON)
            continue;
        if (offset == enables)
            unit->is_clocked = value >> unit->at->enable_bit & 1;
        else if (offset + tree->reset_distance == enables && offset > 8 &&
                 raised >> unit->at->enable_bit & 1)
            bus_reset_peripheral(unit);
    }
    update_clock();
}

static void reset(peripheral *self)
{
    const clock_tree *tree = family->clocks;
    rcc = self;
    for (size_t i = 0; i < VP_COUNT(tree->reset_values); i++)
        REG(self, tree->reset_values[i][0]) |= tree->reset_values[i][1];
    update_clock();
}

const peripheral_model rcc_model = {.reset = reset, .write = write_register};
