/* Uses today's library through the released headers. It runs in tests/compat. */
#include "../include/vpanel_inspect.h"
#include "../include/vpanel_live.h"
#include "../include/vpanel_pack.h"
#include "common.h"

#include <string.h>

static vp_error error;

static void send_a_picture(void)
{
    vp_panel_info info;
    vp_session *session = vp_open("ssd1306-128x64", &error);
    CHECK(session);
    vp_set_pin(session, VP_PIN_RES, true);
    CHECK(vp_i2c_write(session, 0x3C, init_bytes, sizeof init_bytes));
    vp_write_data(session, pixels + 1, sizeof pixels - 1);
    CHECK(vp_send(session, "wait 1s", &error) && !vp_send(session, "nonsense", &error));
    vp_wait(session, VP_SECOND);
    CHECK(error.message[0] && vp_now(session) / VP_SECOND == 2 && vp_frame_count(session) == 1);
    CHECK(vp_level_at(session, 0, 0) == 15 && vp_level_at(session, 0, 1) == 0);
    CHECK(vp_level_at(session, 128, 0) == -1);
    vp_describe_panel(session, &info);
    CHECK(info.width == 128 && info.height == 64 && strcmp(info.controller, "SSD1306") == 0);
    vp_image image = vp_draw(session, VP_LOOK_LEVELS, 0);
    CHECK(image.width == 128 && image.channels == 1 && image.pixels[0] == 255);
    vp_image_free(&image);
    CHECK(vp_finish(session, &error) == VP_FINE);
    vp_close(session);
}

static void inspect_a_replay(void)
{
    static vp_ram_map ram;
    vp_overview overview;
    vp_pixel pixel;
    vp_register registers[VP_INSPECT_REGISTERS];
    vp_traffic_row rows[2];
    vp_session *session = vp_new();
    CHECK(vp_set(session, "panel", "ssd1306-128x32", &error));
    CHECK(vp_set(session, "expect", "gauge.png", &error) && vp_has_outputs(session));
    vp_inspector *inspector = vp_inspect(session, 1 << 20);
    CHECK(vp_replay(session, "gauge.bus", &error) && vp_finish(session, &error) == VP_DIFFERS);
    const vp_finding *finding = vp_finding_at(session, 0);
    CHECK(finding && strcmp(finding->id, "com-pins-mismatch") == 0);
    CHECK(finding->severity == VP_ERROR && strcmp(finding->where, "line 4") == 0);

    vp_inspect_overview(inspector, &overview);
    CHECK(overview.panel.height == 32 && overview.has_traffic && overview.frames == 1);
    vp_inspect_seek(inspector, overview.last);
    vp_inspect_ram(inspector, &ram);
    CHECK(ram.width == 128 && ram.height == 64 && strcmp(ram.line_name, "page") == 0);
    CHECK((ram.pixels[2][6] & VP_RAM_LEVEL) == 15 && (ram.pixels[2][5] & VP_RAM_LEVEL) == 0);
    CHECK(vp_inspect_ram_pixel(inspector, 6, 2, &pixel) && pixel.story == VP_PIXEL_WRITTEN);
    CHECK(vp_inspect_registers(inspector, registers) > 2 && registers[2].name[0]);
    CHECK(vp_inspect_traffic(inspector, 1, 0, rows, 2) == 2 && rows[1].text[0]);
    vp_inspector_free(inspector);
    vp_close(session);
}

static void pack_and_unpack(void)
{
    vp_session *packing = vp_open("ssd1306-128x32", &error), *unpacking = vp_new();
    CHECK(vp_pack(packing, "gauge.png", &(vp_pack_options){.output = "gauge.bin"}, &error));
    CHECK(vp_set(unpacking, "panel", "ssd1306-128x32", &error));
    CHECK(vp_unpack(unpacking, "gauge.bin", &(vp_pack_options){.invert = true}, &error));
    CHECK(vp_level_at(packing, 6, 2) == 15 && vp_level_at(unpacking, 6, 2) == 0);
    vp_close(packing);
    vp_close(unpacking);
}

static void listen_and_stop(void)
{
    vp_session *session = vp_open("ssd1306-128x64", &error);
    vp_live *live = vp_live_new(session, "test", VP_LIVE_ONCE, &error);
    CHECK(live && vp_live_listen(live, "0", &error) && *vp_live_address(live));
    CHECK(vp_live_step(live, 0));
    vp_live_interrupt(live);
    CHECK(!vp_live_step(live, 0));
    vp_live_outcome outcome = vp_live_close(live);
    CHECK(outcome.clients == 0 && outcome.interrupted && !outcome.bad_input);
    vp_close(session);
}

int main(void)
{
    send_a_picture();
    inspect_a_replay();
    pack_and_unpack();
    listen_and_stop();
    return 0;
}
