/* After the ARMv7-M Architecture Reference Manual, B1.5.6 to B1.5.8. The FPU's registers are
 * stacked at once; lazy stacking would give the same frame. */
#include "exceptions.h"

#include "core.h"
#include "memory.h"
#include "nvic.h"
#include "timeline.h"

enum { UNPRIVILEGED = 1, USES_PSP = 2, USES_FPU = 4 };                /* in CONTROL */
enum { TO_PSP = 4, TO_THREAD = 8, BASIC_FRAME = 16 };                 /* in EXC_RETURN */
enum { EXCEPTION_BITS = 0x1FF, REALIGNED = 1 << 9, THUMB = 1 << 24 }; /* in xPSR */
enum { PC_AT = 6, XPSR_AT, S0_AT, FPSCR_AT = S0_AT + 16, FPU_FRAME_WORDS = FPSCR_AT + 2 };
enum { ENTRY_CYCLES = 12, RETURN_CYCLES = 10 };

static const int stacked[PC_AT] = {UC_ARM_REG_R0, UC_ARM_REG_R1,  UC_ARM_REG_R2,
                                   UC_ARM_REG_R3, UC_ARM_REG_R12, UC_ARM_REG_LR};

/* Unicorn treats these writes as MSR instructions: CONTROL needs privilege, which a handler has,
 * and its stack bit can be changed in thread mode only. It swaps the stack pointers by itself. */
static void set_mode(int exception, uint32_t control)
{
    core_set(UC_ARM_REG_IPSR, 1);
    core_set(UC_ARM_REG_CONTROL, 0);
    core_set(UC_ARM_REG_IPSR, 0);
    core_set(UC_ARM_REG_CONTROL, control);
    core_set(UC_ARM_REG_IPSR, (uint32_t)exception);
    /* Only this write makes Unicorn see the new mode when it translates code. */
    core_set(UC_ARM_REG_APSR_NZCV, core_get(UC_ARM_REG_APSR_NZCV));
    core.exception = exception;
}

void exception_reset(void)
{
    set_mode(0, 0);
    core_set(UC_ARM_REG_EPSR, THUMB);
    core_set(UC_ARM_REG_PRIMASK, 0);
    core_set(UC_ARM_REG_BASEPRI, 0);
    core_set(UC_ARM_REG_FAULTMASK, 0);
    core_set(UC_ARM_REG_LR, UINT32_MAX);
}

const char *exception_enter(int exception, uint32_t *pc)
{
    uint32_t control = core_get(UC_ARM_REG_CONTROL), sp = core_get(UC_ARM_REG_SP);
    uint32_t frame[FPU_FRAME_WORDS] = {0}, words = control & USES_FPU ? FPU_FRAME_WORDS : S0_AT;
    uint32_t handler = memory_read(nvic.vector_table + 4 * (uint32_t)exception, 4);
    if (!(handler & 1) || !memory_at(handler - 1, 2))
        return "an interrupt came whose entry in the vector table is no handler";
    for (int i = 0; i < PC_AT; i++)
        frame[i] = core_get(stacked[i]);
    frame[PC_AT] = *pc & ~1U;
    frame[XPSR_AT] = core_get(UC_ARM_REG_XPSR) | THUMB | (sp & 4 ? REALIGNED : 0);
    for (uint32_t i = S0_AT; i + 1 < words; i++)
        frame[i] = core_get(i == FPSCR_AT ? UC_ARM_REG_FPSCR : UC_ARM_REG_S0 + (int)(i - S0_AT));
    sp = (sp - 4 * words) & ~7U;
    for (uint32_t i = 0; i < words; i++)
        if (!memory_write(sp + 4 * i, 4, frame[i]))
            return "an interrupt came while the stack pointer was outside the RAM";
    core_set(UC_ARM_REG_SP, sp);
    core_set(UC_ARM_REG_LR, 0xFFFFFFE1 | (control & USES_FPU ? 0 : BASIC_FRAME) |
                                (core.exception       ? 0
                                 : control & USES_PSP ? TO_THREAD | TO_PSP
                                                      : TO_THREAD));
    core_set(UC_ARM_REG_EPSR, THUMB); /* ends an IT block */
    set_mode(exception, control & UNPRIVILEGED);
    nvic_activate(exception);
    timeline.now += ENTRY_CYCLES * timeline.cycle;
    *pc = handler;
    return NULL;
}

const char *exception_return(uint32_t exc_return, uint32_t *pc)
{
    uint32_t frame[FPU_FRAME_WORDS], words = exc_return & BASIC_FRAME ? S0_AT : FPU_FRAME_WORDS;
    uint32_t sp = core_get(exc_return & TO_PSP ? UC_ARM_REG_PSP : UC_ARM_REG_MSP);
    const uint8_t *bytes = memory_ram_at(sp, 4 * words);
    if (!bytes)
        return "a handler returned while the stack pointer was outside the RAM";
    memcpy(frame, bytes, 4 * words);
    uint32_t xpsr = frame[XPSR_AT], resumed = xpsr & EXCEPTION_BITS;
    if (exc_return < 0xFFFFFFE0 || !(xpsr & THUMB) || resumed >= EXCEPTION_COUNT ||
        !resumed != !!(exc_return & TO_THREAD))
        return "a handler returned to a stack frame that is damaged";
    nvic_deactivate(core.exception);
    core_set(UC_ARM_REG_FAULTMASK, 0);
    core_set(UC_ARM_REG_XPSR_NZCVQG,
             (xpsr & ~(REALIGNED | EXCEPTION_BITS)) | (uint32_t)core.exception);
    set_mode((int)resumed, (core_get(UC_ARM_REG_CONTROL) & UNPRIVILEGED) |
                               (exc_return & TO_PSP ? USES_PSP : 0) |
                               (words > S0_AT ? USES_FPU : 0));
    for (int i = 0; i < PC_AT; i++)
        core_set(stacked[i], frame[i]);
    for (uint32_t i = S0_AT; i + 1 < words; i++)
        core_set(i == FPSCR_AT ? UC_ARM_REG_FPSCR : UC_ARM_REG_S0 + (int)(i - S0_AT), frame[i]);
    core_set(UC_ARM_REG_SP, sp + 4 * words + (xpsr & REALIGNED ? 4 : 0));
    timeline.now += RETURN_CYCLES * timeline.cycle;
    *pc = frame[PC_AT];
    return NULL;
}
