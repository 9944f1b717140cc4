/* From the RCC chapters of RM0091, RM0008, RM0316, RM0090, RM0444, RM0440, RM0367 and RM0351. */
#include "clock_trees.h"

#include "base/memory.h"

#define MHZ 1e6

static unsigned field(const peripheral *rcc, unsigned offset, int shift, int width)
{
    return REG(rcc, offset) >> shift & ((1U << width) - 1);
}

static double f0_f1_f3_hertz(const peripheral *rcc, unsigned source, double crystal)
{
    unsigned divider = VP_MAX(field(rcc, 0x2C, 0, 4), field(rcc, 4, 17, 1)) + 1;
    unsigned input = field(rcc, 4, 15, 2), factor = VP_MIN(field(rcc, 4, 18, 4) + 2, 16);
    double pll = input >= 2 ? crystal / divider : input ? 8 * MHZ / divider : 4 * MHZ;
    return (double[]){8 * MHZ, crystal, pll * factor, 48 * MHZ}[source];
}

static double f1_hertz(const peripheral *rcc, unsigned source, double crystal)
{
    bool halves_hsi = source == 2 && !field(rcc, 4, 16, 1); /* bit 15 belongs to the ADC here */
    return halves_hsi ? 4 * MHZ * VP_MIN(field(rcc, 4, 18, 4) + 2, 16)
                      : f0_f1_f3_hertz(rcc, source, crystal);
}

static double f4_hertz(const peripheral *rcc, unsigned source, double crystal)
{
    double vco = (field(rcc, 4, 22, 1) ? crystal : 16 * MHZ) / VP_MAX(field(rcc, 4, 0, 6), 2) *
                 field(rcc, 4, 6, 9);
    return (double[]){16 * MHZ, crystal, vco / (2 * field(rcc, 4, 16, 2) + 2),
                      vco / VP_MAX(field(rcc, 4, 28, 3), 2)}[source];
}

/* PLLCFGR of the G0, G4 and L4. */
static double vco_hertz(const peripheral *rcc, double msi, double crystal)
{
    return (double[]){0, msi, 16 * MHZ, crystal}[field(rcc, 0x0C, 0, 2)] /
           (field(rcc, 0x0C, 4, 4) + 1) * field(rcc, 0x0C, 8, 7);
}

static double g0_hertz(const peripheral *rcc, unsigned source, double crystal)
{
    double pll = vco_hertz(rcc, 0, crystal) / (field(rcc, 0x0C, 29, 3) + 1);
    return source > 2 ? 32768
                      : (double[]){16 * MHZ / (1 << field(rcc, 0, 11, 3)), crystal, pll}[source];
}

static double g4_l4_hertz(const peripheral *rcc, unsigned source, double crystal)
{
    static const double ranges[16] = {0.1, 0.2, 0.4, 0.8, 1, 2, 4, 8, 16, 24, 32, 48};
    double msi = MHZ * ranges[field(rcc, 0, 3, 1) ? field(rcc, 0, 4, 4) : field(rcc, 0x94, 8, 4)];
    double pll = vco_hertz(rcc, msi, crystal) / (2 * field(rcc, 0x0C, 25, 2) + 2);
    return (double[]){msi, 16 * MHZ, crystal, pll}[source];
}

static double g4_hertz(const peripheral *rcc, unsigned source, double crystal)
{
    return g4_l4_hertz(rcc, VP_MAX(source, 1), crystal); /* it has no MSI */
}

static double l0_hertz(const peripheral *rcc, unsigned source, double crystal)
{
    static const double factors[16] = {3, 4, 6, 8, 12, 16, 24, 32, 48};
    double hsi = field(rcc, 0, 3, 1) ? 4 * MHZ : 16 * MHZ;
    double pll = (field(rcc, 0x0C, 16, 1) ? crystal : hsi) * factors[field(rcc, 0x0C, 18, 4)] /
                 (field(rcc, 0x0C, 22, 2) + 1);
    return (double[]){65536 << field(rcc, 4, 13, 3), hsi, crystal, pll}[source];
}

