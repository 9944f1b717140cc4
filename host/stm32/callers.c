/* The stack is unwound by the image's .debug_frame section, which GCC, Keil, IAR and LLVM write. */
#include "callers.h"

#include "core.h"
#include "memory.h"

#include <dwarf.h>
#include <elfutils/libdw.h>
#include <stdlib.h>

enum { R7 = 7, SP = 13, LR = 14, CACHE_SIZE = 1024, DESCRIBED_FRAMES = 3 };

/* How to find the caller of the code at `pc`. Offsets count from the caller's SP. */
typedef struct {
    uint32_t pc;
    int base; /* the register that leads to that SP: R7 or SP; 0 if there is no rule */
    int32_t frame_size, saved_r7, saved_lr; /* an offset of 0 means that it is not saved */
} unwind_rule;

static Dwarf *dwarf;
static Dwarf_CFI *frames;

void callers_open(void)
{
    dwarf = memory.file.elf ? dwarf_begin_elf(memory.file.elf, DWARF_C_READ, NULL) : NULL;
    frames = dwarf ? dwarf_getcfi(dwarf) : NULL;
}

static int32_t saved_at(Dwarf_Frame *frame, int reg)
{
    Dwarf_Op room[3], *steps;
    size_t count;
    return dwarf_frame_register(frame, reg, room, &steps, &count) == 0 && count == 2 &&
                   steps[1].atom == DW_OP_plus_uconst
               ? (int32_t)steps[1].number
               : 0;
}

static const unwind_rule *rule_for(uint32_t pc)
{
    static unwind_rule cache[CACHE_SIZE];
    unwind_rule *rule = &cache[pc / 2 % CACHE_SIZE];
    if (rule->pc == pc)
        return rule;
    Dwarf_Frame *frame = NULL;
    Dwarf_Op *step;
    size_t count;
    *rule = (unwind_rule){pc};
    if (frames && dwarf_cfi_addrframe(frames, pc, &frame) == 0 &&
        dwarf_frame_cfa(frame, &step, &count) == 0 && count == 1 && step->atom == DW_OP_bregx &&
        (step->number == R7 || step->number == SP))
        *rule = (unwind_rule){pc, (int)step->number, (int32_t)step->number2, saved_at(frame, R7),
                              saved_at(frame, LR)};
    free(frame);
    return rule;
}

call_chain callers_chain(uint32_t pc)
{
    call_chain chain = {1, {pc}};
    uint32_t sp = core_get(UC_ARM_REG_SP), r7 = core_get(UC_ARM_REG_R7);
    while (chain.depth < CHAIN_DEPTH) {
        const unwind_rule *rule = rule_for(pc);
        if (!rule->base || (!rule->saved_lr && chain.depth > 1))
            break;
        sp = (rule->base == SP ? sp : r7) + (uint32_t)rule->frame_size;
        r7 = rule->saved_r7 ? memory_read(sp + (uint32_t)rule->saved_r7, 4) : r7;
        uint32_t lr = rule->saved_lr ? memory_read(sp + (uint32_t)rule->saved_lr, 4)
                                     : core_get(UC_ARM_REG_LR);
        if (!(lr & 1) || !memory_at(lr - 3, 2))
            break;
        chain.frames[chain.depth++] = pc = lr - 3;
    }
    return chain;
}

/* Whether this is an STR, STRH or STRB to `address`, given the present registers. */
static bool stores_to(uint32_t pc, uint32_t address)
{
    uint32_t first = memory_read(pc, 2), second = memory_read(pc + 2, 2);
    unsigned kind = first >> 11, scale = kind == 0x0C ? 4 : kind == 0x10 ? 2 : kind == 0x0E;
    if (scale)
        return core_get_numbered(first >> 3 & 7) + (first >> 6 & 31) * scale == address;
    if (first >= 0x5000 && first < 0x5600)
        return core_get_numbered(first >> 3 & 7) + core_get_numbered(first >> 6 & 7) == address;
    return (first & 0xFF90) == 0xF880 &&
           core_get_numbered(first & 15) + (second & 0xFFF) == address;
}

site_id callers_site(void)
{
    uint32_t pc = core.block, end = core.store_address ? pc + core.block_size : pc;
    while (pc < end && !stores_to(pc, core.store_address))
        pc += core_instruction_size(pc);
    call_chain chain = callers_chain(pc < end ? pc : core.block);
    return chains_number(&chain);
}

static Dwarf_Line *line_at(uint32_t pc)
{
    Dwarf_Die unit;
    Dwarf_Line *line = NULL;
    for (Dwarf_CU *each = NULL;
         dwarf && !line && dwarf_get_units(dwarf, each, &each, NULL, NULL, &unit, NULL) == 0;)
        line = dwarf_getsrc_die(&unit, pc);
    return line;
}

vp_error callers_describe(const call_chain *chain)
{
    vp_error text = {0};
    for (int i = 0; i < chain->depth && i < DESCRIBED_FRAMES; i++) {
        const image_function *function = image_function_at(&memory.file, chain->frames[i]);
        Dwarf_Line *line = line_at(chain->frames[i]);
        const char *file = line ? dwarf_linesrc(line, NULL, NULL) : NULL;
        int number = 0;
        if (i && (!function || vp_same_word(function->name, "Reset_Handler")))
            break;
        vp_append(text.message, sizeof text.message, "%s%.60s", i ? ", called from " : "",
                  function ? function->name
                           : vp_label_of("the code at 0x%08X", chain->frames[i]).text);
        for (const char *slash; file && (slash = strpbrk(file, "/\\"));)
            file = slash + 1;
        if (file && dwarf_lineno(line, &number) == 0)
            vp_append(text.message, sizeof text.message, " (%.40s:%d)", file, number);
    }
    vp_make_printable(text.message);
    return text;
}
