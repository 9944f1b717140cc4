/* Unicorn runs blocks of straight code, and calls before_block for each. That hook counts time,
 * rings alarms and skips waits. It stops Unicorn only for an exception. */
#include "cpu.h"

#include "base/memory.h"
#include "base/units.h"
#include "bus.h"
#include "callers.h"
#include "exceptions.h"
#include "families.h"
#include "faults.h"
#include "gpio.h"
#include "memory.h"
#include "nvic.h"
#include "runner/link.h"
#include "runner/system.h"
#include "waits.h"

#include <stdio.h>

enum { QEMU_SVC = 2, QEMU_EXCEPTION_EXIT = 8 };
enum { YIELD = 0xBF10, WFE = 0xBF20, WIDE_YIELD = 0x8001, WIDE_WFE = 0x8002 };
enum { BRANCH_TO_ITSELF = 0xE7FE };
enum { BIT_BAND = 0x02000000, PERIPHERALS = 0x40000000, FACTORY_SIZE = 64 << 10 };
#define CORE_REGISTERS 0xE0000000U

/* A masked interrupt is looked at before each block, and less often once it has waited long. */
enum { EAGER_LOOKS = 256, CYCLES_BETWEEN_LOOKS = 61, REGISTER_ACCESS_CYCLES = 2 };

static struct {
    uint32_t pc, fault_address;
    uint32_t raised; /* QEMU's number of the exception that has stopped Unicorn, or 0 */
    bool was_stopped, has_reported_halt;
    unsigned masked_looks;
} run;

/* About 1.5 cycles for each 16 bits of code, and 2 for the branch: typical with flash wait states.
 */
static picoseconds time_of_block(uint32_t size)
{
    return (size * 3 / 4 + 2) * timeline.cycle;
}

static int due_exception(bool heeds_primask)
{
    int exception = nvic_most_urgent();
    return exception && nvic_outranks_handlers(exception) &&
                   !nvic_is_masked(exception, heeds_primask)
               ? exception
               : 0;
}

static bool must_stop(bool heeds_primask)
{
    return core.has_ended || core.wants_reset || due_exception(heeds_primask);
}

/* A branch to itself that no interrupt can leave is an error handler, as a rule. */
static void report_halt(void)
{
    if (run.has_reported_halt || core.block_size > 4 || waits_on_registers() ||
        !link_is_connected())
        return;
    const image_function *function = image_function_at(&memory.file, core.block);
    uint32_t last = memory_read(core.block + core.block_size - 2, 2);
    bool loops = last == BRANCH_TO_ITSELF || (last == BRANCH_TO_ITSELF - 1 && core.block_size == 4);
    if (!loops ||
        !(core.exception || core_get(UC_ARM_REG_PRIMASK) || core_get(UC_ARM_REG_BASEPRI) ||
          (function && vp_find_text(function->name, "error"))))
        return;
    run.has_reported_halt = true;
    waits_check_for_gap(false, true);
    call_chain chain = callers_chain(core.block);
    if (!core.has_ended)
        fprintf(stderr, "vpanel: after %s the firmware has stopped in an endless loop in %s\n",
                vp_time_label(timeline_nanoseconds()).text, callers_describe(&chain).message);
}

static void skip_idle_loop(void)
{
    uint64_t ram = memory.digest;
    report_halt();
    do
        timeline_skip(NEVER);
    while (!waits_on_registers() && ram == memory.digest && !must_stop(true));
    waits_resume();
}

static void look_up(void)
{
    timeline_ring();
    if ((core.block == waits.watched_block || timeline.now >= waits.next_look) &&
        !must_stop(true) && waits_look())
        skip_idle_loop();
    timeline.attention = VP_MIN(timeline_next(), waits.next_look);
    int pending = nvic_most_urgent();
    if (must_stop(true)) {
        run.was_stopped = true;
        uc_emu_stop(core.engine);
    } else if (pending && nvic_outranks_handlers(pending)) {
        picoseconds pause = run.masked_looks++ < EAGER_LOOKS ? 0 : CYCLES_BETWEEN_LOOKS;
        timeline.attention = VP_MIN(timeline.attention, timeline.now + pause * timeline.cycle);
    }
}

__attribute__((noinline)) static void before_block_with_look(uint32_t address, uint32_t size)
{
    if (core.is_probing)
        return;
    core.block = address;
    core.block_size = size;
    look_up();
    timeline.now += run.was_stopped ? 0 : time_of_block(size);
}

