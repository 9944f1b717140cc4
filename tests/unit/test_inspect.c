/* The history behind the window: seeking, stepping, and the questions that it answers. */
#include "support/unit.h"

#include "base/memory.h"
#include "vpanel_inspect.h"

#include <stdlib.h>
#include <string.h>

#define SSD1306_INIT "cmd 8D 14 A1 C8 20 00 81 FF AF"

enum { PLENTY = 64 << 20 };

static vp_session *session;
static vp_inspector *inspector;

static int tear_down(void **state)
{
    vp_inspector_free(inspector);
    vp_close(session);
    inspector = NULL;
    session = NULL;
    return 0;
}

static void open_panel(const char *panel, size_t memory)
{
    tear_down(NULL);
    session = vp_open(panel, &(vp_error){0});
    inspector = vp_inspect(session, memory);
}

/* Lines of the script language, with semicolons between them. */
static void play_to(vp_session *to, const char *lines)
{
    char *copy = vp_copy_text(lines), *rest = copy;
    while (rest)
        assert_true(vp_send(to, strsep(&rest, ";"), &(vp_error){0}));
    free(copy);
}

static void play(const char *lines)
{
    play_to(session, lines);
}

static void fill(vp_session *to, uint8_t byte, size_t count)
{
    uint8_t bytes[8192];
    vp_write_data(to, memset(bytes, byte, count), count);
}

/* Enough to open several new chunks, and to change nothing. */
static void send_nops(int count)
{
    while (count--)
        play("cmd E3");
}

static vp_overview overview(void)
{
    vp_overview all;
    vp_inspect_overview(inspector, &all);
    return all;
}

static vp_state state_now(void)
{
    vp_state state;
    vp_inspect_state(inspector, &state);
    return state;
}

static uint64_t go_to_end(void)
{
    vp_inspect_seek(inspector, overview().last);
    return state_now().point.step;
}

static void assert_glass_is_that_of(vp_session *other)
{
    vp_image shown = vp_inspect_glass(inspector, VP_SIGHT_SETTLED, 1, 0);
    vp_image wanted = vp_draw(other, VP_LOOK_GLASS, 1);
    assert_int_equal(
        memcmp(shown.pixels, wanted.pixels, 3 * (size_t)(wanted.width * wanted.height)), 0);
    vp_image_free(&shown);
    vp_image_free(&wanted);
}

static int green_at(vp_sight sight, int x, int y)
{
    vp_image image = vp_inspect_glass(inspector, sight, 1, 0);
    int green = image.pixels[3 * (y * image.width + x) + 1];
    vp_image_free(&image);
    return green;
}

static vp_pixel pixel_at(int x, int y)
{
    vp_pixel pixel;
    assert_true(vp_inspect_glass_pixel(inspector, x, y, &pixel));
    return pixel;
}

static vp_register register_named(const char *name)
{
    vp_register list[VP_INSPECT_REGISTERS];
    for (int i = vp_inspect_registers(inspector, list); i--;)
        if (strcmp(list[i].name, name) == 0)
            return list[i];
    fail_msg("no register is named %s", name);
    return list[0];
}

/* I2C transfers of pixels, and of commands that move them, cut off after `steps` bytes. */
static void send_random(vp_session *to, uint64_t steps)
{
    static const uint8_t commands[] = {0xA0, 0xA1, 0xC0, 0xC8, 0xA6, 0xA7, 0xB3, 0x05, 0x12, 0x47};
    uint64_t seed = 8;
    play_to(to, "i2c 3C 00 8D 14 AF");
    for (steps -= 4; steps;) {
        bool is_data = random_below(&seed, 2);
        uint8_t bytes[64] = {is_data ? 0x40 : 0x00};
        size_t count = 1 + random_below(&seed, is_data ? sizeof bytes : 4);
        for (size_t i = 1; i < count; i++)
            bytes[i] = is_data ? (uint8_t)random_below(&seed, 256)
                               : commands[random_below(&seed, sizeof commands)];
        vp_i2c_write(to, 0x3C, bytes, VP_MIN(count, steps));
        steps -= VP_MIN(count, steps);
    }
}

static void any_seek_shows_what_a_session_stopped_there_shows(void **state)
{
    enum { STEPS = 150000 };
    uint64_t seed = 1;
    open_panel("ssd1306-128x64", PLENTY);
    send_random(session, STEPS);
    assert_int_equal(overview().last.step, STEPS);
    for (int i = 0; i < 20; i++) {
        uint64_t step = 4 + random_below(&seed, STEPS - 4);
        vp_session *stopped = vp_open("ssd1306-128x64", &(vp_error){0});
        send_random(stopped, step);
        vp_inspect_seek(inspector, (vp_point){step});
        assert_glass_is_that_of(stopped);
        assert_int_equal(vp_inspect_at_time(inspector, state_now().point.time).step, step);
        vp_close(stopped);
    }
}

