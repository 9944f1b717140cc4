/* The SSD1322 (datasheet rev 1.2). command() gives each argument the right D/C level. */
#include "support/chip_rig.h"

static void with_dc_low(const char *hex)
{
    uint8_t bytes[VP_MAX_COMMAND];
    vp_chip_write(&chip, VP_COMMAND, bytes, vp_bytes_of_hex(hex, bytes, sizeof bytes));
}

static void arguments_arrive_as_data_and_surplus_bytes_are_ignored(void **state)
{
    power_on("SSD1322");
    with_dc_low("15");
    data("1C");
    data("5B 33 44");
    assert_pointer(0, 2 * 0x1C);
    with_dc_low("AF");
    assert_int_equal(driven_pads(), 0);
}

static void an_argument_with_dc_low_runs_as_a_command(void **state)
{
    power_on("SSD1322");
    with_dc_low("A1 AF");
    assert_int_equal(row_on_com(0), 0);
    assert_int_equal(vp_chip_darkness(&chip), VP_SHOWING);
}

static void ram_is_open_from_5c_to_the_next_command(void **state)
{
    power_on("SSD1322");
    data("FF FF");
    command("5C");
    data("12 34");
    command("AF");
    data("FF FF");
    assert_int_equal(driven_pads(), 4);
}

static void the_two_remaps_order_the_four_pixels_of_a_column(void **state)
{
    static const struct {
        const char *remap;
        int first_seg, step;
    } cases[] = {
        {"A0 00 01", 7, -1}, {"A0 04 01", 4, 1}, {"A0 02 01", 472, 1}, {"A0 06 01", 475, -1}};
    for (size_t i = 0; i < VP_COUNT(cases); i++) {
        power_on("SSD1322");
        command(cases[i].remap);
        command("AF 15 01 77 5C");
        data("12 34 00 00 00 00 00 00");
        for (int k = 0; k < 4; k++)
            assert_int_equal(level_at(0, cases[i].first_seg + k * cases[i].step), k + 1);
    }
}

static void the_pointer_moves_after_both_bytes_of_a_column(void **state)
{
    power_on("SSD1322");
    command("15 02 03 75 04 05 5C");
    data_run(0xFF, 6);
    assert_pointer(5, 6);
    command("A0 01 01 15 02 03 75 04 05 5C");
    data_run(0xFF, 2);
    assert_pointer(5, 4);
    data_run(0xFF, 2);
    assert_pointer(4, 6);
}

static void a_lone_first_byte_never_reaches_ram(void **state)
{
    power_on("SSD1322");
    command("A0 04 01 AF 5C");
    data("FF");
    assert_int_equal(driven_pads(), 0);
    command("5C");
    data("12");
    data("34");
    assert_int_equal(level_at(0, 0), 1);
    assert_int_equal(driven_pads(), 4);
}

static void a4_is_all_off_and_a6_is_normal(void **state)
{
    power_on("SSD1322");
    command("AF 5C");
    data("33 33");
    command("A4");
    assert_int_equal(driven_pads(), 0);
    command("A6");
    assert_int_equal(level_at(0, 0), 3);
    command("A7");
    assert_int_equal(level_at(0, 0), 12);
}

static void dual_com_drives_both_halves(void **state)
{
    power_on("SSD1322");
    command("CA 3F A0 14 11");
    assert_int_equal(row_on_com(63), 0);
    assert_int_equal(row_on_com(127), 0);
    assert_int_equal(row_on_com(64), 63);
}

static void a_partial_display_leaves_the_other_rows_dark(void **state)
{
    power_on("SSD1322");
    command("AF A5 A8 02 04");
    assert_int_equal(driven_pads(), 3 * 480);
    command("A9");
    assert_int_equal(driven_pads(), 128 * 480);
}

static void a_grey_table_acts_only_after_00(void **state)
{
    power_on("SSD1322");
    command("AF B8 0A 0B 0C 0D 0E 0F 10 11 12 13 14 15 16 17 64");
    assert_near(tone_of(2) / tone_of(15), 8.0 / 112, 0.001);
    command("00");
    assert_near(tone_of(2) / tone_of(15), 11.0 / 100, 0.001);
}

static void the_lock_keeps_out_commands_and_pixels(void **state)
{
    power_on("SSD1322");
    command("AF FD 16 5C");
    data("FF FF");
    command("A5 FD 12");
    assert_int_equal(driven_pads(), 0);
}

static void the_frame_rate_follows_the_datasheets_formula(void **state)
{
    power_on("SSD1322");
    assert_near(frame_rate(), 1.94e6 / (138 * 128), 0.01);
    command("B3 52");
    assert_near(frame_rate(), 1.94e6 / (4 * 138 * 128), 0.01);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(arguments_arrive_as_data_and_surplus_bytes_are_ignored),
        cmocka_unit_test(an_argument_with_dc_low_runs_as_a_command),
        cmocka_unit_test(ram_is_open_from_5c_to_the_next_command),
        cmocka_unit_test(the_two_remaps_order_the_four_pixels_of_a_column),
        cmocka_unit_test(the_pointer_moves_after_both_bytes_of_a_column),
        cmocka_unit_test(a_lone_first_byte_never_reaches_ram),
        cmocka_unit_test(a4_is_all_off_and_a6_is_normal),
        cmocka_unit_test(dual_com_drives_both_halves),
        cmocka_unit_test(a_partial_display_leaves_the_other_rows_dark),
        cmocka_unit_test(a_grey_table_acts_only_after_00),
        cmocka_unit_test(the_lock_keeps_out_commands_and_pixels),
        cmocka_unit_test(the_frame_rate_follows_the_datasheets_formula),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
