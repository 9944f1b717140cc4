/* Continuous scrolling and content scroll, on the three chips that have them. */
#include "support/chip_rig.h"

static void start(const char *controller, const char *setup, const char *bytes)
{
    power_on(controller);
    command("DA 02 AF");
    command(setup);
    data(bytes);
}

static void interval_codes_give_the_frames_a_step(void **state)
{
    static const struct {
        const char *controller, *area;
        int frames[8];
    } chips[] = {
        {"SSD1306", "07 00 FF", {5, 64, 128, 256, 3, 4, 25, 2}},
        {"SSD1327", "7F 00 3F 00", {6, 32, 64, 256, 3, 4, 5, 2}},
        {"SSD7317", "0B 00 00 7F", {6, 32, 64, 128, 3, 4, 5, 2}},
    };
    for (size_t i = 0; i < VP_COUNT(chips); i++) {
        for (int code = 0; code < 8; code++) {
            start(chips[i].controller, "", "01");
            command(vp_label_of("26 00 00 %02X %s 2F", code, chips[i].area).text);
            vp_time interval = chips[i].frames[code] * vp_chip_frame_period(&chip);
            assert_int_equal(vp_chip_next_animation(&chip), interval);
            pass(interval - 1);
            assert_hex(ram_at(0, 0, 1), "01");
            pass(1);
            assert_int_equal(chip.ram.cells[0] & 0x0F, 0);
        }
    }
}

/* SSD1306 figures 10-7 to 10-9. */
static void a_step_rotates_the_ram_of_its_pages_and_stopping_does_not_undo_it(void **state)
{
    start("SSD1306", "B1", "11 22");
    command("B2 00");
    data("33");
    command("27 00 00 07 01 00 FF 2F");
    pass_frames(2);
    command("2E");
    pass_frames(100);
    assert_hex(ram_at(1, 0, 2), "22 00");
    assert_hex(ram_at(1, 127, 1), "11");
    assert_hex(ram_at(2, 0, 1), "33");
    assert_int_equal(vp_chip_next_animation(&chip), VP_NEVER);
}

static void right_is_towards_higher_addresses_under_either_remap(void **state)
{
    start("SSD1306", "A1", "11");
    command("26 00 00 07 07 00 FF 2F");
    pass_frames(6);
    assert_hex(ram_at(0, 124, 4), "11 00 00 00");
}

/* Seen on real glass: a "dummy" byte of 01 leaves the first column standing. */
static void the_dummy_arguments_act_as_columns(void **state)
{
    start("SSD1306", "", "11 22 33 44");
    command("26 00 00 07 07 01 02 2F");
    pass_frames(2);
    assert_hex(ram_at(0, 0, 4), "11 33 22 44");
}

static void nothing_moves_without_a_set_up_or_while_the_display_is_off(void **state)
{
    start("SSD1306", "2F", "11");
    pass(VP_SECOND);
    command("26 00 00 07 07 00 FF 2F AE");
    pass(VP_SECOND);
    command("26 00 05 07 00 00 FF AF"); /* ends before it starts */
    pass(VP_SECOND);
    assert_hex(ram_at(0, 0, 1), "11");
}

static void diagonal_scroll_moves_the_area_up_and_its_pages_sideways(void **state)
{
    start("SSD1306", "A3 10 30", "11");
    command("29 00 00 07 00 03 2F");
    pass_frames(4);
    assert_hex(ram_at(0, 0, 3), "00 00 11");
    assert_int_equal(row_on_com(15), 15);
    assert_int_equal(row_on_com(16), 22);
    assert_int_equal(row_on_com(58), 16);
    command("2E");
    assert_int_equal(row_on_com(16), 16);
    command("2A 00 00 07 00 03 2F");
    pass_frames(2);
    assert_hex(ram_at(0, 0, 3), "00 11 00");
}

/* 270 kHz / (1 x 54 x 50) is 100 frames a second, so a year has 630 720 000 steps of 5 frames. */
static void a_year_of_scrolling_is_one_step_of_the_model(void **state)
{
    start("SSD1306", "D5 00 A8 31 A3 00 31", "11");
    command("29 00 00 00 07 01 2F");
    pass(365 * 86400 * VP_SECOND + 3 * 50 * VP_MS);
    assert_int_equal(chip.frames, 3153600015);
    assert_hex(ram_at(0, 630720003 % 128, 1), "11");
    assert_int_equal(row_on_com(0), 630720003 % 49);
}

