/* The SSD1325 (datasheet rev 2.3), where it differs from the SSD1327. */
#include "support/chip_rig.h"

static void a_rectangle_is_filled_or_only_outlined(void **state)
{
    power_on("SSD1325");
    command("24 01 02 03 04 5A");
    assert_hex(ram_at(3, 0, 5), "00 5A 5A 5A 00");
    command("23 00 24 01 02 03 04 77");
    assert_hex(ram_at(2, 0, 5), "00 77 77 77 00");
    assert_hex(ram_at(3, 0, 5), "00 77 5A 77 00");
    assert_hex(ram_at(5, 0, 5), "00 00 00 00 00");
    assert_int_equal(chip.ram.written[2 * 64 + 1], 0xFF);
}

static void a_rectangle_goes_through_the_column_remap_and_ignores_the_window(void **state)
{
    power_on("SSD1325");
    command("A0 01 15 10 11 24 00 00 01 01 12");
    assert_hex(ram_at(1, 61, 3), "00 12 12");
    assert_pointer(0, 0x10);
}

static void a_copy_may_overlap_wrap_and_invert(void **state)
{
    power_on("SSD1325");
    data("11 22 33");
    command("25 00 00 02 00 01 00");
    assert_hex(ram_at(0, 0, 4), "11 11 22 33");
    command("25 02 00 03 00 3F 01");
    assert_hex(ram_at(1, 63, 1), "22");
    assert_hex(ram_at(1, 0, 1), "00");
    command("23 12 25 02 00 03 00 3F 01");
    assert_hex(ram_at(1, 63, 1), "DD");
    assert_hex(ram_at(1, 0, 1), "CC");
}

static void scrolling_needs_the_wrap_bit(void **state)
{
    power_on("SSD1325");
    data("21");
    command("AF 26 02 50 00 2F");
    pass_frames(12);
    assert_hex(ram_at(0, 0, 3), "21 00 00");
    command("23 03 2F");
    pass_frames(12);
    assert_hex(ram_at(0, 0, 3), "00 00 21");
}

/* U8g2's two orientations of the Pictiva glass. */
static void the_com_remap_mirrors_over_all_80_lines(void **state)
{
    power_on("SSD1325");
    command("A8 3F A0 10 A2 40");
    assert_int_equal(row_on_com(63), 0);
    assert_int_equal(row_on_com(0), 63);
    command("A0 00 A2 50");
    assert_int_equal(row_on_com(0), 0);
    command("A0 40");
    assert_int_equal(row_on_com(40), 1);
}

static void the_grey_table_adds_up_its_3_bit_fields(void **state)
{
    power_on("SSD1325");
    command("AF");
    assert_near(tone_of(1) / tone_of(15), 1.0 / 29, 0.001);
    command("B2 51 B8 01 11 22 32 43 54 65 76");
    assert_near(tone_of(4) / tone_of(15), 8.0 / 66, 0.001);
}

static void contrast_has_7_bits_and_the_range_scales_it(void **state)
{
    power_on("SSD1325");
    command("AF 81 7F");
    float quarter = tone_of(15);
    command("86");
    assert_true(tone_of(15) > 2 * quarter);
    command("81 80");
    assert_true(tone_of(15) < quarter);
}

static void the_frame_rate_after_reset_is_106_hz(void **state)
{
    power_on("SSD1325");
    assert_near(frame_rate(), 106, 0.5);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_rectangle_is_filled_or_only_outlined),
        cmocka_unit_test(a_rectangle_goes_through_the_column_remap_and_ignores_the_window),
        cmocka_unit_test(a_copy_may_overlap_wrap_and_invert),
        cmocka_unit_test(scrolling_needs_the_wrap_bit),
        cmocka_unit_test(the_com_remap_mirrors_over_all_80_lines),
        cmocka_unit_test(the_grey_table_adds_up_its_3_bit_fields),
        cmocka_unit_test(contrast_has_7_bits_and_the_range_scales_it),
        cmocka_unit_test(the_frame_rate_after_reset_is_106_hz),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
