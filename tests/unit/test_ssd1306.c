/* Sections and tables are those of the SSD1306 datasheet. Time is in test_timing.c and
 * test_scrolling.c. */
#include "support/chip_rig.h"

enum { NONE = VP_NOT_SCANNED };

/* With sequential pins, COM n shows row n. */
static void light_up(void)
{
    power_on("SSD1306");
    command("8D 14 DA 02 AF");
}

/* 8.7 */
static void a_byte_is_eight_rows_with_bit_0_on_top(void **state)
{
    light_up();
    command("B2 13 05");
    data("81");
    assert_int_equal(level_at(16, 0x35), VP_FULL);
    assert_int_equal(level_at(23, 0x35), VP_FULL);
    assert_int_equal(driven_pads(), 2);
}

/* 10.1.3, figure 10-1 */
static void page_mode_wraps_within_its_page(void **state)
{
    power_on("SSD1306");
    command("B3 17 0E");
    data("01 02 03");
    assert_hex(ram_at(3, 126, 2), "01 02");
    assert_hex(ram_at(3, 0, 1), "03");
    assert_pointer(3, 1);
}

/* Figure 10-5: columns 2 to 125 of pages 1 to 6. */
static void horizontal_mode_fills_the_window_page_by_page(void **state)
{
    power_on("SSD1306");
    command("20 00 21 02 7D 22 01 06");
    data_run(0xAA, 124);
    assert_pointer(2, 2);
    data_run(0xBB, 5 * 124);
    assert_pointer(1, 2);
    assert_hex(ram_at(1, 0, 3), "00 00 AA");
    assert_hex(ram_at(6, 125, 3), "BB 00 00");
    assert_hex(ram_at(7, 2, 1), "00");
}

/* Figure 10-4 */
static void vertical_mode_fills_the_window_column_by_column(void **state)
{
    power_on("SSD1306");
    command("20 01 21 10 11 22 06 07");
    data("01 02 03 04 05");
    assert_hex(ram_at(6, 0x10, 3), "05 03 00");
    assert_hex(ram_at(7, 0x10, 3), "02 04 00");
}

static void only_the_low_two_bits_choose_the_mode(void **state)
{
    power_on("SSD1306");
    command("20 10"); /* many drivers mean page mode by this */
    data_run(0xFF, 128);
    assert_pointer(1, 0);
    command("20 03"); /* invalid */
    data_run(0xFF, 128);
    assert_pointer(2, 0);
}

/* Adafruit_SSD1306 ends its page window at FF. */
static void window_arguments_are_masked(void **state)
{
    power_on("SSD1306");
    command("20 00 21 FE FF 22 0F FF");
    data("01 02 03");
    assert_hex(ram_at(7, 126, 2), "03 02");
}

/* u8g2 selects horizontal mode and then positions with these alone. */
static void page_mode_commands_move_the_pointer_in_every_mode(void **state)
{
    power_on("SSD1306");
    command("20 00 B5 12 03");
    assert_pointer(5, 0x23);
    command("20 01 04 B1");
    assert_pointer(1, 0x24);
    command("1A");
    assert_pointer(1, 0x24);
}

static void a_pointer_outside_the_window_runs_round_into_it(void **state)
{
    power_on("SSD1306");
    command("20 00 21 00 01 17 0F");
    data("01 02 03 04");
    assert_hex(ram_at(0, 127, 1), "01");
    assert_hex(ram_at(0, 0, 2), "02 03");
    assert_hex(ram_at(1, 0, 1), "04");
}

/* 10.1.8 */
static void segment_remap_affects_later_data_only(void **state)
{
    light_up();
    data("01");
    command("A1");
    assert_int_equal(level_at(0, 0), VP_FULL);
    data("01");
    assert_int_equal(level_at(0, 126), VP_FULL);
    assert_int_equal(driven_pads(), 2);
}

