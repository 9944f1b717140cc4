#include "faults.h"

#include "base/units.h"
#include "bus.h"
#include "callers.h"
#include "memory.h"
#include "runner/system.h"

enum {
    QEMU_PREFETCH_ABORT = 3,
    QEMU_DATA_ABORT = 4,
    QEMU_BREAKPOINT = 7,
    QEMU_NO_COPROCESSOR = 17
};
enum { SEMIHOSTING_CALL = 0xBEAB, MEMORY_CONTROLLER_PAGE = 0xA000 };

void fault_at(uint32_t pc, const char *cause)
{
    call_chain chain = callers_chain(pc);
    core_end(RUN_CRASHED, "HardFault on the %s after %s: %s, in %s", family->name,
             vp_time_label(timeline_nanoseconds()).text, cause, callers_describe(&chain).message);
}

static bool note_address(uc_engine *engine, uc_mem_type type, uint64_t address, int size,
                         int64_t value, void *seen)
{
    *(uint32_t *)seen = (uint32_t)address;
    return false;
}

/* Unicorn tells only the block. So each of its instructions is tried alone, with the registers as
 * the fault has left them, until one makes the same access. */
static uint32_t find_access(uc_err error, uint32_t address)
{
    uc_context *context;
    uc_hook hook;
    uint32_t seen, found = core.block, end = core.block + core.block_size;
    if (uc_context_alloc(core.engine, &context) != UC_ERR_OK)
        return found;
    core.is_probing = true;
    timeline_call_attention();
    core_set(UC_ARM_REG_EPSR, 1 << 24); /* outside any IT block */
    uc_context_save(core.engine, context);
    uc_hook_add(core.engine, &hook, UC_HOOK_MEM_UNMAPPED, (void *)note_address, &seen, 1, 0);
    for (uint32_t pc = core.block; pc < end; pc += core_instruction_size(pc)) {
        seen = ~address;
        uc_ctl_remove_cache(core.engine, (uint64_t)core.block, (uint64_t)end);
        bool is_same = uc_emu_start(core.engine, pc | 1, 0, 0, 1) == error && seen == address;
        uc_context_restore(core.engine, context);
        if (is_same) {
            found = pc;
            break;
        }
    }
    uc_hook_del(core.engine, hook);
    uc_context_free(context);
    core.is_probing = false;
    return found;
}

/* The jump is the last instruction of the last block that ran. If Unicorn has already begun a block
 * at the target, only LR tells where it came from. */
static void fault_after_jump(uint32_t target)
{
    fault_at(core.block == target ? core_get(UC_ARM_REG_LR) - 3 : core.block + core.block_size - 2,
             vp_label_of("it jumped to 0x%08X, where there is no Thumb code", target).text);
}

void fault_from_error(uc_err error, uint32_t address)
{
    uint32_t pc = core_get(UC_ARM_REG_PC);
    if (error == UC_ERR_READ_UNMAPPED || error == UC_ERR_WRITE_UNMAPPED) {
        pc = find_access(error, address);
        call_chain chain = callers_chain(pc);
        if (address >> 16 == MEMORY_CONTROLLER_PAGE && family->core != CORTEX_M0)
            core_end(RUN_GAP,
                     "%s uses the controller for external memory (0x%08X), which vpanel does "
                     "not simulate; this is vpanel's gap, not a fault of the firmware",
                     callers_describe(&chain).message, address);
        fault_at(pc, vp_label_of("it %s 0x%08X, where there is no memory",
                                 error == UC_ERR_READ_UNMAPPED ? "read from" : "wrote to", address)
                         .text);
    } else if (error == UC_ERR_FETCH_UNMAPPED || error == UC_ERR_FETCH_PROT) {
        fault_after_jump(address);
    } else if (!(core_get(UC_ARM_REG_XPSR) >> 24 & 1)) {
        fault_after_jump(pc);
    } else if (error == UC_ERR_INSN_INVALID) {
        fault_at(pc, "it executed an undefined instruction");
    } else {
        core_end(RUN_GAP, "Unicorn has stopped at 0x%08X: %s; this is vpanel's gap", pc,
                 uc_strerror(error));
    }
}

void fault_from_exception(uint32_t number)
{
    uint32_t pc = core_get(UC_ARM_REG_PC);
    if (number == QEMU_PREFETCH_ABORT)
        fault_after_jump(pc);
    else if (number == QEMU_DATA_ABORT)
        fault_at(pc, "it made an unaligned access");
    else if (number == QEMU_BREAKPOINT && memory_read(pc, 2) == SEMIHOSTING_CALL)
        fault_at(pc, "it made a semihosting call, which needs a debugger");
    else if (number == QEMU_BREAKPOINT)
        fault_at(pc, "it executed a BKPT instruction");
    else if (number == QEMU_NO_COPROCESSOR)
        fault_at(pc, "it executed an instruction for an FPU that this core lacks");
    else
        fault_at(pc, "it executed an undefined instruction");
}