/* This runs every few instructions, so its usual path has no call and needs no stack frame. */
static void before_block(uc_engine *engine, uint64_t address, uint32_t size, void *unused)
{
    if (timeline.now >= timeline.attention || (uint32_t)address == waits.watched_block) {
        before_block_with_look((uint32_t)address, size);
        return;
    }
    core.block = (uint32_t)address;
    core.block_size = size;
    timeline.now += time_of_block(size);
}

static void on_exception(uc_engine *engine, uint32_t number, void *unused)
{
    run.raised = number;
    uc_emu_stop(engine);
}

/* RAM is mapped read-only, and written here. That is several times faster than Unicorn's own way,
 * which looks for changed code at each store, and it keeps the digest. */
static bool on_store(uc_engine *engine, uc_mem_type type, uint64_t address, int size, int64_t value,
                     void *unused)
{
    if (core.is_probing || memory_write((uint32_t)address, (uint32_t)size, (uint64_t)value))
        return true;
    /* Firmware may keep settings in the flash, but does not overwrite its own code by intent. */
    uint64_t offset = address - FLASH_BASE;
    if (offset >= memory.image_end && offset <= FLASH_LIMIT - sizeof value && link_is_connected())
        memcpy(memory.flash + offset, &value, (size_t)size);
    return true;
}

static bool on_unmapped(uc_engine *engine, uc_mem_type type, uint64_t address, int size,
                        int64_t value, void *unused)
{
    run.fault_address = (uint32_t)address;
    return false;
}

static uint32_t read_any(uint32_t address, uint32_t size)
{
    return address < PERIPHERALS ? memory_read(address, size) : bus_read(address, size);
}

static bool is_bit_band(uint32_t address)
{
    return family->core != CORTEX_M0 && address < 0x44000000 && address & BIT_BAND;
}

static uint32_t word_behind(uint32_t alias)
{
    return (alias & 0xF0000000) | (alias % BIT_BAND >> 5 & ~3U);
}

static void begin_access(void)
{
    timeline.now += REGISTER_ACCESS_CYCLES * timeline.cycle;
    if (timeline.now >= timeline_next())
        timeline_ring();
}

static uint64_t on_read(uc_engine *engine, uint64_t offset, unsigned size, void *base)
{
    uint32_t address = *(uint32_t *)base + (uint32_t)offset;
    if (core.is_probing)
        return 0;
    begin_access();
    return is_bit_band(address) ? read_any(word_behind(address), 4) >> address / 4 % 32 & 1
                                : bus_read(address, size);
}

static void on_write(uc_engine *engine, uint64_t offset, unsigned size, uint64_t value, void *base)
{
    uint32_t address = *(uint32_t *)base + (uint32_t)offset;
    if (core.is_probing)
        return;
    begin_access();
    core.store_address = address;
    if (is_bit_band(address)) {
        uint32_t bit = 1U << address / 4 % 32;
        address = word_behind(address);
        value = (read_any(address, 4) & ~bit) | (value & 1 ? bit : 0);
        size = 4;
    }
    if (address < PERIPHERALS)
        memory_write(address, size, value);
    else
        bus_write(address, size, (uint32_t)value);
    core.store_address = 0;
}

static void reset(void)
{
    timeline_reset();
    nvic_reset(FLASH_BASE + memory.image_start);
    waits_reset();
    bus_reset(family, core_peripherals);
    gpio_update();
    exception_reset();
    core_set(UC_ARM_REG_SP, memory_vector(0));
    run.pc = memory_vector(1);
    core.wants_reset = false;
    timeline_call_attention();
}

static bool map_memory(void)
{
    static const uint32_t bases[] = {RAM_BASE + BIT_BAND, PERIPHERALS, CORE_REGISTERS};
    static const uint32_t sizes[] = {BIT_BAND, 0x20000000, 0x100000};
    /* Unique id, flash size and calibration values: 1536 is a usable number for each of them. */
    static _Alignas(4096) uint16_t factory[FACTORY_SIZE / 2];
    const struct {
        uint32_t base, size;
        void *bytes;
    } memories[] = {
        {0, FLASH_LIMIT, memory.flash},          {FLASH_BASE, FLASH_LIMIT, memory.flash},
        {RAM_BASE, memory.ram_size, memory.ram}, {CCM_BASE, memory.ccm_size, memory.ccm},
        {0x1FF80000, FACTORY_SIZE, factory},     {0x1FFF0000, FACTORY_SIZE, factory}};
    for (size_t i = 0; i < VP_COUNT(factory); i++)
        factory[i] = 1536;
    bool is_mapped = true;
    /* Unicorn drops its own copy of a store only once the memory has been protected. */
    for (size_t i = 0; i < VP_COUNT(memories); i++)
        is_mapped &=
            !memories[i].size || !(uc_mem_map_ptr(core.engine, memories[i].base, memories[i].size,
                                                  UC_PROT_ALL, memories[i].bytes) ||
                                   uc_mem_protect(core.engine, memories[i].base, memories[i].size,
                                                  UC_PROT_READ | UC_PROT_EXEC));
    for (size_t i = family->core == CORTEX_M0; i < VP_COUNT(bases); i++)
        is_mapped &= !uc_mmio_map(core.engine, bases[i], sizes[i], on_read, (void *)&bases[i],
                                  on_write, (void *)&bases[i]);
    return is_mapped;
}