/* Tables 10-1 and 10-2, column by column. */
static void offset_and_start_line_follow_the_datasheet_tables(void **state)
{
    static const int coms[] = {0, 7, 8, 47, 48, 55, 56, 63};
    static const struct {
        const char *setup;
        int rows[VP_COUNT(coms)];
    } examples[] = {
        {"C0 A8 3F D3 00 40", {0, 7, 8, 47, 48, 55, 56, 63}},
        {"C0 A8 3F D3 08 40", {8, 15, 16, 55, 56, 63, 0, 7}},
        {"C0 A8 3F D3 00 48", {8, 15, 16, 55, 56, 63, 0, 7}},
        {"C0 A8 37 D3 00 40", {0, 7, 8, 47, 48, 55, NONE, NONE}},
        {"C0 A8 37 D3 08 40", {8, 15, 16, 55, NONE, NONE, 0, 7}},
        {"C0 A8 37 D3 00 48", {8, 15, 16, 55, 56, 63, NONE, NONE}},
        {"C8 A8 3F D3 00 40", {63, 56, 55, 16, 15, 8, 7, 0}},
        {"C8 A8 3F D3 08 40", {7, 0, 63, 24, 23, 16, 15, 8}},
        {"C8 A8 3F D3 00 48", {7, 0, 63, 24, 23, 16, 15, 8}},
        {"C8 A8 2F D3 00 40", {47, 40, 39, 0, NONE, NONE, NONE, NONE}},
        {"C8 A8 2F D3 08 40", {NONE, NONE, 47, 8, 7, 0, NONE, NONE}},
        {"C8 A8 2F D3 00 48", {55, 48, 47, 8, NONE, NONE, NONE, NONE}},
        {"C8 A8 2F D3 08 50", {NONE, NONE, 63, 24, 23, 16, NONE, NONE}},
    };
    light_up();
    for (size_t i = 0; i < VP_COUNT(examples); i++) {
        command(examples[i].setup);
        for (size_t n = 0; n < VP_COUNT(coms); n++)
            assert_int_equal(row_on_com(coms[n]), examples[i].rows[n]);
    }
}

/* Table 10-3, drawing by drawing. */
static void com_pin_layouts_follow_the_datasheet_drawings(void **state)
{
    static const int coms[] = {0, 31, 32, 63};
    static const struct {
        const char *setup;
        int rows[VP_COUNT(coms)];
    } drawings[] = {
        {"DA 02 C0", {0, 31, 32, 63}}, {"DA 22 C0", {32, 63, 0, 31}}, {"DA 02 C8", {63, 32, 31, 0}},
        {"DA 22 C8", {31, 0, 63, 32}}, {"DA 12 C0", {0, 62, 1, 63}},  {"DA 32 C0", {1, 63, 0, 62}},
        {"DA 12 C8", {63, 1, 62, 0}},  {"DA 32 C8", {62, 0, 63, 1}},
    };
    light_up();
    for (size_t i = 0; i < VP_COUNT(drawings); i++) {
        command(drawings[i].setup);
        for (size_t n = 0; n < VP_COUNT(coms); n++)
            assert_int_equal(row_on_com(coms[n]), drawings[i].rows[n]);
    }
}

/* Tiny4kOLED double-buffers a zoomed picture with start lines 0 and 32. */
static void zoom_shows_32_rows_twice_each(void **state)
{
    power_on("SSD1306");
    command("D6 01");
    assert_int_equal(row_on_com(0), 0);
    assert_int_equal(row_on_com(32), 0);
    assert_int_equal(row_on_com(63), 31);
    command("60");
    assert_int_equal(row_on_com(0), 32);
    assert_int_equal(row_on_com(63), 63);
}

static void inverse_and_all_on_reach_the_scanned_rows_only(void **state)
{
    light_up();
    data("01");
    command("A8 1F A7");
    assert_int_equal(driven_pads(), 128 * 32 - 1);
    command("A5");
    assert_int_equal(driven_pads(), 128 * 32);
    command("A4 A6");
    assert_int_equal(driven_pads(), 1);
}

static void the_glass_needs_the_display_on_and_a_supply(void **state)
{
    power_on("SSD1306");
    data("01");
    assert_int_equal(vp_chip_darkness(&chip), VP_DARK_OFF);
    command("AF");
    assert_int_equal(vp_chip_darkness(&chip), VP_DARK_NO_SUPPLY);
    assert_int_equal(driven_pads(), 0);
    command("8D 95"); /* 9 V on later dies */
    assert_int_equal(driven_pads(), 1);
    command("AE");
    assert_int_equal(driven_pads(), 0);

    power_on_strapped("SSD1306", (vp_straps){.external_supply = true});
    command("8D 10 AF");
    assert_int_equal(vp_chip_darkness(&chip), VP_SHOWING);
}

static void light_rises_with_contrast_and_with_fewer_rows(void **state)
{
    light_up();
    command("81 00");
    float least = tone_of(VP_FULL);
    command("81 7F");
    float middle = tone_of(VP_FULL);
    command("A8 1F");
    assert_true(0 < least && least < middle && middle < tone_of(VP_FULL));
    assert_near(tone_of(0), 0, 0);
}

/* The 72 x 40 module. */
static void glass_without_a_resistor_needs_the_internal_reference(void **state)
{
    power_on_strapped("SSD1306", (vp_straps){.no_iref_resistor = true});
    command("8D 14 AF");
    float dim = tone_of(VP_FULL);
    command("AD 30");
    assert_true(tone_of(VP_FULL) > 5 * dim);
}

static void arguments_may_come_later_and_data_passes_them(void **state)
{
    light_up();
    command("D3");
    data("5A");
    assert_int_equal(row_on_com(0), 0);
    command("08");
    assert_int_equal(row_on_com(0), 8);
    assert_hex(ram_at(0, 0, 1), "5A");
}