static void steps_go_by_byte_transfer_and_frame_both_ways(void **state)
{
    static const struct {
        vp_stride stride;
        bool forwards;
        uint64_t step, frame;
    } moves[] = {{VP_BY_BYTE, false, 0, 0},        {VP_BY_TRANSFER, true, 9, 0},
                 {VP_BY_BYTE, true, 10, 0},        {VP_BY_FRAME, true, 1033, 1},
                 {VP_BY_TRANSFER, true, 1545, 1},  {VP_BY_FRAME, true, 2057, 2},
                 {VP_BY_FRAME, true, 3081, 3},     {VP_BY_BYTE, true, 3081, 3},
                 {VP_BY_FRAME, false, 2057, 2},    {VP_BY_BYTE, false, 2056, 1},
                 {VP_BY_TRANSFER, false, 1545, 1}, {VP_BY_FRAME, false, 1033, 1},
                 {VP_BY_FRAME, false, 0, 0}};
    open_panel("ssd1306-128x64", PLENTY);
    play(SSD1306_INIT);
    for (int half = 0; half < 6; half++) /* no pause and no command between the frames */
        fill(session, (uint8_t)half, 512);
    vp_finish(session, &(vp_error){0});
    for (size_t i = 0; i < VP_COUNT(moves); i++) {
        vp_inspect_move(inspector, moves[i].stride, moves[i].forwards);
        assert_int_equal(state_now().point.step, moves[i].step);
        assert_int_equal(state_now().frame, moves[i].frame);
    }
}

/* 1024 bytes at 1 MHz take 8.192 ms. */
static void rates_follow_from_the_bus_clock(void **state)
{
    open_panel("ssd1306-128x64", PLENTY);
    play("clock spi 1MHz;" SSD1306_INIT);
    for (int frame = 0; frame < 50; frame++) {
        fill(session, (uint8_t)frame, 1024);
        play("wait 31808us");
    }
    go_to_end();
    assert_float_equal(state_now().frames_per_second, 25, 0.01);
    assert_float_equal(state_now().bus_load, 0.2048, 0.001);
}

static void the_oldest_traffic_is_forgotten_at_the_limit(void **state)
{
    open_panel("ssd1306-128x64", 1 << 20);
    play(SSD1306_INIT ";data 01;cmd 22 01 07");
    for (int frame = 0; frame < 5000; frame++)
        fill(session, (uint8_t)frame, 896);
    uint64_t end = go_to_end();
    assert_true(overview().has_forgotten);
    assert_in_range(end - overview().first.step, 1 << 19, 3 << 19);
    assert_glass_is_that_of(session);
    assert_int_equal(state_now().frame, vp_frame_count(session));
    assert_int_equal(pixel_at(0, 0).story, VP_PIXEL_FORGOTTEN);
    vp_inspect_seek(inspector, (vp_point){0});
    assert_int_equal(state_now().point.step, overview().first.step);
}

static void the_listing_runs_on_across_chunks(void **state)
{
    enum { ROWS = 5001 };
    vp_traffic_row *rows = vp_alloc((ROWS + 1) * sizeof *rows);
    open_panel("ssd1306-128x64", PLENTY);
    send_nops(ROWS - 2);
    play("cmd A8;cmd 1F;data 01 02;data 03");
    assert_int_equal(vp_inspect_traffic(inspector, 3000, -10, rows, ROWS + 1), ROWS);
    for (int i = 0; i < ROWS - 2; i++)
        assert_int_equal(rows[i].end.step, i + 1);
    assert_string_equal(rows[ROWS - 2].text, "Set Multiplex Ratio: rows 32");
    assert_string_equal(rows[ROWS - 1].bytes, "01 02 03");
    assert_int_equal(vp_inspect_traffic(inspector, ROWS + 1, -1, rows, 1), 1);
    assert_string_equal(rows[0].bytes, "A8 1F");
    free(rows);
}

