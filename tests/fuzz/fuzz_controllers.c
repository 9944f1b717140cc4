/* The chips alone. The first two bytes pick the model and its straps; then each step is a byte that
 * says what to do and how much of it. */
#include "support.h"

#include "base/memory.h"
#include "controllers/pads.h"
#include "controllers/timing.h"

enum { COMMANDS, DATA, READ, WAIT, RESET, TOUCH_WRITE, TOUCH_READ, TOUCH };

static void touch(vp_chip *chip, int action, const uint8_t *bytes, size_t count)
{
    vp_touch_clock clock = {chip->now, vp_chip_frame_period(chip), vp_chip_next_fr(chip, true)};
    if (!vp_controller_of(chip)->has_touch || !count)
        return;
    if (action == TOUCH) {
        vp_gesture gesture = {bytes[0] % (VP_TOUCH_FAULT + 1), 1 + (bytes[0] >> 4 & 3),
                              1 + (bytes[0] >> 6), count & 1};
        vp_touch_sense(&chip->touch, &clock, gesture);
        return;
    }
    vp_touch_start(&chip->touch, vp_touch_port_of(bytes[0], false));
    for (size_t i = 1; i < count; i++)
        if (action == TOUCH_WRITE)
            vp_touch_write(&chip->touch, &clock, bytes[i]);
        else
            vp_touch_read(&chip->touch, &clock);
}

/* Returns how many of the bytes it has used. */
static size_t step(vp_chip *chip, int action, int amount, const uint8_t *bytes, size_t count)
{
    switch (action) {
    case COMMANDS: vp_chip_write(chip, VP_COMMAND, bytes, count); return count;
    case DATA: vp_chip_write(chip, VP_DATA, bytes, count); return count;
    case READ: vp_chip_read(chip, amount & 1 ? VP_DATA : VP_COMMAND); return 0;
    case WAIT: vp_chip_advance(chip, chip->now + (VP_US << amount)); return 0;
    case RESET:
        if (amount && vp_controller_of(chip)->has_touch)
            vp_touch_set_tres(&chip->touch, amount & 1, chip->now);
        else
            vp_chip_reset(chip);
        return 0;
    default: touch(chip, action, bytes, count); return count;
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static vp_chip chip;
    static vp_pads pads;
    if (size < 2)
        return 0;
    vp_straps straps = {data[1] & 1, data[1] >> 1 & 1, data[1] >> 2 & 1, data[1] >> 4};
    vp_chip_power_on(&chip, data[0] % vp_controller_count(), straps, 1);
    for (size_t at = 2; at < size;) {
        int action = data[at] >> 5, amount = data[at] & 31;
        at++;
        at += step(&chip, action, amount, data + at, VP_MIN((size_t)amount + 1, size - at));
    }
    float tones[VP_LEVELS];
    vp_chip_drive(&chip, &pads);
    vp_chip_tones(&chip, tones);
    for (int level = 0; level < VP_LEVELS; level++)
        PROMISE(tones[level] >= 0 && tones[level] <= 1);
    PROMISE(vp_chip_next_fr(&chip, true) >= chip.now);
    return 0;
}
