/* The touch side of the SSD7317, against the traffic of the vendor's driver. */
#include "support/chip_rig.h"

#include "bus/script.h"
#include "controllers/touch_text.h"

#include <string.h>

#define MAIN VP_TOUCH_MAIN
#define LOADER VP_TOUCH_LOADER
#define FRAME (9800 * VP_US)

static char listed[256]; /* how the last transfer is listed */

static vp_touch_clock touch_clock(void)
{
    return (vp_touch_clock){chip.now, vp_chip_frame_period(&chip), vp_chip_next_fr(&chip, true)};
}

static void tell(vp_touch_port port, const char *hex)
{
    uint8_t bytes[32];
    size_t count = vp_bytes_of_hex(hex, bytes, sizeof bytes);
    vp_touch_clock clock = touch_clock();
    vp_touch_describe_write(&chip.touch, port, bytes, count, listed, sizeof listed);
    vp_touch_start(&chip.touch, port);
    for (size_t i = 0; i < count; i++)
        vp_touch_write(&chip.touch, &clock, bytes[i]);
}

static vp_label ask(vp_touch_port port, const char *address, size_t count)
{
    static vp_touch before;
    uint8_t bytes[16] = {0};
    tell(port, address);
    before = chip.touch;
    vp_touch_clock clock = touch_clock();
    vp_touch_start(&chip.touch, port);
    for (size_t i = 0; i < count; i++)
        bytes[i] = vp_touch_read(&chip.touch, &clock);
    vp_touch_describe_read(&before, port, bytes, count, listed, sizeof listed);
    return vp_hex(bytes, count);
}

static vp_label status(void)
{
    return ask(MAIN, "F0 0A", 2);
}

static vp_label report(void)
{
    return ask(MAIN, "F1 0A", 6);
}

static bool irq_is_low(void)
{
    return !vp_touch_irq(&chip.touch, chip.now);
}

static vp_touch_fate touch(const char *gesture)
{
    vp_label line = vp_label_of("touch %s", gesture);
    vp_event event;
    vp_error error;
    assert_true(vp_script_parse(line.text, &event, &error));
    vp_touch_clock clock = touch_clock();
    return vp_touch_sense(&chip.touch, &clock, event.gesture);
}

static void start_loader(void)
{
    power_on("SSD7317");
    command("D5 C0 AF");
}

static void start_cpu(void)
{
    tell(MAIN, "00 00");
    tell(LOADER, "00 83 00 00");
    tell(LOADER, "00 80 03 00");
    tell(LOADER, "00 80 00 00");
}

static void boot(void)
{
    start_loader();
    start_cpu();
    pass(10 * FRAME);
    tell(MAIN, "43 00 00 00");
}

static void command_35_chooses_the_two_addresses(void **state)
{
    start_loader();
    assert_int_equal(vp_touch_port_of(0x53, chip.reg[VP_REG_TOUCH_ADDRESS]), MAIN);
    assert_int_equal(vp_touch_port_of(0x57, chip.reg[VP_REG_TOUCH_ADDRESS]), LOADER);
    command("35 0B");
    assert_int_equal(vp_touch_port_of(0x53, chip.reg[VP_REG_TOUCH_ADDRESS]), VP_TOUCH_NOBODY);
    assert_int_equal(vp_touch_port_of(0x5B, chip.reg[VP_REG_TOUCH_ADDRESS]), MAIN);
    assert_int_equal(vp_touch_port_of(0x5F, chip.reg[VP_REG_TOUCH_ADDRESS]), LOADER);
}

static void tres_returns_to_the_loader_and_irq_falls_20_ms_later(void **state)
{
    boot();
    vp_touch_set_tres(&chip.touch, false, chip.now);
    pass(VP_SECOND);
    assert_false(irq_is_low());
    vp_touch_set_tres(&chip.touch, true, chip.now);
    pass(19 * VP_MS);
    assert_false(irq_is_low());
    pass(VP_MS);
    assert_true(irq_is_low());
    assert_hex(status(), "F0 CA");
    assert_int_equal(touch("tap 1"), VP_TOUCH_NOT_RUNNING);
}

static void the_display_reset_returns_to_the_loader_too(void **state)
{
    boot();
    assert_hex(status(), "00 00");
    vp_chip_reset(&chip);
    assert_hex(status(), "F0 CA");
}

static vp_label checksum(const char *length_and_trigger)
{
    tell(MAIN, "00 00");
    tell(LOADER, vp_label_of("00 81 %s", length_and_trigger).text);
    assert_hex(status(), "F0 CA");
    return ask(LOADER, "00 81", 2);
}

