/* The right init for a panel, found from its wiring and the chip's model. */
#ifndef VP_SETUP_H
#define VP_SETUP_H

#include "glass/view.h"

typedef struct {
    uint8_t bytes[256]; /* the commands, except "display on" and the one that opens RAM */
    size_t count;
    vp_chip chip;   /* after those commands */
    vp_rect window; /* the addresses under the glass; columns count bytes */
} vp_setup;

/* RAM row 0 and the window's first column are at the top left, or with `turned` at the bottom
 * right. False if no setting of the chip puts the lines of this glass in order. */
bool vp_panel_setup(const vp_panel *panel, bool turned, vp_setup *setup);

/* Builds a command from the chip's registers. Bits outside its fields get their reset values. */
vp_call vp_call_from_registers(const vp_chip *chip, const vp_command *command);

/* The same for the command that sets a register. Its count is 0 if the chip has none. */
vp_call vp_call_for(const vp_chip *chip, int reg);

/* The same, with another value for that register. */
vp_call vp_call_setting(const vp_chip *chip, int reg, int value);

static inline vp_label vp_call_label(vp_call call)
{
    return vp_hex(call.bytes, call.count);
}

#endif