static void a_pixel_names_its_address_pads_and_byte_in_each_layout(void **state)
{
    static const struct {
        const char *panel, *traffic;
        int x, y, seg, com;
        const char *address;
        uint64_t step;
    } cases[] = {
        /* Upright, the SSD1306's column 0 is SEG127, and its odd rows are on the lower COM pads. */
        {"ssd1306-128x64", "cmd A1 C8 B2 04 11;data 00 08 00", 21, 19, 106, 22,
         "page 2, column 21, bit 3", 7},
        {"ssd1327-128x96", "cmd A0 51 15 03 3F 75 00 7F;data 00 0F 00", 9, 0, 118, 127,
         "row 0, column 4, bits 3-0", 10},
        {"st7528-128x128", "cmd C8 B1 10 05;data 04 04 04 04 00", 5, 10, 5, 117,
         "page 1, column 5, bit 2 of 4 bytes", 8},
    };
    for (size_t i = 0; i < VP_COUNT(cases); i++) {
        open_panel(cases[i].panel, PLENTY);
        play(cases[i].traffic);
        send_nops(5000);
        go_to_end();
        vp_pixel pixel = pixel_at(cases[i].x, cases[i].y), from_ram;
        assert_string_equal(pixel.address, cases[i].address);
        assert_int_equal(pixel.seg, cases[i].seg);
        assert_int_equal(pixel.com, cases[i].com);
        assert_int_equal(pixel.level, 15);
        assert_int_equal(pixel.story, VP_PIXEL_WRITTEN);
        assert_int_equal(pixel.written.step, cases[i].step);
        assert_true(vp_inspect_ram_pixel(inspector, pixel.ram_x, pixel.ram_y, &from_ram));
        assert_true(from_ram.x == cases[i].x && from_ram.y == cases[i].y);
        assert_int_equal(pixel_at(60, 60).story, VP_PIXEL_NEVER_WRITTEN);
    }
}

static void the_writer_is_the_last_before_the_cursor(void **state)
{
    open_panel("ssd1306-128x64", PLENTY);
    play("cmd A1 C8;data 01;cmd 00;data 00;cmd A8 1F");
    vp_inspect_seek(inspector, (vp_point){4});
    assert_int_equal(pixel_at(0, 0).written.step, 3);
    vp_inspect_seek(inspector, (vp_point){5});
    assert_int_equal(pixel_at(0, 0).written.step, 5);
    go_to_end();
    assert_int_equal(pixel_at(0, 0).story, VP_PIXEL_NOT_SCANNED);
}

static void the_writer_is_followed_through_scrolling(void **state)
{
    open_panel("ssd1306-128x64", PLENTY);
    play(SSD1306_INIT ";data 00 01 00");
    for (int shift = 0; shift < 3; shift++) {
        send_nops(3000);
        play("cmd 2C 00 00 01 00 00 7F");
    }
    go_to_end();
    assert_int_equal(pixel_at(4, 0).level, 15);
    assert_int_equal(pixel_at(4, 0).written.step, 11);

    play("cmd 26 00 00 07 00 00 7F 2F");
    send_nops(3000);
    play("wait 300ms");
    play("cmd 2E");
    send_nops(3000);
    go_to_end();
    int x = 0;
    while (pixel_at(x, 0).story != VP_PIXEL_WRITTEN || !pixel_at(x, 0).level)
        x++;
    assert_true(x > 4);
    assert_int_equal(pixel_at(x, 0).written.step, 11);
}

/* The SH1106 has 132 columns, of which the glass shows 2 to 129. */
static void the_ram_map_shows_an_offset_bug(void **state)
{
    vp_ram_map map;
    open_panel("sh1106-128x64", PLENTY);
    play("cmd A1 C8 B1 00 10");
    fill(session, 0x01, 128);
    go_to_end();
    vp_inspect_ram(inspector, &map);
    assert_true(map.width == 132 && map.height == 64);
    assert_int_equal(map.pixels[8][1], 15 | VP_RAM_IN_WINDOW);
    assert_int_equal(map.pixels[9][2], VP_RAM_VISIBLE | VP_RAM_IN_WINDOW);
    assert_int_equal(map.pixels[8][128] & ~VP_RAM_LEVEL,
                     VP_RAM_VISIBLE | VP_RAM_IN_WINDOW | VP_RAM_AT_POINTER | VP_RAM_UNWRITTEN);
    assert_int_equal(map.pixels[0][130] & ~VP_RAM_LEVEL, VP_RAM_UNWRITTEN);
}

static void registers_say_when_they_changed(void **state)
{
    open_panel("ssd1306-128x64", PLENTY);
    play("clock spi 1MHz;wait 5ms;cmd A8 1F");
    send_nops(5000);
    go_to_end();
    vp_register mux = register_named("Multiplex Ratio");
    assert_string_equal(mux.value, "32");
    assert_string_equal(mux.bytes, "A8 1F");
    assert_int_equal(mux.changed, 5016 * VP_US);
    assert_int_equal(register_named("Display Offset").changed, VP_NEVER);
    vp_inspect_seek(inspector, (vp_point){1});
    assert_string_equal(register_named("Multiplex Ratio").value, "64");
}

