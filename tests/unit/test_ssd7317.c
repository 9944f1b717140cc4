/* The display side of the SSD7317, from the vendor's driver and Solomon's notes. */
#include "support/chip_rig.h"

static void light_up(void)
{
    power_on("SSD7317");
    command("DA 02 AF"); /* SEG n on pad n */
}

static void com_page_mode_fills_the_pages_of_a_column_first(void **state)
{
    light_up();
    command("20 01");
    data_run(0xFF, 13);
    assert_pointer(1, 1);
    assert_int_equal(level_at(95, 0), VP_FULL);
    data_run(0xFF, 1536 - 13);
    assert_pointer(0, 0);
    assert_int_equal(driven_pads(), 128 * 96);
}

static void seg_page_mode_fills_the_columns_of_a_page_first(void **state)
{
    light_up();
    command("20 00 21 7E 7F 22 0A 0B");
    data("01 02 03 04 05");
    assert_hex(ram_at(10, 126, 2), "05 02");
    assert_hex(ram_at(11, 126, 2), "03 04");
}

static void page_mode_has_twelve_pages_and_wraps_at_the_edge(void **state)
{
    light_up();
    command("21 05 06 BB 17 0F");
    data("01 02");
    assert_hex(ram_at(11, 127, 1), "01");
    assert_hex(ram_at(11, 0, 1), "02");
}

static void page_mode_commands_do_nothing_in_the_other_modes(void **state)
{
    light_up();
    command("20 01 B3 12 04");
    assert_pointer(0, 0);
}

static void pages_12_to_15_take_bytes_and_drop_them(void **state)
{
    light_up();
    command("20 01 22 0B 0F");
    data("01 FF FF FF FF 02");
    assert_hex(ram_at(11, 0, 2), "01 02");
    assert_int_equal(driven_pads(), 2);
}

/* Solomon's note on the write direction: 64 rows of glass on COM16 to COM79. */
static void offset_and_scan_direction_follow_solomons_note(void **state)
{
    light_up();
    command("A8 3F C8 D3 10");
    assert_int_equal(row_on_com(79), 0);
    assert_int_equal(row_on_com(16), 63);
    assert_int_equal(row_on_com(80), VP_NOT_SCANNED);
    command("C0 D3 50");
    assert_int_equal(row_on_com(16), 0);
    assert_int_equal(row_on_com(79), 63);
    assert_int_equal(row_on_com(15), VP_NOT_SCANNED);
}

static void both_start_line_commands_wrap_at_96(void **state)
{
    light_up();
    command("7F");
    assert_int_equal(row_on_com(33), 0);
    command("A2 5F");
    assert_int_equal(row_on_com(0), 95);
    assert_int_equal(row_on_com(1), 0);
}

static void a_multiplex_out_of_range_is_ignored(void **state)
{
    light_up();
    command("A5 A8 1F A8 0E A8 60");
    assert_int_equal(driven_pads(), 32 * 128);
}

static void da_arranges_the_seg_pads_and_not_the_com_pads(void **state)
{
    light_up();
    command("03");
    data("02");
    assert_int_equal(level_at(1, 3), VP_FULL);
    command("DA 12");
    assert_int_equal(level_at(1, 65), VP_FULL);
    assert_int_equal(vp_chip_seg_on_pad(&chip, 65), 3);
    command("DA 32");
    assert_int_equal(level_at(1, 1), VP_FULL);
}

static void segment_remap_affects_later_data_only(void **state)
{
    light_up();
    data("01");
    command("A1");
    data("01");
    assert_int_equal(level_at(0, 0), VP_FULL);
    assert_int_equal(level_at(0, 126), VP_FULL);
}

static void a_locked_chip_ignores_commands_and_data(void **state)
{
    light_up();
    command("FD 16 A5");
    data("FF");
    command("FD 12");
    assert_int_equal(driven_pads(), 0);
    assert_pointer(0, 0);
}

static void light_rises_over_the_whole_range_of_contrast(void **state)
{
    light_up();
    command("81 4F");
    float rated = tone_of(VP_FULL);
    command("81 9F");
    float brighter = tone_of(VP_FULL);
    command("81 FF");
    assert_true(rated < brighter && brighter < tone_of(VP_FULL));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(com_page_mode_fills_the_pages_of_a_column_first),
        cmocka_unit_test(seg_page_mode_fills_the_columns_of_a_page_first),
        cmocka_unit_test(page_mode_has_twelve_pages_and_wraps_at_the_edge),
        cmocka_unit_test(page_mode_commands_do_nothing_in_the_other_modes),
        cmocka_unit_test(pages_12_to_15_take_bytes_and_drop_them),
        cmocka_unit_test(offset_and_scan_direction_follow_solomons_note),
        cmocka_unit_test(both_start_line_commands_wrap_at_96),
        cmocka_unit_test(a_multiplex_out_of_range_is_ignored),
        cmocka_unit_test(da_arranges_the_seg_pads_and_not_the_com_pads),
        cmocka_unit_test(segment_remap_affects_later_data_only),
        cmocka_unit_test(a_locked_chip_ignores_commands_and_data),
        cmocka_unit_test(light_rises_over_the_whole_range_of_contrast),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
