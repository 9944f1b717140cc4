/* The public header, as a program that embeds a panel uses it. */
#include "support/unit.h"
#include "vpanel.h"

#include <string.h>

enum { MOST = 4096, ROUNDS = 40 };

static vp_session *open_with(const char *panel, const char *init)
{
    vp_error error;
    vp_session *session = vp_open(panel, &error);
    assert_non_null(session);
    assert_true(vp_send(session, init, &error));
    return session;
}

static void bytes_become_pixels(void **state)
{
    vp_session *session = open_with("ssd1306-128x64", "cmd 8D 14 A1 C8 AF");
    assert_true(vp_i2c_write(session, 0x3C, (uint8_t[]){0x00, 0xB1, 0x05, 0x10}, 4));
    assert_true(vp_i2c_write(session, 0x3C, (uint8_t[]){0x40, 0x02}, 2));
    assert_false(vp_i2c_write(session, 0x3D, (uint8_t[]){0x40, 0xFF}, 2));
    assert_int_equal(vp_level_at(session, 5, 8), 0);
    assert_int_equal(vp_level_at(session, 5, 9), 15);
    assert_int_equal(vp_level_at(session, 128, 0), -1);
    vp_close(session);
}

static void transfers_take_their_time_on_the_bus(void **state)
{
    vp_session *session = open_with("ssd1306-128x64", "clock i2c 100kHz");
    uint8_t status;
    assert_true(vp_i2c_read(session, 0x3C, &status, 1));
    assert_int_equal(status, 0x46);
    assert_int_equal(vp_now(session), 2 * 9 * 10 * VP_US);
    vp_close(session);
}

/* The vendor's settings: low for 7.4 ms, then high for 2.4 ms. */
static void fr_follows_the_scan(void **state)
{
    vp_session *session = open_with("ssd7317-96x128", "cmd D5 C0 AF");
    vp_wait(session, 7300 * VP_US);
    assert_false(vp_get_pin(session, VP_PIN_FR));
    vp_wait(session, 200 * VP_US);
    assert_true(vp_get_pin(session, VP_PIN_FR));
    vp_wait(session, 2400 * VP_US);
    assert_false(vp_get_pin(session, VP_PIN_FR));
    vp_close(session);
}

static void findings_and_the_status_come_with_the_finish(void **state)
{
    vp_error error;
    vp_session *session = vp_new();
    assert_false(vp_set(session, "fail-on", "always", &error));
    assert_non_null(strstr(error.message, "error|warning|never"));
    assert_true(vp_set(session, "fail-on", "error", &error));
    assert_true(vp_set(session, "panel", "ssd1306-128x64", &error));
    assert_true(vp_send(session, "cmd A1 C8 AF", &error));
    assert_false(vp_send(session, "cmd XY", &error));
    assert_int_equal(vp_finish(session, &error), VP_DIFFERS);
    assert_string_equal(vp_finding_at(session, 0)->id, "charge-pump-off");
    assert_null(vp_finding_at(session, 1));
    vp_close(session);
}

static void send_in_pieces(vp_session *session, uint64_t *seed, bool is_data, const uint8_t *bytes,
                           size_t count)
{
    for (size_t done = 0, size; done < count; done += size) {
        uint8_t write[1 + MOST] = {is_data ? 0x40 : 0x00};
        size = 1 + random_below(seed, (uint32_t)(count - done));
        memcpy(write + 1, bytes + done, size);
        if (random_below(seed, 2) || !(vp_i2c_write(session, 0x3C, write, size + 1) ||
                                       vp_i2c_write(session, 0x3F, write, size + 1)))
            (is_data ? vp_write_data : vp_write_commands)(session, bytes + done, size);
    }
}

/* Random commands too, but none that starts a scroll or a fade: pieces take longer on the bus. */
static void the_picture_is_the_same_however_a_stream_is_cut(void **state)
{
    uint64_t seed = 1;
    vp_panel_info info;
    for (int panel = 0; vp_built_in_panel(panel, &info); panel++) {
        vp_session *whole = open_with(info.name, ""), *cut = open_with(info.name, "");
        for (int round = 0; round < ROUNDS; round++) {
            static const uint8_t light[] = {0xE3, 0xE3, 0xE3, 0xE3, 0xE3, 0xE3, 0xE3,
                                            0xFD, 0x12, 0x8D, 0x14, 0xA4, 0xAF};
            uint8_t bytes[MOST];
            bool is_data = round % 2;
            size_t count = 1 + random_below(&seed, is_data ? MOST : 12);
            for (size_t i = 0; i < count; i++)
                do
                    bytes[i] = (uint8_t)random_below(&seed, 256);
                while (!is_data && (bytes[i] == 0x2F || bytes[i] == 0x23));
            (is_data ? vp_write_data : vp_write_commands)(whole, bytes, count);
            send_in_pieces(cut, &seed, is_data, bytes, count);
            vp_write_commands(whole, light, sizeof light);
            send_in_pieces(cut, &seed, false, light, sizeof light);
        }
        for (int i = 0; i < 2 && !strcmp(info.controller, "ST7528"); i++)
            vp_write_commands(i ? whole : cut, (uint8_t[]){0x38, 0x00, 0xAB, 0xE1, 0x2F, 0xAF}, 6);
        vp_image a = vp_draw(whole, VP_LOOK_LEVELS, 1), b = vp_draw(cut, VP_LOOK_LEVELS, 1);
        assert_memory_equal(a.pixels, b.pixels, (size_t)(info.width * info.height));
        vp_image_free(&a);
        vp_image_free(&b);
        vp_close(whole);
        vp_close(cut);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(bytes_become_pixels),
        cmocka_unit_test(transfers_take_their_time_on_the_bus),
        cmocka_unit_test(fr_follows_the_scan),
        cmocka_unit_test(findings_and_the_status_come_with_the_finish),
        cmocka_unit_test(the_picture_is_the_same_however_a_stream_is_cut),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