static void draw_a_ramp(vp_session *to, const char *init)
{
    play_to(to, init);
    for (int i = 0; i < 1024; i++)
        fill(to, (uint8_t)(i / 3), 1);
}

/* The remap acts as data is written, so the old data has to move too, however old it is. */
static void a_trial_shows_what_the_mended_init_shows(void **state)
{
    char bytes[64];
    vp_session *mended = vp_open("ssd1306-128x64", &(vp_error){0});
    draw_a_ramp(mended, "cmd 8D 14 20 00 A1 D3 02 DA 12 AF");
    for (int nops = 0; nops <= 9000; nops += 9000) {
        open_panel("ssd1306-128x64", PLENTY);
        draw_a_ramp(session, "cmd 8D 14 20 00 A0 D3 00 DA 02 AF");
        send_nops(nops);
        go_to_end();
        vp_inspect_try(inspector, register_named("Segment Re-map").id, 1);
        vp_inspect_try(inspector, register_named("Display Offset").id, 2);
        vp_inspect_try(inspector, register_named("COM Pins Hardware Configuration: pins").id, -1);
        assert_glass_is_that_of(mended);
        vp_inspect_trial_bytes(inspector, bytes, sizeof bytes);
        assert_string_equal(bytes, "A1, D3 02, DA 12");
        assert_int_equal(pixel_at(3, 63).written.step, 10 + 4);
        vp_inspect_try(inspector, register_named("Display Offset").id, -2);
        assert_false(register_named("Display Offset").is_tried);
        vp_inspect_end_trials(inspector);
        assert_glass_is_that_of(session);
    }
    vp_close(mended);
}

static void start_ssd7317(void)
{
    open_panel("ssd7317-96x128", PLENTY);
    play("clock spi 8MHz;cmd D5 C0 81 FF 20 01 A1 C8");
    fill(session, 0, 1536);
    play("cmd AF;wait 100ms");
}

static void flicker_fuses_to_grey(void **state)
{
    start_ssd7317();
    for (int scan = 0; scan < 40; scan++) {
        play("wait fr");
        fill(session, scan % 2 ? 0xFF : 0x0F, 1536);
    }
    for (vp_time back = 0; back < 50 * VP_MS; back += 7 * VP_MS) {
        vp_inspect_seek(inspector, vp_inspect_at_time(inspector, overview().last.time - back));
        int lit = green_at(VP_SIGHT_EYE, 0, 0), grey = green_at(VP_SIGHT_EYE, 4, 0);
        assert_in_range(100 * grey / lit, 68, 75); /* half the light, on a screen of gamma 2 */
    }
}

/* The scan of 7.4 ms runs along x, and begins 2.4 ms after FR rises. */
static void a_write_in_mid_scan_tears(void **state)
{
    start_ssd7317();
    play("wait fr;wait 6100us;cmd A7;wait 4ms");
    go_to_end();
    assert_int_equal(green_at(VP_SIGHT_SETTLED, 10, 0), green_at(VP_SIGHT_SETTLED, 85, 0));
    assert_true(green_at(VP_SIGHT_EYE, 10, 0) < 30 && green_at(VP_SIGHT_EYE, 85, 0) > 150);
}

static void an_lcd_takes_its_time(void **state)
{
    open_panel("st7528-128x128", PLENTY);
    play("cmd AB 26 81 15 56 2F 92");
    for (int page = 0; page < 16; page++) {
        vp_write_commands(session, (uint8_t[]){0xB0 + page, 0x10, 0x00}, 3);
        fill(session, 0, 512);
    }
    play("cmd AF;wait 1s;cmd A7;wait 1s");
    vp_point turned = vp_inspect_at_step(inspector, UINT64_MAX);
    int before = 256;
    for (vp_time after = 0; after <= 90 * VP_MS; after += 30 * VP_MS) {
        vp_inspect_seek(inspector, vp_inspect_at_time(inspector, turned.time + after));
        int green = green_at(VP_SIGHT_EYE, 0, 0);
        assert_in_range(green, green_at(VP_SIGHT_SETTLED, 0, 0) + 20, before - 10);
        before = green;
    }
    go_to_end();
    assert_int_equal(green_at(VP_SIGHT_EYE, 0, 0), green_at(VP_SIGHT_SETTLED, 0, 0));
}

