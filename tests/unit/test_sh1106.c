/* The SH1106 (datasheet V2.3), where it differs from the SSD1306. */
#include "support/chip_rig.h"

static void ram_has_132_columns_and_the_remap_spans_them_all(void **state)
{
    power_on("SH1106");
    command("18 03");
    data("01");
    assert_hex(ram_at(0, 131, 1), "01");
    command("A1 10 02");
    data("02 03");
    assert_hex(ram_at(0, 128, 4), "03 02 00 01");
}

static void the_page_never_advances_by_itself(void **state)
{
    power_on("SH1106");
    command("B4");
    data_run(0xFF, 133);
    assert_pointer(4, 1);
    assert_hex(ram_at(5, 0, 1), "00");
}

static void bytes_beyond_the_last_column_are_lost(void **state)
{
    power_on("SH1106");
    command("1F 0E");
    data("01 02 03");
    command("AF");
    assert_hex(ram_at(0, 0, 2), "03 00");
    assert_int_equal(driven_pads(), 2);
}

static void the_converter_is_on_after_reset(void **state)
{
    power_on("SH1106");
    command("AF");
    assert_int_equal(vp_chip_darkness(&chip), VP_SHOWING);
    command("AD 8A");
    assert_int_equal(vp_chip_darkness(&chip), VP_DARK_NO_SUPPLY);
    command("AD 8B");
    assert_int_equal(vp_chip_darkness(&chip), VP_SHOWING);
    command("AD 30"); /* MicroPython's SSD1306 init */
    assert_int_equal(vp_chip_darkness(&chip), VP_DARK_NO_SUPPLY);
}

static void arguments_of_ssd1306_commands_run_as_commands(void **state)
{
    power_on("SH1106");
    command("05 8D 14");
    assert_pointer(0, 0x45);
    command("20 00");
    assert_pointer(0, 0x40);
    command("21 00 7F");
    assert_int_equal(row_on_com(0), 63);
}

static void scan_direction_is_bit_3_of_c0_to_cf(void **state)
{
    power_on("SH1106");
    command("CB");
    assert_int_equal(row_on_com(0), 63);
    command("C7");
    assert_int_equal(row_on_com(0), 0);
}

static void com_pads_have_no_left_right_swap(void **state)
{
    power_on("SH1106");
    assert_int_equal(row_on_com(32), 1);
    command("DA 22");
    assert_int_equal(row_on_com(32), 32);
}

static void a_single_row_may_be_scanned(void **state)
{
    power_on("SH1106");
    command("A8 00 A7 A5 AF"); /* and all-on wins over reverse */
    assert_int_equal(driven_pads(), 132);
}

static void status_has_bit_3_set(void **state)
{
    power_on_strapped("SH1106", (vp_straps){.status_id = 6});
    assert_int_equal(vp_chip_read(&chip, VP_COMMAND), 0x48);
    command("AF");
    assert_int_equal(vp_chip_read(&chip, VP_COMMAND), 0x08);
}

static void read_modify_write_advances_on_writes_only_and_returns(void **state)
{
    power_on("SH1106");
    data("11 22 33");
    command("01 E0");
    read_data(1);
    assert_hex(read_data(1), "22");
    data("A2");
    read_data(1);
    assert_hex(read_data(1), "33");
    data("A3");
    command("EE");
    assert_pointer(0, 1);
    assert_hex(ram_at(0, 0, 3), "11 A2 A3");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(ram_has_132_columns_and_the_remap_spans_them_all),
        cmocka_unit_test(the_page_never_advances_by_itself),
        cmocka_unit_test(bytes_beyond_the_last_column_are_lost),
        cmocka_unit_test(the_converter_is_on_after_reset),
        cmocka_unit_test(arguments_of_ssd1306_commands_run_as_commands),
        cmocka_unit_test(scan_direction_is_bit_3_of_c0_to_cf),
        cmocka_unit_test(com_pads_have_no_left_right_swap),
        cmocka_unit_test(a_single_row_may_be_scanned),
        cmocka_unit_test(status_has_bit_3_set),
        cmocka_unit_test(read_modify_write_advances_on_writes_only_and_returns),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
