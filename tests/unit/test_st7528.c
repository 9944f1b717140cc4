/* The ST7528. Expected values are from public drivers, or are the guesses that
 * docs/controllers/st7528.md lists. */
#include "support/chip_rig.h"

static void light_up(uint8_t mode)
{
    power_on_strapped("ST7528", (vp_straps){.mode = mode});
    command("AB 26 81 15 56 2F AF"); /* u8g2's voltages */
}

static void the_mode_pin_divides_the_outputs(void **state)
{
    light_up(0);
    command("A5");
    assert_int_equal(driven_pads(), 132 * 128);
    light_up(1);
    command("A5");
    assert_int_equal(driven_pads(), 160 * 100);
}

static void four_bytes_are_the_planes_of_a_column_heaviest_first(void **state)
{
    light_up(1);
    command("B1 10 05");
    data("01 02 04 88 00 FF FF FF");
    assert_int_equal(level_at(8, 5), 8);
    assert_int_equal(level_at(9, 5), 4);
    assert_int_equal(level_at(10, 5), 2);
    assert_int_equal(level_at(11, 5), 1);
    assert_int_equal(level_at(15, 5), 1);
    for (int row = 8; row < 16; row++)
        assert_int_equal(level_at(row, 6), 7);
}

static void a_short_write_leaves_later_data_in_the_wrong_plane(void **state)
{
    light_up(1);
    data("01 01");
    assert_int_equal(level_at(0, 0), 12);
    command("B1"); /* a page command does not touch the counter */
    data("01 01 01 01");
    assert_int_equal(level_at(8, 0), 3);
    assert_int_equal(level_at(8, 1), 12);
}

static void either_column_command_returns_to_the_first_plane(void **state)
{
    light_up(1);
    command("03 12");
    data("00");
    command("14");
    data("01");
    command("05");
    data("01");
    assert_int_equal(level_at(0, 0x43), 8);
    assert_int_equal(level_at(0, 0x45), 8);
}

static void the_counter_sticks_behind_the_last_column(void **state)
{
    for (uint8_t mode = 0; mode < 2; mode++) {
        light_up(mode);
        command("01");
        data_run(0xFF, 2000);
        assert_int_equal(driven_pads(), 8 * (mode ? 159 : 131));
        command("10 00");
        data("FF");
        assert_int_equal(level_at(0, 0), 8);
    }
}

/* LonelyWolf's driver starts at column 4 when it reverses a 128-wide glass. */
static void adc_reverses_later_writes_over_the_width_of_the_mode(void **state)
{
    light_up(0);
    data("01 00 00 00");
    command("A1 04");
    data("01 00 00 01 00 01 00 00");
    assert_int_equal(level_at(0, 0), 8);
    assert_int_equal(level_at(0, 127), 9);
    assert_int_equal(level_at(0, 126), 4);
    light_up(1);
    command("A1");
    data("01");
    assert_int_equal(level_at(0, 159), 8);
}

/* u8g2 centres 64 rows in the 100, and keeps that when it flips. */
static void duty_first_com_and_shl_place_the_scan(void **state)
{
    light_up(1);
    command("48 40 44 12");
    assert_int_equal(row_on_com(17), VP_NOT_SCANNED);
    assert_int_equal(row_on_com(18), 0);
    assert_int_equal(row_on_com(81), 63);
    assert_int_equal(row_on_com(82), VP_NOT_SCANNED);
    command("C8");
    assert_int_equal(row_on_com(81), 0);
    assert_int_equal(row_on_com(18), 63);
}

static void the_start_line_wraps_at_the_height_of_the_mode(void **state)
{
    light_up(1);
    command("40 0A");
    assert_int_equal(row_on_com(0), 10);
    assert_int_equal(row_on_com(90), 0);
    light_up(0);
    command("43 0A");
    assert_int_equal(row_on_com(118), 0);
}

/* RAMTEX's driver sends a duty of 0 and expects a full screen. */
static void geometry_out_of_range_is_ignored(void **state)
{
    light_up(1);
    command("48 00 48 0F 48 65 40 64 44 64");
    assert_int_equal(row_on_com(0), 0);
    assert_int_equal(row_on_com(99), 99);
    assert_int_equal(row_on_com(100), VP_NOT_SCANNED);
}

static void the_icon_row_is_page_16_on_a_pad_of_its_own(void **state)
{
    light_up(0);
    command("40 05 A3");
    data("FF 00 00 FF");
    assert_int_equal(level_at(128, 0), 9);
    assert_int_equal(driven_pads(), 1);
    command("A2");
    assert_int_equal(driven_pads(), 0);
    assert_int_equal(chip.line, 16);
    command("B0");
    assert_int_equal(chip.line, 0);
}

static void reverse_is_15_minus_the_level_and_all_on_wins(void **state)
{
    light_up(1);
    data("00 01 00 00");
    command("A7");
    assert_int_equal(level_at(0, 0), 11);
    command("A5");
    assert_int_equal(level_at(0, 0), 15);
}

static void the_glass_needs_every_step_of_the_power_sequence(void **state)
{
    power_on("ST7528");
    assert_int_equal(vp_chip_darkness(&chip), VP_DARK_OFF);
    command("AF");
    assert_int_equal(vp_chip_darkness(&chip), VP_DARK_NO_OSCILLATOR);
    command("AB 2C 2E");
    assert_int_equal(vp_chip_darkness(&chip), VP_DARK_NO_SUPPLY);
    command("2F");
    assert_int_equal(vp_chip_darkness(&chip), VP_SHOWING);
    command("A9");
    assert_int_equal(vp_chip_darkness(&chip), VP_DARK_POWER_SAVE);
    command("E1");
    assert_int_equal(vp_chip_darkness(&chip), VP_SHOWING);
}