/* FR is high for 2.4 ms of 9.8 ms. */
static void slots_mark_traffic_and_fr(void **state)
{
    uint8_t slots[98];
    int high = 0, data = 0;
    start_ssd7317();
    play("wait fr");
    vp_time rise = vp_now(session);
    fill(session, 0, 1000);
    play("wait 200ms");
    vp_inspect_slots(inspector, rise, rise + 9800 * VP_US, slots, sizeof slots);
    for (size_t i = 0; i < sizeof slots; i++) {
        high += (slots[i] & VP_SLOT_FR) != 0;
        data += (slots[i] & VP_SLOT_DATA) != 0;
    }
    assert_in_range(high, 23, 25);
    assert_int_equal(data, 10);
    assert_true(slots[0] & VP_SLOT_FR && slots[9] & VP_SLOT_FRAME);
}

static void a_quarter_turn_is_clockwise(void **state)
{
    static const int corners[4][2] = {{0, 0}, {63, 0}, {127, 63}, {0, 127}};
    open_panel("ssd1306-128x64", PLENTY);
    play(SSD1306_INIT ";data 01");
    fill(session, 0, 1023);
    go_to_end();
    for (int turns = 0; turns < 4; turns++) {
        vp_image image = vp_inspect_glass(inspector, VP_SIGHT_SETTLED, 1, turns);
        assert_int_equal(image.width, turns % 2 ? 64 : 128);
        assert_true(image.pixels[3 * (corners[turns][1] * image.width + corners[turns][0])] > 200);
        vp_image_free(&image);
    }
}

static void each_pixel_is_clearly_lit_or_dark_at_every_scale(void **state)
{
    open_panel("ssd1306-64x32", PLENTY);
    play("cmd 8D 14 A1 C8 A8 1F DA 12 20 00 81 FF AF");
    for (int i = 0; i < 1024; i++) /* lone pixels of both kinds */
        fill(session, (i % 8 ? 0x00 : 0x10) ^ (i / 128 % 2 ? 0xFF : 0x00), 1);
    for (int scale = 1; scale <= 32; scale += 1 + scale / 8) {
        vp_image image = vp_draw(session, VP_LOOK_GLASS, scale);
        assert_true(image.width == 64 * scale && image.height == 32 * scale);
        for (int i = 0; i < 64 * 32; i++) {
            int x = i % 64, y = i / 64;
            int green =
                image.pixels[3 * ((y * scale + scale / 2) * image.width + x * scale + scale / 2) +
                             1];
            assert_true(y % 8 == 4 && x % 8 == 0 ? (y / 8 % 2 ? green < 75 : green > 230)
                                                 : (y / 8 % 2 ? green > 230 : green < 75));
        }
        vp_image_free(&image);
    }
}

static void while_the_panel_is_inferred_the_glass_is_the_provisional_one(void **state)
{
    open_panel(NULL, PLENTY);
    assert_false(overview().has_traffic);
    play("cmd 8D 14 81 FF A5 AF");
    assert_true(overview().has_traffic && overview().is_provisional);
    assert_true(green_at(VP_SIGHT_EYE, 0, 0) > 200);
    vp_finish(session, &(vp_error){0});
    assert_int_equal(go_to_end(), 6);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(any_seek_shows_what_a_session_stopped_there_shows),
        cmocka_unit_test(steps_go_by_byte_transfer_and_frame_both_ways),
        cmocka_unit_test(rates_follow_from_the_bus_clock),
        cmocka_unit_test(the_oldest_traffic_is_forgotten_at_the_limit),
        cmocka_unit_test(the_listing_runs_on_across_chunks),
        cmocka_unit_test(a_pixel_names_its_address_pads_and_byte_in_each_layout),
        cmocka_unit_test(the_writer_is_the_last_before_the_cursor),
        cmocka_unit_test(the_writer_is_followed_through_scrolling),
        cmocka_unit_test(the_ram_map_shows_an_offset_bug),
        cmocka_unit_test(registers_say_when_they_changed),
        cmocka_unit_test(a_trial_shows_what_the_mended_init_shows),
        cmocka_unit_test(flicker_fuses_to_grey),
        cmocka_unit_test(a_write_in_mid_scan_tears),
        cmocka_unit_test(an_lcd_takes_its_time),
        cmocka_unit_test(slots_mark_traffic_and_fr),
        cmocka_unit_test(a_quarter_turn_is_clockwise),
        cmocka_unit_test(each_pixel_is_clearly_lit_or_dark_at_every_scale),
        cmocka_unit_test(while_the_panel_is_inferred_the_glass_is_the_provisional_one),
    };
    return cmocka_run_group_tests(tests, NULL, tear_down);
}
