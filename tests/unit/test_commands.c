/* The command tables as a whole: which opcodes exist, what they take, and how they are listed. */
#include "support/chip_rig.h"

#include <stdlib.h>
#include <string.h>

/* Each set is "OPCODE" or "FIRST-LAST", with "+ARGUMENTS" if it takes any. */
static const struct {
    const char *controller, *before, *set;
} datasheets[] = {
    {"SSD1306", "",
     "00-1F 20+1 21-22+2 23+1 26-27+6 29-2A+5 2C-2D+6 2E-2F 40-7F 81+1 8D+1 A0-A1 A3+2 A4-A7 A8+1 "
     "AD+1 AE-AF B0-B7 C0 C8 D3+1 D5-D6+1 D9-DB+1 E3"},
    {"SH1106", "",
     "00-1F 30-33 40-7F 81+1 A0-A1 A4-A7 A8+1 AD+1 AE-AF B0-B7 C0-CF D3+1 D5+1 D9-DB+1 E0 E3 EE"},
    {"SSD1327", "",
     "15+2 26-27+7 2E-2F 75+2 81+1 84-86 A0-A2+1 A4-A7 A8+1 AB+1 AE-AF B1+1 B2 B3+1 B5-B6+1 "
     "B8+15 B9 BB BC+1 BE+1 D5+1 FD+1"},
    {"ST7528", "",
     "00-2F 38+1 40-4F+1 50-57 64-67 81+1 90-97 A0-A9 AB AE-AF B0-CF E0-E4 E8+1 EE F3+1"},
    {"ST7528", "38 05", "38+1 80-BF+1"},
    {"SSD7317", "",
     "00-17 20+1 21-22+2 26-27+7 29-2A+7 2C-2D+7 2E-2F 31+1 34-37+1 40-7F 81+1 A0-A1 A2+1 A3+2 "
     "A4-A7 A8+1 AD+1 AE-AF B0-BB C0 C8 D3+1 D5+1 D9-DB+1 E3 F4+1 FD+1"},
    {"ST7565", "", "00-2F 40-7F 81+1 A0-A7 AC AD+1 AE-CF E0 E2-E3 EE F8+1"},
    {"ST7567", "", "00-2F 40-7F 81+1 A0-A7 AE-CF E0 E2-E3 EE F8+1 FC-FD"},
    {"UC1701", "", "00-2F 40-7F 81+1 A0-A7 AC AD+1 AE-CF E0 E2-E3 EE F8+1 FA-FF+1"},
    {"SSD1322", "",
     "00 15+2 5C-5D 75+2 A0+2 A1-A2+1 A4-A7 A8+2 A9 AB+1 AE-AF B1+1 B3+1 B4+2 B5-B6+1 B8+15 B9 "
     "BB+1 BE+1 C1+1 C7+1 CA+1 D1+2 FD+1"},
    {"SSD1309", "",
     "00-1F 20+1 21-22+2 26-27+7 29-2A+7 2C-2D+7 2E-2F 40-7F 81+1 A0-A1 A3+2 A4-A7 A8+1 AE-AF "
     "B0-B7 C0 C8 D3+1 D5+1 D9-DC+1 E3 FD+1"},
    {"SSD1315", "",
     "00-1F 20+1 21-22+2 23+1 26-27+6 29-2A+7 2C-2D+6 2E-2F 40-7F 81+1 8D+1 A0-A1 A3+2 A4-A7 A8+1 "
     "AD+1 AE-AF B0-B7 C0 C8 D3+1 D5-D6+1 D9-DB+1 E3"},
    {"SH1107", "", "00-17 20-21 81+1 A0-A1 A4-A7 A8+1 AD+1 AE-CF D3+1 D5+1 D9+1 DB-DC+1 E0 E3 EE"},
    {"SSD1325", "",
     "15+2 23+1 24+5 25+6 26+3 2E-2F 75+2 81+1 84-86 A0-A2+1 A4-A7 A8+1 AD+1 AE-AF B0-B4+1 B8+8 "
     "BC+1 BE-BF+1 E3"},
};