/* The check value of CRC-16/UMTS, for the digits 1 to 9, is FEE8. */
static void each_bank_is_summed_over_the_length_asked_for(void **state)
{
    static const char *const banks[][2] = {
        {"01 00", "09 00 03"}, {"02 00", "09 00 05"}, {"03 00", "09 00 09"}};
    start_loader();
    for (size_t i = 0; i < VP_COUNT(banks); i++) {
        assert_hex(checksum(banks[i][1]), "00 00");
        tell(MAIN, banks[i][0]);
        tell(LOADER, "00 05 36 37 38 39 FF");
        tell(LOADER, "00 00 31 32 33 34 35");
        assert_hex(checksum(banks[i][1]), "E8 FE");
        assert_string_equal(listed, "Touch loader: checksum FEE8");
    }
}

/* Zeros in front leave this CRC as it is, so the digits can stand at the end of the bank. */
static void a_corrupt_upload_gives_another_checksum(void **state)
{
    start_loader();
    tell(MAIN, "01 00");
    tell(LOADER, "2F F7 31 32 33 34 35 36 37 38 39 AA");
    assert_hex(checksum("00 30 03"), "E8 FE");
    assert_hex(checksum("00 08 05"), "00 00"); /* the byte too many has not reached DM */
    tell(MAIN, "01 00");
    tell(LOADER, "02 00 01");
    assert_string_not_equal(checksum("00 30 03").text, "E8 FE");
}

/* Crystalfontz waits for high, then low; the vendor allows 5 ms. */
static void starting_the_cpu_releases_irq_until_the_firmware_is_ready(void **state)
{
    start_loader();
    pass(100 * VP_MS);
    tell(LOADER, "00 80 00 00");
    assert_hex(status(), "F0 CA");
    start_cpu();
    assert_string_equal(listed, "Touch loader: CPU control 00: the CPU starts");
    assert_false(irq_is_low());
    pass(5 * VP_MS - 1);
    assert_true(irq_is_low());
    assert_hex(status(), "00 80");
    tell(MAIN, "43 00 00 00");
    assert_false(irq_is_low());
    assert_hex(status(), "00 00");
    assert_hex(report(), "00 00 00 00 00 00");
}

/* The four slides are reports from real hardware. */
static void every_gesture_has_its_report(void **state)
{
    static const char *const gestures[][3] = {
        {"tap 1", "F6 01 01 00 00 00", "tap on key 1"},
        {"long 2", "F6 02 02 00 00 00", "long tap on key 2"},
        {"double 4", "F6 03 04 00 00 00", "double tap on key 4"},
        {"slide 4 2", "F6 04 02 CA 00 00", "slide up from key 4 to key 2"},
        {"slide 1 4", "F6 04 01 9C 00 00", "slide down from key 1 to key 4"},
        {"slide 3 right", "F6 04 01 B3 00 01", "slide to the right on key 3"},
        {"slide 3 left", "F6 04 02 BB 00 01", "slide to the left on key 3"},
        {"tap outside 1", "F6 01 01 00 00 02", "tap on outside key 1"},
        {"long outside 4", "F6 02 04 00 00 02", "long tap on outside key 4"},
        {"palm down", "F6 40 01 00 00 00", "palm arrives"},
        {"palm up", "F6 40 00 00 00 00", "palm leaves"},
        {"error", "F6 FF 00 00 00 00", "error"},
    };
    boot();
    for (size_t i = 0; i < VP_COUNT(gestures); i++) {
        assert_int_equal(touch(gestures[i][0]), VP_TOUCH_QUEUED);
        pass(2 * FRAME);
        assert_true(irq_is_low());
        assert_hex(status(), "06 10");
        assert_hex(report(), gestures[i][1]);
        assert_string_equal(listed, vp_label_of("Touch report: %s", gestures[i][2]).text);
        tell(MAIN, "43 00 00 00");
    }
}

/* From the vendor's logic analyzer picture. */
static void irq_falls_4_6_ms_after_fr_and_rises_at_the_report_address(void **state)
{
    boot();
    pass(vp_chip_next_fr(&chip, true) - chip.now);
    touch("tap 1");
    pass(4600 * VP_US - 1);
    assert_false(irq_is_low());
    pass(1);
    status();
    assert_true(irq_is_low());
    tell(MAIN, "F1 0A");
    assert_false(irq_is_low());
}

static void collect_three_taps(size_t report_size, const char *clear)
{
    boot();
    for (int key = 1; key <= 3; key++)
        touch(vp_label_of("tap %d", key).text);
    for (int key = 1; key <= 3; key++) {
        pass(FRAME + 1);
        assert_true(irq_is_low());
        assert_hex(status(), "06 10");
        assert_memory_equal(ask(MAIN, "F1 0A", report_size).text,
                            vp_label_of("F6 01 %02X", key).text, 8);
        tell(MAIN, clear);
        pass(FRAME - 1);
        assert_false(irq_is_low());
    }
    assert_hex(status(), "00 00");
}