static bool add_hook(int type, void *function)
{
    uc_hook hook;
    return uc_hook_add(core.engine, &hook, type, function, NULL, 1, 0) == UC_ERR_OK;
}

bool cpu_power_on(const chip_family *chosen, vp_error *error)
{
    static const int models[] = {UC_CPU_ARM_CORTEX_M0, UC_CPU_ARM_CORTEX_M3, UC_CPU_ARM_CORTEX_M4};
    family = chosen;
    memory.ram_size = family->ram_size;
    memory.ccm_size = family->ccm_size;
    memset(&run, 0, sizeof run);
    timeline.now = 0;
    if (uc_open(UC_ARCH_ARM, UC_MODE_THUMB, &core.engine) ||
        uc_ctl_set_cpu_model(core.engine, models[family->core]) ||
        uc_ctl_exits_enable(core.engine) || !map_memory() ||
        !add_hook(UC_HOOK_BLOCK, (void *)before_block) ||
        !add_hook(UC_HOOK_INTR, (void *)on_exception) ||
        !add_hook(UC_HOOK_MEM_WRITE_PROT, (void *)on_store) ||
        !add_hook(UC_HOOK_MEM_UNMAPPED | UC_HOOK_MEM_FETCH_PROT, (void *)on_unmapped))
        return VP_FAIL(error,
                       "Unicorn cannot make a Cortex-M core here; it needs 1 GiB of address space");
    reset();
    return true;
}

void cpu_power_off(void)
{
    uc_close(core.engine);
    core = (struct core){0};
    memset(memory.ram, 0, memory.ram_size);
    memset(memory.ccm, 0, memory.ccm_size);
}

/* WFI also ends for an interrupt that PRIMASK holds back. */
static void sleep_until_interrupt(void)
{
    timeline_ring();
    while (!must_stop(false))
        timeline_skip(NEVER);
    run.masked_looks = 0;
}

static void enter(int exception)
{
    const char *cause = exception_enter(exception, &run.pc);
    if (cause)
        fault_at(run.pc & ~1U, cause);
    run.masked_looks = 0;
}

static bool follows_event_hint(uint32_t pc)
{
    uint32_t last = memory_read(pc - 2, 2);
    return pc == core.block + core.block_size &&
           (last == WFE || last == YIELD || last == WIDE_WFE || last == WIDE_YIELD);
}

static void run_until_stopped(void)
{
    run.raised = 0;
    run.was_stopped = false;
    uc_err error = uc_emu_start(core.engine, run.pc | 1, 0, 0, 0);
    run.pc = core_get(UC_ARM_REG_PC);
    if (error == UC_ERR_INSN_INVALID && follows_event_hint(run.pc))
        return; /* WFE may always end at once */
    if (error) {
        fault_from_error(error, run.fault_address);
    } else if (run.raised == QEMU_EXCEPTION_EXIT) {
        const char *cause = exception_return(run.pc | 1, &run.pc);
        if (cause)
            fault_at(core.block, cause);
        else if (nvic.sleeps_on_exit && !core.exception)
            sleep_until_interrupt();
    } else if (run.raised == QEMU_SVC) {
        if (nvic_outranks_handlers(SVCALL) && !nvic_is_masked(SVCALL, true))
            enter(SVCALL);
        else
            fault_at(run.pc - 2, "it executed SVC while that exception was masked");
    } else if (run.raised) {
        fault_from_exception(run.raised);
    } else if (!run.was_stopped) {
        sleep_until_interrupt();
    }
}

void cpu_run(void)
{
    while (!core.has_ended) {
        int exception = due_exception(true);
        if (core.wants_reset)
            reset();
        else if (exception)
            enter(exception);
        else
            run_until_stopped();
    }
}
