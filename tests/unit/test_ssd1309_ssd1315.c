/* The SSD1309 and SSD1315 (datasheets rev 1.1), where they differ from the SSD1306. */
#include "support/chip_rig.h"

static void only_the_ssd1315_needs_a_charge_pump(void **state)
{
    power_on("SSD1309");
    command("AF 8D 14");
    assert_int_equal(vp_chip_darkness(&chip), VP_SHOWING);
    assert_pointer(0, 64); /* the 14 has run as a command */
    power_on("SSD1315");
    command("AF");
    assert_int_equal(vp_chip_darkness(&chip), VP_DARK_NO_SUPPLY);
    command("8D 95");
    assert_int_equal(vp_chip_darkness(&chip), VP_SHOWING);
}

static void the_ssd1309_can_be_locked(void **state)
{
    power_on("SSD1309");
    command("FD 16 AF");
    data("FF");
    command("FD 12");
    assert_int_equal(vp_chip_darkness(&chip), VP_DARK_OFF);
    assert_hex(ram_at(0, 0, 1), "00");
}

static void each_has_its_own_scroll_commands_and_intervals(void **state)
{
    static const struct {
        const char *controller, *commands;
        int frames;
    } cases[] = {{"SSD1309", "26 00 00 07 07 00 01 03 2F", 1},
                 {"SSD1309", "29 01 00 04 07 00 01 03 2F", 2},
                 {"SSD1315", "26 00 00 00 07 01 03 2F", 6},
                 {"SSD1315", "29 01 00 01 07 00 01 03 2F", 32}};
    for (size_t i = 0; i < VP_COUNT(cases); i++) {
        power_on(cases[i].controller);
        data("11 22 33 44");
        command("AF");
        command(cases[i].commands);
        pass_frames(cases[i].frames - 1);
        assert_hex(ram_at(0, 0, 4), "11 22 33 44");
        pass_frames(1);
        assert_hex(ram_at(0, 0, 4), "11 44 22 33");
    }
}

static void a_diagonal_scroll_can_be_vertical_only(void **state)
{
    power_on("SSD1315");
    data("11");
    command("AF 2A 00 00 00 07 03 00 7F 2F");
    pass_frames(6);
    assert_hex(ram_at(0, 0, 1), "11");
    assert_int_equal(row_on_com(0), 3);
}

static void an_ssd1306_scroll_swallows_its_2f_on_the_ssd1309(void **state)
{
    power_on("SSD1309");
    command("AF 26 00 00 00 07 00 FF 2F");
    assert_int_equal(vp_chip_next_animation(&chip), VP_NEVER);
}

static void the_frame_rates_after_reset_are_102_and_104_hz(void **state)
{
    power_on("SSD1309");
    assert_near(frame_rate(), 102, 0.5);
    power_on("SSD1315");
    assert_near(frame_rate(), 104, 0.5);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(only_the_ssd1315_needs_a_charge_pump),
        cmocka_unit_test(the_ssd1309_can_be_locked),
        cmocka_unit_test(each_has_its_own_scroll_commands_and_intervals),
        cmocka_unit_test(a_diagonal_scroll_can_be_vertical_only),
        cmocka_unit_test(an_ssd1306_scroll_swallows_its_2f_on_the_ssd1309),
        cmocka_unit_test(the_frame_rates_after_reset_are_102_and_104_hz),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
