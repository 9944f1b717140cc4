/* Whether any modelled chip fits. The inits follow each chip's datasheet. */
#include "support/unit.h"

#include "base/memory.h"
#include "session/guess.h"

#include <stdlib.h>
#include <string.h>

/* Words are separated by '|'. "2A:00 7F" is a command and its data, and '*' is a run of pixels. */
static bool is_unknown(const char *traffic)
{
    static vp_guess guess;
    vp_tape tape = {0};
    char *copy = vp_copy_text(traffic), *rest = copy;
    for (char *word; (word = strsep(&rest, "|"));)
        for (vp_event_kind kind = VP_EVENT_COMMAND; word; kind = VP_EVENT_DATA) {
            uint8_t bytes[256] = {0};
            const char *hex = strsep(&word, ":");
            size_t count = *hex == '*' ? sizeof bytes : vp_bytes_of_hex(hex, bytes, sizeof bytes);
            vp_tape_add(&tape, &(vp_event){kind, VP_UNTIMED, .bytes = bytes, .count = count});
        }
    vp_guess_panel(&tape, &(vp_image){0}, &guess);
    vp_tape_free(&tape);
    free(copy);
    return guess.unknown_controller;
}

static void traffic_for_other_controllers_fits_no_model(void **state)
{
    static const char *const inits[][2] = {
        {"ST7735",
         "01|11|B1:01 2C 2D|B2:01 2C 2D|B4:07|C0:A2 02 84|C1:C5|C5:0E|20|36:C8|3A:05|13|29|"
         "2A:00 00 00 7F|2B:00 00 00 9F|2C:*"},
        {"ST7789", "01|11|3A:55|36:00|2A:00 00 00 EF|2B:00 00 00 EF|21|13|29|2C:*"},
        {"ILI9341", "01|CF:00 C1 30|C0:23|C1:10|C5:3E 28|36:48|3A:55|B1:00 18|B6:08 82 27|11|29|"
                    "2A:00 00 00 EF|2B:00 00 01 3F|2C:*"},
        {"SSD1351", "FD:12|FD:B1|AE|B3:F1|CA:7F|A0:74|A1:00|A2:00|B5:00|AB:01|B1:32|BE:05|A6|"
                    "C1:C8 80 C8|C7:0F|B4:A0 B5 55|B6:01|AF|15:00 7F|75:00 7F|5C:*"},
        {"SSD1680",
         "12|01:F9 00 00|11:03|44:00 0F|45:00 00 F9 00|3C:05|18:80|4E:00|4F:00 00|24:*|22:F7|20"},
        {"PCD8544", "21 14 B8 20 0C 40 80:*"},
        {"PCD8544", "21 C8 06 13 20 0C 80 40:*"},
        {"HD44780", "38 0C 01 06 80:48 65 6C 6C 6F|C0:77 6F 72 6C 64"}};
    for (size_t i = 0; i < VP_COUNT(inits); i++)
        if (!is_unknown(inits[i][1]))
            fail_msg("%s is taken for a modelled chip", inits[i][0]);
}

static void a_buggy_driver_for_a_modelled_chip_is_not_unknown(void **state)
{
    static const char *const inits[][2] = {
        {"arguments as data",
         "AE|D5:80|A8:3F|D3:00|40|8D:14|20:00|A1|C8|DA:12|81:CF|AF|21:00 7F|22:00 07|E3:*"},
        {"arguments as commands",
         "FD 12 AE B3 91 CA 3F A2 00 A1 00 A0 14 11 AB 01 B4 A0 FD C1 9F C7 0F "
         "B9 B1 E2 BB 1F A6 AF 15 1C 5B 75 00 3F 5C:*"},
        {"undefined opcodes", "AE 99 D5 80 F1 A8 3F 98 8D 14 A1 C8 AF:*"},
        {"no init", "99 B0 00 10:*|B1 00 10:*|40 B2 00 10:*|B3 00 10:*"},
        {"text", "AE 8D 14 AF B0 00 10:01 02 03|B1 05 12:01 02 03|B2 07 13:01 02 03"},
        {"little traffic", "99 AF"}};
    for (size_t i = 0; i < VP_COUNT(inits); i++)
        if (is_unknown(inits[i][1]))
            fail_msg("a driver with %s is taken for an unknown chip", inits[i][0]);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(traffic_for_other_controllers_fits_no_model),
        cmocka_unit_test(a_buggy_driver_for_a_modelled_chip_is_not_unknown),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
