#include "bus/roles.h"

#include "base/memory.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

static bool parse_role(vp_map *map, char *item, vp_error *error)
{
    char *name = strchr(item, '=');
    if (name)
        *name++ = '\0';
    int role = vp_word_index(vp_trim(item), VP_ROLE_NAMES), rank;
    if (role < 0)
        role = vp_role_of_name(item, &rank);
    if (!name || !*vp_trim(name))
        return VP_FAIL(error, "--map: %s needs the form ROLE=NAME, as in --map scl=D0,sda=D1",
                       vp_quote(item).text);
    if (role < 0)
        return VP_FAIL(error,
                       "--map: %s is not a role; the roles are scl sda, clk mosi dc cs, "
                       "wr rd e rw d0 to d7, and res tres fr irq",
                       vp_quote(item).text);
    if (map->name[role].text[0])
        return VP_FAIL(error, "--map: %s is given twice; keep one", vp_role_label(role).text);
    map->name[role] = vp_label_of("%s", vp_trim(name));
    return true;
}

static bool parse_spi(vp_map *map, char *item, vp_error *error)
{
    int index = vp_word_index(vp_trim(item), "mode=0|mode=1|mode=2|mode=3|msb-first|lsb-first|"
                                             "cs-low|cs-high|bits=8|bits=9");
    if (index < 0)
        return VP_FAIL(error,
                       "--spi: %s is unknown; it takes mode=0 to mode=3, bits=8 or bits=9, "
                       "msb-first or lsb-first, and cs-low or cs-high",
                       vp_quote(item).text);
    if (index < 4)
        map->spi.falling_edge = index == 1 || index == 2;
    else if (index < 6)
        map->spi.lsb_first = index - 4;
    else if (index < 8)
        map->spi.cs_high = index - 6;
    else
        map->spi.word_bits = index;
    return true;
}

static bool parse_list(vp_map *map, const char *list, bool (*parse)(vp_map *, char *, vp_error *),
                       vp_error *error)
{
    char *copy = vp_copy_text(list ? list : ""), *rest;
    bool ok = true;
    for (char *item = strtok_r(copy, ",", &rest); item && ok; item = strtok_r(NULL, ",", &rest))
        ok = parse(map, item, error);
    free(copy);
    return ok;
}

bool vp_map_parse(vp_map *map, const char *roles, const char *spi, vp_error *error)
{
    *map = (vp_map){.spi = {VP_UNSET, VP_UNSET, VP_UNSET, VP_UNSET}};
    return parse_list(map, roles, parse_role, error) && parse_list(map, spi, parse_spi, error);
}

/* D0 to D7 are missing on purpose: analyzers give those names to any channel. */
static const char *const usual_names[VP_ROLE_COUNT] = {
    [VP_ROLE_SCL] = "scl",
    [VP_ROLE_SDA] = "sda",
    [VP_ROLE_CLK] = "sck|sclk|spiclk|clk|clock",
    [VP_ROLE_MOSI] = "mosi|copi|sdin|din|sdi|si|sdo|data|dat",
    [VP_ROLE_DC] = "dc|a0|rs|cd|dcx|dcn",
    [VP_ROLE_CS] = "cs|ncs|csn|csb|dcs|ss|nss|ssel|ce|enable",
    [VP_ROLE_RES] = "res|rst|nrst|nres|resn|rstn|rstb|reset|nreset|resetn",
    [VP_ROLE_TRES] = "tres|trst",
    [VP_ROLE_FR] = "fr|te",
    [VP_ROLE_IRQ] = "irq|int",
    [VP_ROLE_WR] = "wr|nwr|wrn",
    [VP_ROLE_RD] = "rd|nrd|rdn",
    [VP_ROLE_E] = "e",
    [VP_ROLE_RW] = "rw",
    [VP_ROLE_D0] = "db0",
    "db1",
    "db2",
    "db3",
    "db4",
    "db5",
    "db6",
    "db7",
    [VP_ROLE_MISO] = "miso|cipo",
};

#define DISPLAY_WORDS "oled|lcd|disp|ssd"

static int role_of_word(const char *word, int *rank)
{
    for (int role = 0; role < VP_ROLE_COUNT; role++)
        if ((*rank = vp_word_index(word, usual_names[role])) >= 0)
            return role;
    return VP_UNSET;
}

int vp_role_of_name(const char *name, int *rank)
{
    enum { PART_OF_A_NAME = 16, NUMBERED = 32 };
    vp_label whole = {""}, words = vp_label_of("%s", name);
    for (char *at = words.text; *at; at++)
        if (isalnum((uint8_t)*at))
            vp_append(whole.text, sizeof whole.text, "%c", *at);
    int role = role_of_word(whole.text, rank);

    /* "OLED_D/C#" and "SOC SCL": all punctuation separates words, except in D/C and R/W. */
    for (char *at = words.text; *at; at++)
        if (at > words.text && (vp_starts_with(at - 1, "d/c") || vp_starts_with(at - 1, "r/w")))
            memmove(at, at + 1, strlen(at));
        else if (!isalnum((uint8_t)*at))
            *at = ' ';
    char *rest;
    for (char *word = strtok_r(words.text, " ", &rest); word && role < 0;
         word = strtok_r(NULL, " ", &rest)) {
        role = role_of_word(word, rank);
        *rank += PART_OF_A_NAME;
        size_t length = strlen(word);
        if (role < 0 && length > 2 && isdigit((uint8_t)word[length - 1])) {
            word[length - 1] = '\0';
            role = role_of_word(word, rank);
            *rank += NUMBERED;
        }
    }
    /* Prefer "oled_clk" to "clk". */
    for (int i = 0; vp_word_at(DISPLAY_WORDS, i).text[0]; i++)
        if (vp_find_text(name, vp_word_at(DISPLAY_WORDS, i).text))
            *rank -= 2 * NUMBERED;
    return role;
}