static void status_says_whether_the_display_is_off(void **state)
{
    power_on_strapped("SSD1306", (vp_straps){.status_id = 6});
    assert_int_equal(vp_chip_read(&chip, VP_COMMAND), 0x46);
    command("AF");
    assert_int_equal(vp_chip_read(&chip, VP_COMMAND), 0x06);
}

/* 8.1.1 */
static void ram_reads_begin_with_a_dummy_and_move_the_pointer(void **state)
{
    power_on("SSD1306");
    command("A1");
    data("11 22 33");
    command("01");
    read_data(1);
    assert_hex(read_data(2), "22 33");
    assert_pointer(0, 3);
}

/* 8.5 */
static void reset_restores_the_registers_and_keeps_the_ram(void **state)
{
    light_up();
    data("5A");
    command("20 01 21 04 05 22 02 03 A1 C8 A8 1F D3 05 47 A7 A5 D6 01 81 00 D3");
    vp_chip_reset(&chip);
    assert_int_equal(vp_chip_darkness(&chip), VP_DARK_OFF);
    assert_pointer(0, 0);
    assert_int_equal(chip.reg[VP_REG_CONTRAST], 0x7F);
    command("AF"); /* no longer the argument of D3 */
    assert_int_equal(vp_chip_darkness(&chip), VP_DARK_NO_SUPPLY);
    command("8D 14");
    assert_int_equal(driven_pads(), 4);
    assert_int_equal(row_on_com(32), 1);
    assert_int_equal(row_on_com(63), 63);
    data("01 02");
    assert_hex(ram_at(0, 0, 2), "01 02");
}

static void power_on_noise_follows_the_seed_and_is_known_as_unwritten(void **state)
{
    static vp_chip same, other;
    static vp_pads unwritten;
    int model = vp_controller_find("SSD1306");
    vp_chip_power_on(&chip, model, (vp_straps){0}, 7);
    vp_chip_power_on(&same, model, (vp_straps){0}, 7);
    vp_chip_power_on(&other, model, (vp_straps){0}, 8);
    assert_memory_equal(chip.ram.cells, same.ram.cells, 1024);
    assert_memory_not_equal(chip.ram.cells, other.ram.cells, 1024);
    command("8D 14 AF");
    assert_in_range(driven_pads(), 8192 * 45 / 100, 8192 * 55 / 100);

    data("00");
    vp_chip_drive_unwritten(&chip, &unwritten);
    assert_false(unwritten.level[0][0]);
    assert_true(unwritten.level[0][1]);
}

static void vcomh_00_dims_and_40_narrows_the_contrast_range(void **state)
{
    /* As seen on real modules, in pull request 10772 of QMK. */
    power_on("SSD1306");
    command("8D 14 AF 81 FF");
    float brightest = tone_of(VP_FULL);
    command("DB 00");
    assert_true(tone_of(VP_FULL) < 0.8 * brightest);
    command("DB 20 81 00");
    assert_true(tone_of(VP_FULL) < 0.25 * brightest);
    command("DB 40");
    assert_true(tone_of(VP_FULL) > 0.5 * brightest);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_byte_is_eight_rows_with_bit_0_on_top),
        cmocka_unit_test(page_mode_wraps_within_its_page),
        cmocka_unit_test(horizontal_mode_fills_the_window_page_by_page),
        cmocka_unit_test(vertical_mode_fills_the_window_column_by_column),
        cmocka_unit_test(only_the_low_two_bits_choose_the_mode),
        cmocka_unit_test(window_arguments_are_masked),
        cmocka_unit_test(page_mode_commands_move_the_pointer_in_every_mode),
        cmocka_unit_test(a_pointer_outside_the_window_runs_round_into_it),
        cmocka_unit_test(segment_remap_affects_later_data_only),
        cmocka_unit_test(offset_and_start_line_follow_the_datasheet_tables),
        cmocka_unit_test(com_pin_layouts_follow_the_datasheet_drawings),
        cmocka_unit_test(zoom_shows_32_rows_twice_each),
        cmocka_unit_test(inverse_and_all_on_reach_the_scanned_rows_only),
        cmocka_unit_test(the_glass_needs_the_display_on_and_a_supply),
        cmocka_unit_test(light_rises_with_contrast_and_with_fewer_rows),
        cmocka_unit_test(glass_without_a_resistor_needs_the_internal_reference),
        cmocka_unit_test(arguments_may_come_later_and_data_passes_them),
        cmocka_unit_test(status_says_whether_the_display_is_off),
        cmocka_unit_test(ram_reads_begin_with_a_dummy_and_move_the_pointer),
        cmocka_unit_test(reset_restores_the_registers_and_keeps_the_ram),
        cmocka_unit_test(power_on_noise_follows_the_seed_and_is_known_as_unwritten),
        cmocka_unit_test(vcomh_00_dims_and_40_narrows_the_contrast_range),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
