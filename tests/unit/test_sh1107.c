/* The SH1107 (datasheet V2.1). */
#include "support/chip_rig.h"

static void a_column_is_a_com_line_and_the_bits_run_along_the_seg_pads(void **state)
{
    power_on("SH1107");
    command("AF B9 12 05");
    data("01 80");
    assert_int_equal(level_at(37, 72), VP_FULL);
    assert_int_equal(level_at(38, 79), VP_FULL);
    assert_int_equal(driven_pads(), 2);
}

static void the_segment_remap_reverses_pages_and_bits(void **state)
{
    power_on("SH1107");
    command("AF A1 B1");
    data("01 00 00 00 00 00 00 00 00 04");
    assert_int_equal(level_at(0, 119), VP_FULL);
    assert_int_equal(level_at(9, 117), VP_FULL);
    assert_int_equal(driven_pads(), 2);
}

static void the_pointer_wraps_in_its_page_or_in_its_column(void **state)
{
    power_on("SH1107");
    command("B3 17 0F");
    data("01 02");
    assert_pointer(3, 1);
    command("21 BF");
    data("03 04");
    assert_pointer(1, 1);
    assert_hex(ram_at(15, 1, 1), "03");
    assert_hex(ram_at(0, 1, 1), "04");
}

/* The first is Adafruit's init for 64 x 128 glass, and the second is MicroPython's. */
static void both_scan_directions_reach_the_middle_64_pads(void **state)
{
    power_on("SH1107");
    command("A8 3F D3 60");
    assert_int_equal(row_on_com(31), VP_NOT_SCANNED);
    assert_int_equal(row_on_com(32), 0);
    command("C8 D3 20");
    assert_int_equal(row_on_com(32), 63);
    assert_int_equal(row_on_com(95), 0);
}

static void the_start_line_is_dc_and_not_40_to_7f(void **state)
{
    power_on("SH1107");
    command("45");
    assert_int_equal(row_on_com(0), 0);
    command("DC 60");
    assert_int_equal(row_on_com(0), 96);
}

static void read_modify_write_restores_the_page_in_vertical_mode(void **state)
{
    power_on("SH1107");
    command("21 B2 E0");
    data("01 02");
    command("EE");
    assert_pointer(2, 0);
}

static void status_and_frame_rate_are_the_datasheets(void **state)
{
    power_on("SH1107");
    assert_int_equal(vp_chip_read(&chip, VP_COMMAND), 0x47);
    command("AD 8A AF");
    assert_int_equal(vp_chip_read(&chip, VP_COMMAND), 0x07);
    assert_int_equal(vp_chip_darkness(&chip), VP_SHOWING);
    assert_near(frame_rate(), 104, 0.5);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_column_is_a_com_line_and_the_bits_run_along_the_seg_pads),
        cmocka_unit_test(the_segment_remap_reverses_pages_and_bits),
        cmocka_unit_test(the_pointer_wraps_in_its_page_or_in_its_column),
        cmocka_unit_test(both_scan_directions_reach_the_middle_64_pads),
        cmocka_unit_test(the_start_line_is_dc_and_not_40_to_7f),
        cmocka_unit_test(read_modify_write_restores_the_page_in_vertical_mode),
        cmocka_unit_test(status_and_frame_rate_are_the_datasheets),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
