/* The controller contract, for every chip in the registry and every built-in panel. Nothing here
 * knows a chip. e2e/test_conformance.py has the half that needs the command line. */
#include "support/chip_rig.h"

#include "base/json.h"
#include "packing/frame.h"
#include "packing/target.h"
#include "vpanel_inspect.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static vp_pack_target target;
static vp_picture picture;

/* One pixel in `sparseness` gets a random level. */
static bool prepare(int index, uint32_t sparseness)
{
    uint64_t seed = 1;
    if (!vp_panel_built_in(index, &target.panel))
        return false;
    assert_true(vp_panel_setup(&target.panel, false, &target.setup));
    vp_layout_probe(&target.panel, &target.setup, &target.own);
    picture = (vp_picture){target.panel.width, target.panel.height};
    for (size_t i = 0; i < vp_picture_size(&picture);
         i += 1 + random_below(&seed, 2 * sparseness - 1))
        picture.level[i] =
            (uint8_t)(vp_panel_depth(&target.panel) > 1 ? random_below(&seed, VP_LEVELS)
                                                        : random_below(&seed, 2) * VP_FULL);
    return true;
}

static vp_session *open_session(void)
{
    vp_session *session = vp_open(target.panel.name.text, &(vp_error){0});
    assert_non_null(session);
    return session;
}

static void each_description_is_complete_and_fits_the_limits(void **state)
{
    for (int model = 0; model < vp_controller_count(); model++) {
        const vp_controller *c = vp_controller_at(model);
        vp_panel panel;
        assert_int_equal(vp_controller_find(c->name), model);
        assert_true(vp_panel_load(&panel, c->usual_panel, &(vp_error){0}));
        assert_int_equal(panel.model, model);
        assert_true(c->segs <= VP_MAX_SEGS && c->coms <= VP_MAX_COMS);
        assert_true(vp_ram_size(c) <= (c->has_touch ? VP_RAM_BYTES_WITH_TOUCH : VP_RAM_BYTES));
        assert_int_equal(vp_call_opening_ram(c).count, c->argument_dc == VP_DATA);
        assert_non_null(vp_controller_setter(c, VP_REG_ON));
    }
}

static void each_ram_bit_is_one_bit_of_one_pixel_and_back(void **state)
{
    for (int model = 0; model < vp_controller_count(); model++) {
        const vp_controller *c = vp_controller_at(model);
        uint8_t levels[VP_MAX_SEGS];
        vp_chip_power_on(&chip, model, (vp_straps){.mode = 1}, 1);
        for (int row = 0; row < vp_ram_rows(&chip); row++) {
            vp_ram_row_levels(&chip, chip.ram.cells, row, levels);
            for (int n = 0; n < chip.segs * c->format->depth; n++) {
                vp_pixel_bit pixel = {row, n / c->format->depth, n % c->format->depth};
                int bit = vp_ram_bit_of(c, pixel);
                vp_pixel_bit back = vp_ram_pixel_of(c, bit);
                assert_in_range(bit / 8, 0, vp_ram_size(c) - 1);
                assert_memory_equal(&back, &pixel, sizeof pixel);
                assert_int_equal(chip.ram.cells[bit / 8] >> bit % 8 & 1,
                                 levels[pixel.seg] >> pixel.level_bit & 1);
            }
        }
    }
}

static void write_to_chip(void *context, const vp_call *call, const uint8_t *bytes, size_t count)
{
    if (call) {
        vp_chip_write(&chip, VP_COMMAND, call->bytes, 1);
        vp_chip_write(&chip, chip.controller->argument_dc, call->bytes + 1, call->count - 1u);
    } else {
        vp_chip_write(&chip, VP_DATA, bytes, count);
    }
}

static void the_other_derived_init_turns_the_picture_by_180_degrees(void **state)
{
    static uint8_t frame[VP_RAM_BYTES];
    static vp_picture shown;
    for (int i = 0; prepare(i, 1); i++) {
        size_t pixels = vp_picture_size(&picture);
        vp_layout_pack(&target.own, &picture, frame);
        assert_true(vp_panel_setup(&target.panel, true, &target.setup));
        vp_panel_power_on(&target.panel, &chip, 1);
        vp_frame_send(&target.setup, frame, (vp_frame_sink){NULL, write_to_chip});
        vp_panel_picture(&target.panel, &chip, &shown);
        for (size_t at = 0; at < pixels; at++)
            if (shown.level[at] != picture.level[pixels - 1 - at])
                fail_msg("%s: pixel %zu", target.panel.name.text, at);
    }
}