static void a_new_frame_rate_changes_the_pace_from_then_on(void **state)
{
    start("SSD1306", "D5 00 A8 31", "11");
    command("26 00 00 00 07 00 FF 2F");
    pass(125 * VP_MS); /* two steps and a half */
    command("D5 01");
    assert_int_equal(vp_chip_next_animation(&chip), 175 * VP_MS);
}

static void ssd1306_content_scroll_moves_its_rectangle_once(void **state)
{
    start("SSD1306", "", "11 22 33 44");
    command("2D 00 00 00 00 01 03");
    pass(VP_SECOND);
    assert_hex(ram_at(0, 0, 4), "11 33 44 22");
    command("2C 00 00 00 00 00 02");
    assert_hex(ram_at(0, 0, 4), "44 11 33 22");
}

/* Both as reported from real modules, in community.arduboy.com/t/hardware-scrolling-x-axis/11101.
 */
static void ssd1306_content_scroll_clears_the_freed_column_if_asked(void **state)
{
    start("SSD1306", "", "11 22 33 44");
    command("2D 00 00 01 00 01 03");
    assert_hex(ram_at(0, 0, 4), "11 33 44 00");
}

static void a_start_column_above_the_end_does_not_stop_an_ssd1306_scroll(void **state)
{
    start("SSD1306", "", "11 22 33 44");
    command("26 00 00 00 07 03 01 2F");
    pass_frames(5);
    assert_hex(ram_at(0, 3, 2), "33 44");
}

static void an_ssd1327_step_is_one_pixel_within_its_rectangle(void **state)
{
    start("SSD1327", "", "21 43 65");
    command("26 00 00 07 00 01 02 00 2F");
    pass_frames(2);
    assert_hex(ram_at(0, 0, 3), "21 36 54");
    command("2E 27 00 00 07 00 01 02 00 2F");
    pass_frames(4);
    assert_hex(ram_at(0, 0, 3), "21 54 36");
}

static void ssd7317_content_scroll_wraps_or_clears(void **state)
{
    start("SSD7317", "A1 BB", "11 22 33");
    command("2C 00 00 00 0B 00 00 02");
    assert_hex(ram_at(11, 125, 3), "22 11 33");
    command("2D 00 00 01 0B 00 00 02");
    assert_hex(ram_at(11, 125, 3), "00 22 11");
    assert_pointer(11, 3);
}

/* The vendor's driver sends 29 and 2A with a first argument of 00. */
static void ssd7317_row_scroll_moves_columns_only_when_asked(void **state)
{
    start("SSD7317", "", "11");
    command("2A 00 00 07 0B 05 00 7F 2F");
    pass_frames(2);
    assert_int_equal(row_on_com(0), 5);
    assert_int_equal(row_on_com(91), 0);
    assert_hex(ram_at(0, 0, 1), "11");
    command("2E 29 01 00 07 0B 01 00 7F 2F");
    pass_frames(2);
    assert_int_equal(row_on_com(0), 1);
    assert_hex(ram_at(0, 0, 2), "00 11");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(interval_codes_give_the_frames_a_step),
        cmocka_unit_test(a_step_rotates_the_ram_of_its_pages_and_stopping_does_not_undo_it),
        cmocka_unit_test(right_is_towards_higher_addresses_under_either_remap),
        cmocka_unit_test(the_dummy_arguments_act_as_columns),
        cmocka_unit_test(nothing_moves_without_a_set_up_or_while_the_display_is_off),
        cmocka_unit_test(diagonal_scroll_moves_the_area_up_and_its_pages_sideways),
        cmocka_unit_test(a_year_of_scrolling_is_one_step_of_the_model),
        cmocka_unit_test(a_new_frame_rate_changes_the_pace_from_then_on),
        cmocka_unit_test(ssd1306_content_scroll_moves_its_rectangle_once),
        cmocka_unit_test(ssd1306_content_scroll_clears_the_freed_column_if_asked),
        cmocka_unit_test(a_start_column_above_the_end_does_not_stop_an_ssd1306_scroll),
        cmocka_unit_test(an_ssd1327_step_is_one_pixel_within_its_rectangle),
        cmocka_unit_test(ssd7317_content_scroll_wraps_or_clears),
        cmocka_unit_test(ssd7317_row_scroll_moves_columns_only_when_asked),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
