/* Expected values follow from the rules of each language. */
#include "code/values.h"
#include "support/unit.h"

#include <stdlib.h>

/* Each value as "line:owner:value". */
static void check(const char *header, const char *text, const char *expected)
{
    char found[1000] = "";
    vp_constants *constants = vp_constants_new();
    vp_constants_read(constants, header, VP_LANGUAGE_C, true);
    vp_value_list list =
        vp_list_values(constants, vp_constants_read(constants, text, vp_language_of(text), true));
    for (const vp_listed_value *v = list.items; v < list.items + list.count; v++)
        vp_append(found, sizeof found, "%s%d:%s:%02X", *found ? " " : "", v->line,
                  v->owner ? vp_token_label(v->owner).text : "", (unsigned)v->number);
    free(list.items);
    vp_constants_free(constants);
    assert_string_equal(found, expected);
}

static void c_constants_come_from_headers(void **state)
{
    check("#define ROWS 32\n#define LINE(n) (0x40 | (n))\nenum { OFF = 0xAE, ON };\n",
          "static const uint8_t init[] PROGMEM = {OFF, /* 1, */\n ROWS - 1, LINE(3)};\n"
          "void f(void) { cmd((uint8_t)~0x50u); // cmd(2);\n cmd(ON); cmd(MISSING); cmd(010); }",
          "1:init:AE 2:init:1F 2:init:43 3:cmd:AF 4:cmd:AF 4:cmd:08");
}

static void only_settled_branches_are_left_out(void **state)
{
    check("#define ROWS 32\n",
          "#if ROWS == 64\na(1);\n#elif defined ROWS\na(2);\n#else\na(3);\n#endif\n"
          "#ifdef OTHER\na(4);\n#else\na(5);\n#endif\na(tall ? 6 : 7);",
          "4:a:02 9:a:04 11:a:05 13:a:06 13:a:07");
}

static void a_counter_and_a_circle_are_unknown(void **state)
{
    check("#define A B\n#define B A\n", "int i = 0; i++; f(i); f(A); f(1 / 0);", "");
}

static void python_has_tuples_and_bytes(void **state)
{
    check("",
          "H = const(64)  # f(9)\nfor c in (H // 2, 2 if H & 1 == 1 else 0x12):\n  f(c)\n"
          "INIT = (b'\\xAE'\n  b\"\\xd5A\")\n",
          "2::20 2::12 4:INIT:AE 5:INIT:D5 5:INIT:41");
}

static void rust_has_types_behind_names(void **state)
{
    check("",
          "const ROWS: u8 = 0x40_u8;\nconst INIT: [u8; 2] = [0xA8, ROWS - 1];\n"
          "fn f<'a>() { send(&[if ROWS > 32 { 0x12 } else { 2 }, 0x1FF as u8])?; }",
          "2:INIT:A8 2:INIT:3F 3:send:12 3:send:FF");
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(c_constants_come_from_headers),
                                       cmocka_unit_test(only_settled_branches_are_left_out),
                                       cmocka_unit_test(a_counter_and_a_circle_are_unknown),
                                       cmocka_unit_test(python_has_tuples_and_bytes),
                                       cmocka_unit_test(rust_has_types_behind_names)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
