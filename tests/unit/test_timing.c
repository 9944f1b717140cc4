/* Frame rates, fading, the FR output, and the picture as the scan finds it. */
#include "support/chip_rig.h"

#include <string.h>

static vp_scan scan;

static void frame_rates_follow_the_registers(void **state)
{
    static const struct {
        const char *controller, *setup;
        double hertz;
    } rates[] = {
        {"SSD1306", "", 370e3 / (54 * 64)},
        {"SSD1306", "D5 F1 D9 F1 A8 1F", 535e3 / (2 * 66 * 32)},
        {"SH1106", "", 360e3 / (54 * 64)},
        {"SH1106", "D5 F0", 1.5 * 360e3 / (54 * 64)},
        {"SSD1327", "", 595e3 / (41 * 128)},
        {"SSD1327", "B3 01 B1 51 A8 5F", 595e3 / (2 * 36 * 96)},
        {"SSD1327", "B8 01 02 03 04 05 06 07 08 09 0A 0B 0C 0D 0E 3F", 595e3 / (76 * 128)},
        {"ST7528", "", 77},
        {"ST7528", "38 14", 51},
        {"ST7528", "38 F4 48 40", 123},
        {"SSD7317", "D5 C0", 1000 / 9.8},
        {"SSD7317", "D5 C1", 1000 / 19.6},
    };
    for (size_t i = 0; i < VP_COUNT(rates); i++) {
        power_on(rates[i].controller);
        command(rates[i].setup);
        assert_near(frame_rate(), rates[i].hertz, 0.01);
    }
    command("D5 F0");
    assert_near(frame_rate(), 160, 5); /* the SSD7317 vendor's note */
}

static void fade_out_dims_in_steps_and_stays_dark(void **state)
{
    power_on("SSD1306");
    data("01");
    command("8D 14 AF");
    pass_frames(1000);
    command("23 21");
    float full = tone_of(VP_FULL);
    assert_int_equal(vp_chip_next_animation(&chip), 1016 * vp_chip_frame_period(&chip));
    pass_frames(15);
    assert_near(tone_of(VP_FULL), full, 0);
    pass_frames(1);
    assert_true(tone_of(VP_FULL) < full);
    pass(3600 * VP_SECOND);
    assert_int_equal(vp_chip_darkness(&chip), VP_DARK_FADED);
    assert_int_equal(vp_chip_next_animation(&chip), VP_NEVER);
    command("23 00");
    assert_near(tone_of(VP_FULL), full, 0);
    assert_int_equal(driven_pads(), 1);
}

static void blink_goes_down_and_up_without_end(void **state)
{
    power_on("SSD1306");
    command("8D 14 AF 23 30");
    float full = tone_of(VP_FULL);
    pass_frames(8 * 16);
    assert_near(tone_of(VP_FULL), 0, 0);
    pass_frames(8);
    assert_true(tone_of(VP_FULL) > 0);
    pass_frames(8 * 15 + 8 * 32 * 1000000);
    assert_near(tone_of(VP_FULL), full, 0);
}

/* The vendor's settings: a column is a line of the picture, and scan step i is pixel i of it. */
static void start_ssd7317(void)
{
    power_on("SSD7317");
    command("D5 C0 20 01 DA 02 AF");
    memset(&scan, 0, sizeof scan);
}

/* Measured on the vendor's board: low for 7.4 ms, high for 2.4 ms. */
static void fr_is_high_during_blanking(void **state)
{
    start_ssd7317();
    assert_int_equal(vp_chip_next_fr(&chip, true), 7400 * VP_US);
    pass(7400 * VP_US - 1);
    assert_false(vp_chip_fr(&chip));
    pass(1);
    assert_true(vp_chip_fr(&chip));
    assert_int_equal(vp_chip_next_fr(&chip, false), 9800 * VP_US);
    assert_int_equal(vp_chip_next_fr(&chip, true), 17200 * VP_US);
    pass(9800 * VP_US * 1000000);
    assert_true(vp_chip_fr(&chip));
    command("AE");
    assert_false(vp_chip_fr(&chip));
    assert_int_equal(vp_chip_next_fr(&chip, true), VP_NEVER);
}

