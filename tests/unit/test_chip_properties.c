/* Seeded random traffic: a model ends in the same state however bytes and time are cut up. A byte
 * at a time takes the plain path, so this also checks the paths that move whole runs. */
#include "support/chip_rig.h"

#include <string.h>

enum { STREAMS = 12, TRANSFERS = 150, LONGEST = 1500 };

static vp_chip in_pieces;
static vp_scan scan, scan_in_pieces;

/* Mostly commands that the chip has, with any arguments; sometimes any bytes at all. */
static size_t random_command(uint64_t *seed, uint8_t *bytes)
{
    const vp_controller *controller = vp_controller_of(&chip);
    int rows = 0, set = chip.reg[VP_REG_COMMAND_SET];
    while (vp_controller_command_at(controller, set, rows))
        rows++;
    const vp_command *row =
        vp_controller_command_at(controller, set, (int)random_below(seed, (uint32_t)rows));
    if (chip.reg[VP_REG_LOCKED] || chip.reg[VP_REG_RAM_ASLEEP])
        return vp_bytes_of_hex("FD 12 AB 01", bytes, 4);
    if (random_below(seed, 10) == 0)
        return 3;
    bytes[0] = (uint8_t)(row->first + random_below(seed, row->last - row->first + 1u));
    return 1u + row->arg_count;
}

static void write_both(uint64_t *seed, vp_dc dc, const uint8_t *bytes, size_t count)
{
    uint32_t longest = random_below(seed, 2) ? 1 : 40;
    vp_chip_write(&chip, dc, bytes, count);
    for (size_t done = 0, size; done < count; done += size) {
        size = 1 + random_below(seed, longest);
        size = VP_MIN(size, count - done);
        vp_chip_write(&in_pieces, dc, bytes + done, size);
    }
}

static void wait_both(uint64_t *seed)
{
    vp_time end = chip.now + random_below(seed, random_below(seed, 4) ? 3000000 : 300000000);
    vp_scan_advance(&scan, &chip, end);
    for (int i = 0; i < 3; i++)
        vp_scan_advance(&scan_in_pieces, &in_pieces,
                        in_pieces.now + random_below(seed, (uint32_t)(end - in_pieces.now)));
    vp_scan_advance(&scan_in_pieces, &in_pieces, end);
}

static void run_stream(int model, uint64_t seed)
{
    static vp_pads picture, picture_in_pieces;
    uint8_t bytes[LONGEST];
    vp_chip_power_on(&chip, model, (vp_straps){.mode = seed & 1}, (uint32_t)seed);
    command(vp_controller_of(&chip)->power_up);
    command(seed & 2 ? "26 00 00 07 07 00 3F 3F 2F AF" : "AF");
    memcpy(&in_pieces, &chip, sizeof chip);
    memset(&scan, 0, sizeof scan);
    scan_in_pieces = scan;
    for (int transfer = 0; transfer < TRANSFERS; transfer++) {
        for (size_t i = 0; i < sizeof bytes; i++)
            bytes[i] = (uint8_t)random_below(&seed, 256);
        switch (random_below(&seed, 4)) {
        case 0: write_both(&seed, VP_DATA, bytes, random_below(&seed, LONGEST)); break;
        case 1: wait_both(&seed); break;
        default: write_both(&seed, VP_COMMAND, bytes, random_command(&seed, bytes));
        }
        assert_int_equal(memcmp(chip.reg, in_pieces.reg, sizeof chip.reg), 0);
        assert_int_equal(memcmp(&chip.ram, &in_pieces.ram, sizeof chip.ram), 0);
        assert_pointer(in_pieces.line, in_pieces.column);
        assert_int_equal(chip.frames, in_pieces.frames);
        assert_int_equal(vp_chip_next_animation(&chip), vp_chip_next_animation(&in_pieces));
        vp_scan_picture(&scan, &chip, &picture);
        vp_scan_picture(&scan_in_pieces, &in_pieces, &picture_in_pieces);
        assert_int_equal(memcmp(&picture, &picture_in_pieces, sizeof picture), 0);
        for (int level = 0; level < VP_LEVELS; level++)
            assert_true(tone_of(level) >= 0 && tone_of(level) <= 1);
    }
}

static void the_state_is_the_same_however_a_stream_is_cut(void **state)
{
    for (int model = 0; model < vp_controller_count(); model++)
        for (uint64_t seed = 0; seed < STREAMS; seed++)
            run_stream(model, seed);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_state_is_the_same_however_a_stream_is_cut),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
