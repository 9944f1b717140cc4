/* The ST7565, ST7567 (datasheet ST7567S V1.4) and UC1701 (datasheet UC1701x A1.0). */
#include "support/chip_rig.h"

static void the_column_order_spans_132_columns_and_acts_on_later_writes(void **state)
{
    power_on("ST7565");
    data("01 02");
    command("A1 10 04");
    data("03 04");
    assert_hex(ram_at(0, 0, 2), "01 02");
    assert_hex(ram_at(0, 126, 2), "04 03");
}

static void each_chip_ends_a_page_in_its_own_way(void **state)
{
    static const struct {
        const char *controller, *commands, *last_two;
        int page, column;
    } cases[] = {{"ST7565", "", "01 03", 2, 131},
                 {"ST7567", "", "01 02", 2, 1},
                 {"UC1701", "", "01 03", 2, 131},
                 {"UC1701", "FA 92", "01 02", 2, 1},
                 {"UC1701", "FA 93", "01 02", 3, 1}};
    for (size_t i = 0; i < VP_COUNT(cases); i++) {
        power_on(cases[i].controller);
        command(cases[i].commands);
        command("B2 18 02");
        data("01 02 03");
        assert_hex(ram_at(2, 130, 2), cases[i].last_two);
        assert_pointer(cases[i].page, cases[i].column);
    }
}

static void data_beyond_column_131_or_page_8_is_lost(void **state)
{
    power_on("ST7565");
    command("2F AF 18 04");
    data("FF");
    command("B9 10 00");
    data("FF");
    assert_int_equal(driven_pads(), 0);
}

static void the_glass_needs_all_three_power_circuits(void **state)
{
    power_on("ST7565");
    command("AF 2E");
    assert_int_equal(vp_chip_darkness(&chip), VP_DARK_NO_SUPPLY);
    command("2F");
    assert_int_equal(vp_chip_darkness(&chip), VP_SHOWING);
}

static void the_scan_mirrors_within_the_strapped_rows(void **state)
{
    power_on_strapped("ST7565", (vp_straps){.scan_rows = 32});
    command("C8 68");
    assert_int_equal(row_on_com(31), 40);
    assert_int_equal(row_on_com(0), 7);
    assert_int_equal(row_on_com(32), VP_NOT_SCANNED);
}

static void the_reset_command_restores_less_than_the_pin(void **state)
{
    power_on("ST7567");
    command("A1 C8 45 A7 2F AF B3 12 E2");
    assert_pointer(0, 0);
    assert_int_equal(row_on_com(0), 0);
    data("01");
    assert_int_equal(level_at(0, 131), 0); /* still reversed and inverse */
    assert_int_equal(level_at(0, 0), VP_FULL);
    vp_chip_reset(&chip);
    assert_int_equal(vp_chip_darkness(&chip), VP_DARK_OFF);
}

/* The settings are those of U8g2 and luma.lcd. */
static void the_voltages_of_working_drivers_give_a_clear_picture(void **state)
{
    static const char *const settings[][2] = {{"ST7565", "27 81 05"},
                                              {"ST7565", "27 81 18"},
                                              {"ST7567", "22 81 39"},
                                              {"UC1701", "23 81 27"}};
    for (size_t i = 0; i < VP_COUNT(settings); i++) {
        power_on(settings[i][0]);
        command("2F AF");
        command(settings[i][1]);
        assert_true(tone_of(VP_FULL) - tone_of(0) > 0.9);
    }
}

static void a_low_voltage_is_pale_and_a_high_one_is_black(void **state)
{
    power_on("ST7565");
    command("2F AF 20 81 00"); /* 3.9 V */
    assert_true(tone_of(VP_FULL) < 0.25);
    command("27 81 3F"); /* 13.7 V */
    assert_true(tone_of(0) > 0.75);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_column_order_spans_132_columns_and_acts_on_later_writes),
        cmocka_unit_test(each_chip_ends_a_page_in_its_own_way),
        cmocka_unit_test(data_beyond_column_131_or_page_8_is_lost),
        cmocka_unit_test(the_glass_needs_all_three_power_circuits),
        cmocka_unit_test(the_scan_mirrors_within_the_strapped_rows),
        cmocka_unit_test(the_reset_command_restores_less_than_the_pin),
        cmocka_unit_test(the_voltages_of_working_drivers_give_a_clear_picture),
        cmocka_unit_test(a_low_voltage_is_pale_and_a_high_one_is_black),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
