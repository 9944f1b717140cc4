/* The SSD1327, datasheet rev 1.8. */
#include "support/chip_rig.h"

static void light_up(void)
{
    power_on("SSD1327");
    command("AF");
}

static void column_and_nibble_remap_place_the_two_pixels_of_a_byte(void **state)
{
    static const struct {
        const char *remap;
        int low_seg, high_seg;
    } maps[] = {{"A0 00", 0, 1}, {"A0 01", 126, 127}, {"A0 02", 1, 0}, {"A0 03", 127, 126}};
    for (size_t i = 0; i < VP_COUNT(maps); i++) {
        light_up();
        command(maps[i].remap);
        data("C5");
        command("A0 00"); /* what is written stays */
        assert_int_equal(level_at(0, maps[i].low_seg), 5);
        assert_int_equal(level_at(0, maps[i].high_seg), 12);
        assert_int_equal(driven_pads(), 2);
    }
}

static void horizontal_increment_wraps_inside_the_window(void **state)
{
    light_up();
    command("15 02 03 75 7E 7F");
    data("01 02 03 04 05");
    assert_hex(ram_at(126, 1, 4), "00 05 02 00");
    assert_hex(ram_at(127, 1, 4), "00 03 04 00");
}

static void vertical_increment_can_start_in_mid_picture(void **state)
{
    light_up();
    command("15 02 03 75 01 02");
    data("01");
    command("A0 04");
    data("02 03 04");
    assert_hex(ram_at(1, 2, 2), "04 02");
    assert_hex(ram_at(2, 2, 2), "00 03");
}

static void each_window_command_moves_its_own_pointer_only(void **state)
{
    light_up();
    command("75 05 7F 15 07 7F"); /* u8g2 ends the columns at 7F */
    assert_pointer(5, 7);
    data_run(0xFF, 57);
    assert_pointer(6, 7);
    data("FF");
    command("75 09 7F");
    assert_pointer(9, 8);
}

static void a_window_that_ends_before_it_starts_runs_round(void **state)
{
    light_up();
    command("15 3F 00");
    data("01 02 03");
    assert_hex(ram_at(0, 0, 1), "02");
    assert_hex(ram_at(0, 63, 1), "01");
    assert_hex(ram_at(1, 63, 1), "03");
}

static void scan_follows_the_datasheet_examples(void **state)
{
    static const struct {
        const char *setup;
        int com_and_row[6][2];
    } examples[] = {
        {"A8 59 A1 28", {{0, 40}, {87, 127}, {88, 0}, {89, 1}, {90, -1}, {127, -1}}},
        {"A2 28", {{0, 40}, {1, 41}, {87, 127}, {88, 0}, {89, 1}, {127, 39}}},
        {"A8 59 A2 28", {{0, 40}, {49, 89}, {50, -1}, {87, -1}, {88, 0}, {127, 39}}},
        {"A1 78 A0 10", {{119, 0}, {118, 1}, {121, 126}, {120, 127}, {127, 120}, {0, 119}}},
        {"A0 40", {{0, 0}, {64, 1}, {1, 2}, {65, 3}, {63, 126}, {127, 127}}},
    };
    for (size_t i = 0; i < VP_COUNT(examples); i++) {
        light_up();
        command(examples[i].setup);
        for (int n = 0; n < 6; n++)
            assert_int_equal(row_on_com(examples[i].com_and_row[n][0]),
                             examples[i].com_and_row[n][1]);
    }
}

static void a_forbidden_multiplex_keeps_the_old_one(void **state)
{
    light_up();
    command("A5 A8 0F A8 0E");
    assert_int_equal(driven_pads(), 16 * 128);
}

static void the_four_display_modes_replace_each_other(void **state)
{
    light_up();
    data("03");
    command("A5");
    assert_int_equal(level_at(0, 0), 15);
    command("A7");
    assert_int_equal(level_at(0, 0), 12);
    command("A6"); /* "normal" on an SSD1306 */
    assert_int_equal(driven_pads(), 0);
    command("A4");
    assert_int_equal(level_at(0, 0), 3);
}

static void the_default_grey_table_is_two_clocks_a_level_from_level_1(void **state)
{
    light_up();
    for (int level = 1; level <= VP_FULL; level++)
        assert_near(tone_of(level) / tone_of(VP_FULL), 2.0f * (level - 1) / 28, 1e-5);
}

