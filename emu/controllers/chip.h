/* Running a chip: power, reset, and bytes in and out. */
#ifndef VP_CHIP_H
#define VP_CHIP_H

#include "controllers/pointer.h"
#include "controllers/registry.h"

void vp_chip_power_on(vp_chip *chip, int model, vp_straps straps, uint32_t noise_seed);
void vp_chip_reset(vp_chip *chip);

/* The same as an assignment, but faster, because it skips the RAM that this chip does not have. */
void vp_chip_copy(vp_chip *to, const vp_chip *from);

/* Takes any bytes from the bus, as the real chip does. */
void vp_chip_write(vp_chip *chip, vp_dc dc, const uint8_t *bytes, size_t count);

/* Both take commands with their arguments, and give each byte the D/C level that it needs. */
void vp_chip_write_commands(vp_chip *chip, const uint8_t *bytes, size_t count);
void vp_chip_write_hex(vp_chip *chip, const char *commands);

/* The steps of vp_chip_write, for callers that look in between. A byte that is not for RAM goes to
 * vp_chip_interrupt and then to vp_chip_collect. Each returns true when it has filled in a call,
 * which then goes to vp_chip_execute. */
static inline bool vp_chip_sends_to_ram(const vp_chip *chip, vp_dc dc)
{
    /* Unverified: where arguments are not data, data leaves an unfinished command waiting. */
    return dc == VP_DATA && !(chip->pending_count && chip->controller->argument_dc == VP_DATA);
}

bool vp_chip_interrupt(vp_chip *chip, vp_dc dc, vp_call *call);
bool vp_chip_collect(vp_chip *chip, uint8_t byte, vp_call *call);
void vp_chip_execute(vp_chip *chip, const vp_call *call);

uint8_t vp_chip_read(vp_chip *chip, vp_dc dc);

vp_darkness vp_chip_darkness(const vp_chip *chip);

/* The light (or, on an LCD, the darkness) of each level, from 0 to 1. */
void vp_chip_tones(const vp_chip *chip, float tones[VP_LEVELS]);

#endif