static void queued_reports_get_an_edge_each_a_frame_apart(void **state)
{
    collect_three_taps(6, "43 00 00 00"); /* the vendor's driver */
    collect_three_taps(6, "");            /* Crystalfontz never clears */
    collect_three_taps(3, "");
}

static void clearing_drops_an_unread_report_and_never_the_next(void **state)
{
    boot();
    touch("tap 1");
    touch("tap 2");
    touch("tap 3");
    pass(FRAME);
    tell(MAIN, "43 00 00 00");
    pass(2 * FRAME);
    assert_hex(report(), "F6 01 02 00 00 00");
    pass(5 * FRAME); /* a slow driver */
    tell(MAIN, "43 00 00 00");
    pass(2 * FRAME);
    assert_true(irq_is_low());
    assert_hex(report(), "F6 01 03 00 00 00");
}

static void a_full_queue_refuses_more(void **state)
{
    boot();
    for (int i = 0; i < VP_TOUCH_QUEUE; i++)
        assert_int_equal(touch("tap 1"), VP_TOUCH_QUEUED);
    assert_int_equal(touch("tap 1"), VP_TOUCH_FULL);
}

static void registers_keep_their_values_and_enables_filter_gestures(void **state)
{
    boot();
    tell(MAIN, "5F 00 2C 01");
    assert_string_equal(listed, "Touch: touch threshold (005F) = 012C");
    assert_hex(ask(MAIN, "5F 00", 2), "2C 01");
    tell(MAIN, "5D 00 05 00");
    assert_int_equal(touch("long 1"), VP_TOUCH_FILTERED);
    assert_int_equal(touch("slide 1 2"), VP_TOUCH_FILTERED);
    assert_int_equal(touch("tap outside 1"), VP_TOUCH_FILTERED);
    assert_int_equal(touch("tap 1"), VP_TOUCH_QUEUED);
    assert_int_equal(touch("double 1"), VP_TOUCH_QUEUED);
}

static void low_power_mode_reports_taps_without_a_key_until_display_on(void **state)
{
    static const char *const before_display_off[] = {"37 00 01 00", ""};
    for (size_t i = 0; i < VP_COUNT(before_display_off); i++) {
        boot();
        tell(MAIN, before_display_off[i]);
        command("AE");
        assert_int_equal(touch("slide 1 4"), VP_TOUCH_FILTERED);
        assert_int_equal(touch("palm down"), VP_TOUCH_FILTERED);
        touch("double 3");
        pass(50 * VP_MS);
        assert_true(irq_is_low());
        assert_hex(report(), "F6 03 00 00 00 00");
        command("AF");
        touch("double 3");
        pass(2 * FRAME);
        assert_hex(report(), "F6 03 03 00 00 00");
    }
}

/* Crystalfontz's driver reads a status and a report after boot, and never writes 0043. */
static void reading_a_report_also_ends_the_boot(void **state)
{
    start_loader();
    start_cpu();
    pass(FRAME);
    touch("tap 2");
    assert_hex(report(), "00 00 00 00 00 00");
    assert_false(irq_is_low());
    pass(2 * FRAME);
    assert_hex(report(), "F6 01 02 00 00 00");
}

static void the_loader_reads_a_bank_back_and_has_no_registers_yet(void **state)
{
    start_loader();
    tell(MAIN, "02 00");
    tell(LOADER, "07 FE 11 22");
    assert_string_equal(listed, "Touch loader: 2 bytes to DM at offset 2046");
    assert_hex(ask(LOADER, "07 FE", 3), "11 22 00");
    tell(MAIN, "5F 00 2C 01");
    assert_hex(ask(MAIN, "5F 00", 2), "00 00");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(command_35_chooses_the_two_addresses),
        cmocka_unit_test(tres_returns_to_the_loader_and_irq_falls_20_ms_later),
        cmocka_unit_test(the_display_reset_returns_to_the_loader_too),
        cmocka_unit_test(each_bank_is_summed_over_the_length_asked_for),
        cmocka_unit_test(a_corrupt_upload_gives_another_checksum),
        cmocka_unit_test(starting_the_cpu_releases_irq_until_the_firmware_is_ready),
        cmocka_unit_test(every_gesture_has_its_report),
        cmocka_unit_test(irq_falls_4_6_ms_after_fr_and_rises_at_the_report_address),
        cmocka_unit_test(queued_reports_get_an_edge_each_a_frame_apart),
        cmocka_unit_test(clearing_drops_an_unread_report_and_never_the_next),
        cmocka_unit_test(a_full_queue_refuses_more),
        cmocka_unit_test(registers_keep_their_values_and_enables_filter_gestures),
        cmocka_unit_test(low_power_mode_reports_taps_without_a_key_until_display_on),
        cmocka_unit_test(reading_a_report_also_ends_the_boot),
        cmocka_unit_test(the_loader_reads_a_bank_back_and_has_no_registers_yet),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