static void the_extended_set_takes_other_commands_for_the_palette(void **state)
{
    light_up(1);
    command("38 05 AE A7 38 04");
    assert_int_equal(vp_chip_darkness(&chip), VP_SHOWING);
    assert_int_equal(driven_pads(), 0);
    command("38 05");
    data("01");
    assert_int_equal(level_at(0, 0), 8);
}

static void a_level_is_as_dark_as_its_mean_pulse_width(void **state)
{
    light_up(1);
    command("92 38 05 84 3C 85 1E 86 00 87 1E BC 3C BD 3C BE 3C BF 3C 38 04");
    assert_near(tone_of(1) / tone_of(15), (60 + 30 + 0 + 30) / 240.0, 1e-5);
    command("96"); /* three frames */
    assert_near(tone_of(1) / tone_of(15), (60 + 30 + 0) / 180.0, 1e-5);
    command("90"); /* 45 steps */
    assert_near(tone_of(1) / tone_of(15), (45 + 30 + 0 + 30) / 180.0, 1e-5);
}

static void without_a_palette_only_the_last_plane_shows(void **state)
{
    light_up(1);
    assert_near(tone_of(14), 0, 0);
    assert_true(tone_of(1) > 0.9);
}

/* Newhaven's sample sends a stray 97 that swallows the first palette command. */
static void a_stray_palette_opcode_costs_one_register(void **state)
{
    light_up(1);
    command("92 38 05 97 80 00 81 3C 38 04");
    assert_near(tone_of(0) / tone_of(15), 0.25, 1e-5);
    assert_near(tone_of(5) / tone_of(15), 0.75, 1e-5);
}

static void too_little_voltage_pales_and_too_much_darkens_the_ground(void **state)
{
    light_up(1);
    command("20");
    assert_near(tone_of(15), 0, 0.1);
    command("27 81 3F 52");
    assert_true(tone_of(0) > 0.5);
}

/* RAMTEX's driver reads and rewrites single planes. */
static void read_modify_write_works_plane_by_plane(void **state)
{
    light_up(1);
    data("11 22 33 44");
    command("00");
    data("11");
    command("E0");
    read_data(1);
    assert_hex(read_data(2), "22 22");
    data("A2");
    read_data(1);
    assert_hex(read_data(1), "33");
    command("EE");
    assert_pointer(0, 1);
    data("B2");
    command("EE");
    assert_pointer(0, 2);
}

static void status_shows_the_display_state(void **state)
{
    light_up(1);
    assert_int_equal(vp_chip_read(&chip, VP_COMMAND), 0x40);
    command("AE");
    assert_int_equal(vp_chip_read(&chip, VP_COMMAND), 0x00);
}

static void software_reset_spares_geometry_and_power_and_the_pin_does_not(void **state)
{
    light_up(1);
    data("01");
    command("B3 C8 48 40 40 05 E2");
    assert_pointer(0, 0);
    assert_int_equal(chip.reg[VP_REG_CONTRAST], 0x20);
    assert_int_equal(level_at(99, 0), 8);
    assert_int_equal(row_on_com(35), VP_NOT_SCANNED);

    command("38 05");
    vp_chip_reset(&chip);
    command("2F AF");
    assert_int_equal(vp_chip_darkness(&chip), VP_DARK_NO_OSCILLATOR);
    assert_int_equal(row_on_com(35), 35);
    assert_hex(ram_at(0, 0, 1), "01");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_mode_pin_divides_the_outputs),
        cmocka_unit_test(four_bytes_are_the_planes_of_a_column_heaviest_first),
        cmocka_unit_test(a_short_write_leaves_later_data_in_the_wrong_plane),
        cmocka_unit_test(either_column_command_returns_to_the_first_plane),
        cmocka_unit_test(the_counter_sticks_behind_the_last_column),
        cmocka_unit_test(adc_reverses_later_writes_over_the_width_of_the_mode),
        cmocka_unit_test(duty_first_com_and_shl_place_the_scan),
        cmocka_unit_test(the_start_line_wraps_at_the_height_of_the_mode),
        cmocka_unit_test(geometry_out_of_range_is_ignored),
        cmocka_unit_test(the_icon_row_is_page_16_on_a_pad_of_its_own),
        cmocka_unit_test(reverse_is_15_minus_the_level_and_all_on_wins),
        cmocka_unit_test(the_glass_needs_every_step_of_the_power_sequence),
        cmocka_unit_test(the_extended_set_takes_other_commands_for_the_palette),
        cmocka_unit_test(a_level_is_as_dark_as_its_mean_pulse_width),
        cmocka_unit_test(without_a_palette_only_the_last_plane_shows),
        cmocka_unit_test(a_stray_palette_opcode_costs_one_register),
        cmocka_unit_test(too_little_voltage_pales_and_too_much_darkens_the_ground),
        cmocka_unit_test(read_modify_write_works_plane_by_plane),
        cmocka_unit_test(status_shows_the_display_state),
        cmocka_unit_test(software_reset_spares_geometry_and_power_and_the_pin_does_not),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