static void the_grey_table_changes_the_light_and_not_the_levels(void **state)
{
    light_up();
    data("01");
    command("81 FF B8 03 04 05 06 07 08 09 0A 0B 0C 0D 0E 0F 3B 3C");
    assert_int_equal(level_at(0, 0), 1);
    assert_near(tone_of(1) / tone_of(15), 3.0f / 60, 1e-5);
    assert_near(tone_of(14) / tone_of(15), 59.0f / 60, 1e-5);
    assert_true(tone_of(15) <= 1);
    command("B9");
    assert_near(tone_of(1), 0, 0);
}

/* luma.oled 3.10 sends 8 of the 15 arguments. */
static void a_short_grey_table_swallows_the_commands_behind_it(void **state)
{
    light_up();
    command("B8 01 11 22 32 43 54 65 76 B3 00 AB 01 B1 F1 BC 08");
    assert_near(tone_of(9) / tone_of(15), (float)0x33 / 0x3C, 1e-5);
    assert_near(tone_of(10), 0, 0);
    assert_int_equal(chip.reg[VP_REG_PHASE_1], 4);
}

static void a_locked_chip_ignores_all_but_the_unlock(void **state)
{
    light_up();
    command("FD 16 AE A2 08");
    data("FF");
    assert_int_equal(vp_chip_darkness(&chip), VP_SHOWING);
    assert_int_equal(row_on_com(0), 0);
    command("81 FD 12");
    data("07");
    assert_hex(ram_at(0, 0, 2), "07 00");
}

static void ram_is_out_of_reach_while_the_regulator_is_off(void **state)
{
    light_up();
    data("01");
    command("AB 00");
    data("02");
    command("AB 01");
    data("03");
    assert_hex(ram_at(0, 0, 3), "01 03 00");
}

static void reads_undo_the_remap_and_move_as_writes_do(void **state)
{
    light_up();
    command("A0 07");
    data("12 34");
    command("75 00 7F");
    read_data(1);
    assert_hex(read_data(2), "12 34");
    assert_pointer(2, 0);
}

static void reset_unlocks_and_keeps_the_ram(void **state)
{
    light_up();
    data("09");
    command("A0 57 A1 05 A2 07 A6 A8 3F 15 03 04 FD 16");
    vp_chip_reset(&chip);
    assert_int_equal(driven_pads(), 0);
    command("AF");
    assert_int_equal(level_at(0, 0), 9);
    assert_int_equal(row_on_com(127), 127);
    data_run(0, 64);
    assert_pointer(1, 0);
}

static void a_module_whose_converter_hangs_on_the_gpio_needs_b5_03(void **state)
{
    /* The ZJY-M150, in issue 1960 of U8g2. */
    power_on_strapped("SSD1327", (vp_straps){.supply_by_gpio = true});
    command("AF");
    assert_int_equal(vp_chip_darkness(&chip), VP_DARK_NO_SUPPLY);
    command("B5 03");
    assert_int_equal(vp_chip_darkness(&chip), VP_SHOWING);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(column_and_nibble_remap_place_the_two_pixels_of_a_byte),
        cmocka_unit_test(horizontal_increment_wraps_inside_the_window),
        cmocka_unit_test(vertical_increment_can_start_in_mid_picture),
        cmocka_unit_test(each_window_command_moves_its_own_pointer_only),
        cmocka_unit_test(a_window_that_ends_before_it_starts_runs_round),
        cmocka_unit_test(scan_follows_the_datasheet_examples),
        cmocka_unit_test(a_forbidden_multiplex_keeps_the_old_one),
        cmocka_unit_test(the_four_display_modes_replace_each_other),
        cmocka_unit_test(the_default_grey_table_is_two_clocks_a_level_from_level_1),
        cmocka_unit_test(the_grey_table_changes_the_light_and_not_the_levels),
        cmocka_unit_test(a_short_grey_table_swallows_the_commands_behind_it),
        cmocka_unit_test(a_locked_chip_ignores_all_but_the_unlock),
        cmocka_unit_test(ram_is_out_of_reach_while_the_regulator_is_off),
        cmocka_unit_test(reads_undo_the_remap_and_move_as_writes_do),
        cmocka_unit_test(reset_unlocks_and_keeps_the_ram),
        cmocka_unit_test(a_module_whose_converter_hangs_on_the_gpio_needs_b5_03),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