static void other_chips_have_no_fr(void **state)
{
    power_on("SSD1306");
    command("AF");
    assert_int_equal(vp_chip_next_fr(&chip, true), VP_NEVER);
}

static void follow(vp_time after, bool level)
{
    pass(after);
    vp_chip_follow_fr(&chip, level);
}

/* The vendor's other capture: low for 8.2 ms, high for 2.66 ms. */
static void a_captured_fr_gives_the_phase_and_the_pace(void **state)
{
    start_ssd7317();
    follow(3 * VP_MS, true);
    assert_true(vp_chip_fr(&chip));
    for (int frame = 0; frame < 3; frame++) {
        follow(2660 * VP_US, false);
        assert_false(vp_chip_fr(&chip));
        follow(8200 * VP_US, true);
    }
    assert_int_equal(chip.frames, 3);
    assert_int_equal(vp_chip_next_fr(&chip, false), chip.now + 2660 * VP_US);
    assert_int_equal(vp_chip_next_fr(&chip, true), chip.now + 10860 * VP_US);
}

static void scan_for(vp_time time)
{
    vp_scan_advance(&scan, &chip, chip.now + time);
}

/* A white frame at the vendor's 1.25 us a byte. */
static void send_white_frame(void)
{
    for (int line = 0; line < 128; line++) {
        scan_for(15 * VP_US);
        data_run(0xFF, 12);
    }
}

/* How many scan steps show a SEG lit, if the scan in progress runs to its end. */
static int lit_as_scanned(int seg)
{
    static vp_pads pads;
    vp_scan_picture(&scan, &chip, &pads);
    int count = 0;
    for (int com = 0; com < 96; com++)
        count += pads.level[com][seg] != 0;
    return count;
}

static void an_update_in_mid_scan_tears_for_one_frame(void **state)
{
    start_ssd7317();
    scan_for(3700 * VP_US);
    send_white_frame();
    /* The first line arrives at 3.715 of 7.4 ms, in step 48; the last at 5.62 ms, in step 72. */
    assert_int_equal(lit_as_scanned(0), 96 - 49);
    assert_int_equal(lit_as_scanned(127), 96 - 73);
    assert_int_equal(driven_pads(), 96 * 128);
    scan_for(9800 * VP_US);
    assert_int_equal(lit_as_scanned(0), 96);
    assert_int_equal(lit_as_scanned(127), 96);
}

static void the_same_update_at_the_fr_edge_is_clean(void **state)
{
    start_ssd7317();
    scan_for(vp_chip_next_fr(&chip, true));
    send_white_frame();
    assert_int_equal(lit_as_scanned(0) + lit_as_scanned(127), 0);
    scan_for(vp_chip_next_fr(&chip, false) - chip.now);
    assert_int_equal(lit_as_scanned(0) + lit_as_scanned(127), 2 * 96);
}

static void an_update_at_a_captured_fr_edge_is_clean_too(void **state)
{
    start_ssd7317();
    scan_for(3 * VP_MS);
    vp_chip_follow_fr(&chip, true);
    scan_for(0);
    data_run(0xFF, 12);
    assert_int_equal(lit_as_scanned(0), 0);
}

static void scrolling_does_not_tear(void **state)
{
    start_ssd7317();
    data_run(0xFF, 12);
    scan_for(3 * VP_MS);
    command("26 00 00 07 0B 00 00 7F 2F");
    for (int i = 0; i < 200; i++)
        scan_for(100 * VP_US);
    assert_int_equal(lit_as_scanned(0), 0);
    assert_int_equal(lit_as_scanned(1), 96);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(frame_rates_follow_the_registers),
        cmocka_unit_test(fade_out_dims_in_steps_and_stays_dark),
        cmocka_unit_test(blink_goes_down_and_up_without_end),
        cmocka_unit_test(fr_is_high_during_blanking),
        cmocka_unit_test(other_chips_have_no_fr),
        cmocka_unit_test(a_captured_fr_gives_the_phase_and_the_pace),
        cmocka_unit_test(an_update_in_mid_scan_tears_for_one_frame),
        cmocka_unit_test(the_same_update_at_the_fr_edge_is_clean),
        cmocka_unit_test(an_update_at_a_captured_fr_edge_is_clean_too),
        cmocka_unit_test(scrolling_does_not_tear),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