/* clang-format off */
#define HSE_AND_PLL {0, 16, 17}, {0, 24, 25}
#define F0_F1_F3_REGISTERS                                                                         \
    .configuration = 4, .switch_bits = 2, .ahb_shift = 4, .reset_distance = 0x0C,                  \
    .enables = {[APB1] = 0x1C, [APB2] = 0x18, [AHB] = 0x14}, .i2c_selector = 0x30,                 \
    .reset_values = {{0, 0x83}, {0x14, 0x14}, {0x24, 0x0C000000}},                                 \
    .oscillators = {{0, 0, 1}, HSE_AND_PLL, {0x20, 0, 1}, {0x24, 0, 1}, {0x34, 0, 1}, {0x34, 16, 17}}
#define G4_L4_REGISTERS                                                                            \
    .configuration = 8, .switch_bits = 2, .ahb_shift = 4, .apb_shifts = {8, 11},                   \
    .enables = {[APB1] = 0x58, [APB1_HIGH] = 0x5C, [APB2] = 0x60, [AHB] = 0x48, [PORTS] = 0x4C},   \
    .reset_distance = 0x20, .i2c_selector = 0x88,                                                  \
    .oscillators = {{0, 0, 1}, {0, 8, 10}, HSE_AND_PLL, {0, 26, 27}, {0, 28, 29}, {0x90, 0, 1},    \
                    {0x94, 0, 1}, {0x98, 0, 1}}

const clock_tree f0_clocks = {f0_f1_f3_hertz, 48000000, F0_F1_F3_REGISTERS, .apb_shifts = {8, 8}};
const clock_tree f1_clocks = {f1_hertz, 72000000, F0_F1_F3_REGISTERS, .apb_shifts = {8, 11}};
const clock_tree f3_clocks = {f0_f1_f3_hertz, 72000000, F0_F1_F3_REGISTERS, .apb_shifts = {8, 11}};

const clock_tree f4_clocks = {
    f4_hertz, 180000000, .configuration = 8, .switch_bits = 2, .ahb_shift = 4,
    .apb_shifts = {10, 13}, .enables = {[APB1] = 0x40, [APB2] = 0x44, [AHB] = 0x30},
    .reset_distance = 0x20, .reset_values = {{0, 0x83}, {4, 0x24003010}, {0x74, 0x0E000000}},
    .oscillators = {{0, 0, 1}, HSE_AND_PLL, {0, 26, 27}, {0, 28, 29}, {0x70, 0, 1}, {0x74, 0, 1}}};

const clock_tree g0_clocks = {
    g0_hertz, 64000000, .configuration = 8, .switch_bits = 3, .ahb_shift = 8,
    .apb_shifts = {12, 12}, .enables = {[APB1] = 0x3C, [APB2] = 0x40, [AHB] = 0x38, [PORTS] = 0x34},
    .reset_distance = 0x10, .i2c_selector = 0x54, .reset_values = {{0, 0x500}, {0x0C, 0x1000}},
    .oscillators = {{0, 8, 10}, HSE_AND_PLL, {0, 22, 23}, {0x5C, 0, 1}, {0x60, 0, 1}}};

const clock_tree g4_clocks = {g4_hertz, 170000000, G4_L4_REGISTERS,
                              .reset_values = {{0, 0x500}, {8, 5}, {0x0C, 0x1000}}};
const clock_tree l4_clocks = {g4_l4_hertz, 120000000, G4_L4_REGISTERS,
                              .reset_values = {{0, 0x63}, {0x0C, 0x1000}, {0x94, 0x0C000600}}};

const clock_tree l0_clocks = {
    l0_hertz, 32000000, .configuration = 0x0C, .switch_bits = 2, .ahb_shift = 4,
    .apb_shifts = {8, 11}, .enables = {[APB1] = 0x38, [APB2] = 0x34, [AHB] = 0x30, [PORTS] = 0x2C},
    .reset_distance = 0x10, .i2c_selector = 0x4C, .reset_values = {{0, 0x300}, {4, 0xB000}},
    .oscillators = {{0, 0, 2}, {0, 3, 4}, {0, 8, 9}, HSE_AND_PLL, {8, 0, 1}, {0x50, 0, 1},
                    {0x50, 8, 9}}};
/* clang-format on */