/* -1 for an opcode that the set lacks. */
static long arguments_in(const char *set, int opcode)
{
    for (char *at = (char *)set; *at;) {
        long first = strtol(at, &at, 16), last = *at == '-' ? strtol(at + 1, &at, 16) : first;
        long arguments = *at == '+' ? strtol(at + 1, &at, 10) : 0;
        if (opcode >= first && opcode <= last)
            return arguments;
    }
    return -1;
}

static void every_opcode_takes_the_arguments_that_its_datasheet_gives_it(void **state)
{
    for (size_t i = 0; i < VP_COUNT(datasheets); i++) {
        power_on(datasheets[i].controller);
        command(datasheets[i].before);
        for (int opcode = 0; opcode < 256; opcode++) {
            vp_call call;
            for (uint8_t byte = (uint8_t)opcode; !vp_chip_collect(&chip, byte, &call);)
                byte = 0;
            long wanted = arguments_in(datasheets[i].set, opcode);
            if ((call.command != NULL) != (wanted >= 0) || call.count != 1 + VP_MAX(wanted, 0))
                fail_msg("%s takes %02X as %d bytes", datasheets[i].controller, opcode, call.count);
        }
    }
}

static vp_call call_of(const char *controller, const char *hex)
{
    uint8_t bytes[VP_MAX_COMMAND];
    vp_call call = {0};
    power_on(controller);
    for (size_t i = 0, count = vp_bytes_of_hex(hex, bytes, sizeof bytes); i < count; i++)
        if (vp_chip_collect(&chip, bytes[i], &call))
            vp_chip_execute(&chip, &call);
    return call;
}

static void a_listing_gives_the_name_and_the_fields(void **state)
{
    static const char *const examples[][3] = {
        {"SSD1306", "A8 3F", "Set Multiplex Ratio: rows 64"},
        {"SSD1306", "A8 07", "Set Multiplex Ratio: rows 8 (invalid)"},
        {"SSD1306", "20 10", "Set Memory Addressing Mode: mode horizontal"},
        {"SSD1306", "20 03", "Set Memory Addressing Mode: mode 3 (invalid)"},
        {"SSD1306", "D5 80", "Set Display Clock: divider 1, oscillator 8"},
        {"SH1106", "8D", "undefined command"},
        {"SSD1327", "A6", "Set Display Mode: mode all off"},
        {"SSD1327", "FD 16 AF", "ignored: the chip is locked"},
        {"ST7528", "38 05 97 20", "Set Gray Scale Pulse Width: level 5, frame 4, width 32"},
        {"SSD7317", "35 0B", "Set Touch Address: addresses 5B and 5F"},
    };
    for (size_t i = 0; i < VP_COUNT(examples); i++) {
        char text[256];
        vp_call call = call_of(examples[i][0], examples[i][1]);
        vp_call_describe(&call, text, sizeof text);
        assert_string_equal(text, examples[i][2]);
    }
}

static void a_forbidden_value_is_found_by_its_field(void **state)
{
    vp_call call = call_of("SSD1306", "D9 F0");
    assert_string_equal(vp_call_bad_field(&call)->name, "first phase");
    call = call_of("SSD1306", "D9 F1");
    assert_null(vp_call_bad_field(&call));
}

static void the_built_in_power_up_is_valid_and_lights_the_glass(void **state)
{
    for (int model = 0; model < vp_controller_count(); model++) {
        const vp_controller *controller = vp_controller_at(model);
        uint8_t bytes[256];
        vp_call call;
        power_on(controller->name);
        for (size_t i = 0, count = vp_bytes_of_hex(controller->power_up, bytes, sizeof bytes);
             i < count; i++) {
            if (!vp_chip_collect(&chip, bytes[i], &call))
                continue;
            assert_non_null(call.command);
            assert_null(vp_call_bad_field(&call));
            vp_chip_execute(&chip, &call);
        }
        command("AF");
        assert_near(tone_of(0), 0, 0);
        assert_true(tone_of(VP_FULL) > 0.7);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_opcode_takes_the_arguments_that_its_datasheet_gives_it),
        cmocka_unit_test(a_listing_gives_the_name_and_the_fields),
        cmocka_unit_test(a_forbidden_value_is_found_by_its_field),
        cmocka_unit_test(the_built_in_power_up_is_valid_and_lights_the_glass),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