/* A script with the derived init, in which one command may be replaced. */
typedef struct {
    vp_session *session;
    vp_label from, to;
} editor;

static void write_edited(void *context, const vp_call *call, const uint8_t *bytes, size_t count)
{
    const editor *e = context;
    uint8_t edited[2 * VP_MAX_COMMAND];
    if (!call) {
        vp_write_data(e->session, bytes, count);
        return;
    }
    vp_label hex = vp_call_label(*call);
    count = vp_bytes_of_hex(strcmp(hex.text, e->from.text) ? hex.text : e->to.text, edited,
                            sizeof edited);
    size_t as_commands =
        target.setup.chip.controller->argument_dc == VP_DATA ? VP_MIN(count, 1) : count;
    vp_write_commands(e->session, edited, as_commands);
    if (count > as_commands)
        vp_write_data(e->session, edited + as_commands, count - as_commands);
}

/* Returns whether the glass shows expected.png, and leaves report.json. */
static bool matches_with(vp_label from, vp_label to, bool update)
{
    static uint8_t frame[VP_RAM_BYTES];
    vp_error error;
    editor e = {vp_new(), from, to};
    assert_true(vp_set(e.session, "panel", target.panel.name.text, &error) &&
                vp_set(e.session, "look", "levels", &error) &&
                vp_set(e.session, update ? "png" : "expect", "expected.png", &error) &&
                vp_set(e.session, "report", "report.json", &error) && vp_start(e.session, &error));
    vp_layout_pack(&target.own, &picture, frame);
    vp_frame_send(&target.setup, frame, (vp_frame_sink){&e, write_edited});
    assert_int_not_equal(vp_finish(e.session, &error), VP_BAD_INPUT);
    bool matches = vp_get_outcome(e.session)->ending != VP_END_MISMATCH;
    vp_close(e.session);
    return matches;
}

/* The command that the report says to send instead of `sent`. */
static vp_label repair_of(vp_label sent)
{
    static char text[1 << 16];
    FILE *file = fopen("report.json", "r");
    assert_non_null(file);
    text[fread(text, 1, sizeof text - 1, file)] = '\0';
    fclose(file);
    cJSON *report = cJSON_Parse(text);
    const cJSON *edits = cJSON_GetObjectItem(cJSON_GetObjectItem(report, "compare"), "repair");
    const cJSON *edit = cJSON_GetArrayItem(edits, 0);
    const char *replaced = cJSON_GetStringValue(cJSON_GetObjectItem(edit, "sent"));
    if (cJSON_GetArraySize(edits) != 1 || !replaced || strcmp(replaced, sent.text) != 0)
        fail_msg("%s: %s is not repaired", target.panel.name.text, sent.text);
    vp_label send = vp_label_of("%s", cJSON_GetStringValue(cJSON_GetObjectItem(edit, "send")));
    cJSON_Delete(report);
    return send;
}

static void each_spoilt_setting_is_repaired(void **state)
{
    static const int settings[] = {VP_REG_ON,         VP_REG_INVERSE,      VP_REG_SUPPLY,
                                   VP_REG_MODE,       VP_REG_FIRST_COLUMN, VP_REG_LAST_COLUMN,
                                   VP_REG_FIRST_LINE, VP_REG_SEG_REMAP,    VP_REG_NIBBLE_REMAP,
                                   VP_REG_COM_REMAP,  VP_REG_PIN_SPLIT,    VP_REG_MUX,
                                   VP_REG_OFFSET,     VP_REG_START_LINE};
    char folder[] = "/tmp/vpanel-conformance-XXXXXX";
    assert_true(mkdtemp(folder) && chdir(folder) == 0);
    for (int i = 0; prepare(i, 24); i++) {
        const vp_chip *right = &target.setup.chip;
        int repaired = 0;
        matches_with((vp_label){""}, (vp_label){""}, true);
        /* To save time, a chip's other panels each get a different third of the settings. */
        size_t step = strcmp(target.panel.name.text, right->controller->usual_panel) ? 3 : 1;
        for (size_t n = (size_t)i % step; n < VP_COUNT(settings); n += step) {
            int reg = settings[n], value = reg == VP_REG_ON ? 1 : right->reg[reg];
            vp_call good = vp_call_setting(right, reg, value);
            vp_call bad = vp_call_setting(right, reg, value ? value - 1 : 1);
            if (!good.count || vp_call_bad_field(&bad) ||
                matches_with(vp_call_label(good), vp_call_label(bad), false))
                continue;
            assert_true(matches_with(vp_call_label(good), repair_of(vp_call_label(bad)), false));
            repaired++;
        }
        assert_true(repaired >= (step == 1 ? 6 : 1));
    }
    assert_true(remove("expected.png") == 0 && remove("report.json") == 0 && remove(folder) == 0);
}

static void check_pixel(vp_inspector *inspector, const vp_ram_image *ram, int x, int y)
{
    vp_pixel on_glass, in_ram;
    assert_true(vp_inspect_glass_pixel(inspector, x, y, &on_glass));
    assert_int_equal(on_glass.story, VP_PIXEL_WRITTEN);
    assert_int_equal(on_glass.level, picture.level[y * picture.width + x]);
    uint8_t marks = ram->pixels[on_glass.ram_y * ram->width + on_glass.ram_x];
    assert_int_equal(marks & (VP_RAM_LEVEL | VP_RAM_VISIBLE | VP_RAM_UNWRITTEN),
                     on_glass.level | VP_RAM_VISIBLE);
    assert_true(vp_inspect_ram_pixel(inspector, on_glass.ram_x, on_glass.ram_y, &in_ram));
    assert_true(in_ram.x == x && in_ram.y == y);
    /* The pixel is not there a column before its byte, and is there a column after. */
    int column = vp_ram_bytes_per_column(vp_panel_controller(&target.panel));
    vp_point now = vp_inspect_at_time(inspector, VP_NEVER);
    for (int after = 0; after < 2; after++) {
        vp_inspect_seek(inspector, (vp_point){on_glass.written.step + (after ? 1 : -1) * column});
        assert_true(vp_inspect_ram_pixel(inspector, on_glass.ram_x, on_glass.ram_y, &in_ram));
        assert_int_equal(in_ram.story, after ? VP_PIXEL_WRITTEN : VP_PIXEL_NEVER_WRITTEN);
    }
    vp_inspect_seek(inspector, now);
}

static void the_data_of_every_pane_agrees_with_the_picture(void **state)
{
    static vp_ram_map fixed;
    for (int i = 0; prepare(i, 1); i++) {
        vp_session *session = open_session();
        vp_inspector *inspector = vp_inspect(session, 1 << 24);
        vp_register registers[VP_INSPECT_REGISTERS];
        vp_traffic_row row;
        vp_ram_image ram;
        vp_pack_target_show(&target, &picture, session);
        vp_inspect_seek(inspector, vp_inspect_at_time(inspector, VP_NEVER));
        vp_inspect_ram(inspector, &fixed);
        vp_inspect_ram_image(inspector, &ram);
        assert_int_equal(fixed.width, VP_MIN(ram.width, VP_INSPECT_SIDE));
        assert_memory_equal(fixed.pixels[1], ram.pixels + ram.width, (size_t)fixed.width);
        check_pixel(inspector, &ram, 0, 0);
        check_pixel(inspector, &ram, picture.width - 3, picture.height - 2);
        assert_true(vp_inspect_registers(inspector, registers) > 8);
        assert_int_equal(vp_inspect_traffic(inspector, UINT64_MAX, 0, &row, 1), 1);
        assert_string_equal(row.bytes,
                            vp_call_label(vp_call_setting(&target.setup.chip, VP_REG_ON, 1)).text);
        vp_inspector_free(inspector);
        vp_close(session);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_description_is_complete_and_fits_the_limits),
        cmocka_unit_test(each_ram_bit_is_one_bit_of_one_pixel_and_back),
        cmocka_unit_test(the_other_derived_init_turns_the_picture_by_180_degrees),
        cmocka_unit_test(each_spoilt_setting_is_repaired),
        cmocka_unit_test(the_data_of_every_pane_agrees_with_the_picture),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
