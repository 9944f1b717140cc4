#include "session/settings.h"

#include "base/memory.h"
#include "base/output.h"
#include "base/units.h"
#include "glass/look.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

typedef struct option option;

struct option {
    vp_option_info info;
    bool (*set)(vp_settings *settings, const option *self, const char *value, vp_error *error);
    vp_text_option text;
};

static bool set_text(vp_settings *settings, const option *self, const char *value, vp_error *error)
{
    free(settings->text[self->text]);
    settings->text[self->text] = vp_copy_text(value);
    return *value || VP_FAIL(error, "the value is empty; it takes %s", self->info.value);
}

/* A second value would replace the first, which would then never be checked. */
static bool set_once(vp_settings *settings, const option *self, const char *value, vp_error *error)
{
    const char *first = settings->text[self->text];
    if (first && strcmp(first, value) != 0)
        return VP_FAIL(error, "it is given twice; put all the steps and pictures of a run in one "
                              "scenario for --script");
    return set_text(settings, self, value, error);
}

/* Given twice, the lists add up. */
static bool add_text(vp_settings *settings, const option *self, const char *value, vp_error *error)
{
    char **text = &settings->text[self->text];
    size_t size = strlen(value) + (*text ? strlen(*text) : 0) + 2;
    char *joined = vp_alloc(size);
    snprintf(joined, size, "%s,%s", *text ? *text : "", value);
    free(*text);
    *text = joined;
    return true;
}

static bool choose(const option *self, const char *value, int *index, vp_error *error)
{
    *index = vp_word_index(value, self->info.value);
    return *index >= 0 ||
           VP_FAIL(error, "%s is not one of %s", vp_quote(value).text, self->info.value);
}

static bool set_choice(vp_settings *settings, const option *self, const char *value,
                       vp_error *error)
{
    int index;
    if (!choose(self, value, &index, error))
        return false;
    switch (vp_word_index(self->info.name, "look|start|format|rotate")) {
    case 0: settings->look = (vp_look)index; break;
    case 1: settings->start = (vp_start_state)index; break;
    case 2: settings->format = (vp_list_format)index; break;
    case 3: settings->turns = index; break;
    default: settings->fail_on = (int[]){VP_ERROR, VP_WARNING, VP_FAIL_NEVER}[index];
    }
    return true;
}

static bool set_switch(vp_settings *settings, const option *self, const char *value,
                       vp_error *error)
{
    bool *switches[] = {&settings->update, &settings->scanned, &settings->call_chain};
    *switches[vp_word_index(self->info.name, "update|scanned|call-chain")] = true;
    return true;
}

static bool set_time(vp_settings *settings, const option *self, const char *value, vp_error *error)
{
    return vp_parse_time(
        value, vp_same_word(self->info.name, "at") ? &settings->at : &settings->until, error);
}

static bool whole_number(const char *value, long long min, long long max, long long *number,
                         vp_error *error)
{
    return vp_parse_integer(value, min, max, number) ||
           VP_FAIL(error, "%s is not a whole number from %lld to %lld", vp_quote(value).text, min,
                   max);
}

static bool set_scale(vp_settings *settings, const option *self, const char *value, vp_error *error)
{
    long long scale;
    bool valid = whole_number(value, 1, VP_MAX_SCALE, &scale, error);
    settings->scale = valid ? (int)scale : 0;
    return valid;
}

static bool set_seed(vp_settings *settings, const option *self, const char *value, vp_error *error)
{
    long long seed;
    bool valid = whole_number(value, 0, UINT32_MAX, &seed, error);
    settings->seed = (uint32_t)seed;
    return valid;
}

static bool set_levels(vp_settings *settings, const option *self, const char *value,
                       vp_error *error)
{
    long long levels;
    bool valid = whole_number(value, 0, VP_FULL - 1, &levels, error);
    settings->tolerance.levels = valid ? (int)levels : 0;
    return valid;
}

static bool set_tolerance(vp_settings *settings, const option *self, const char *value,
                          vp_error *error)
{
    double number;
    const char *unit = vp_scan_number(value, &number);
    bool percent = unit && strcmp(unit, "%") == 0;
    if (!unit || (*unit && !percent) || number < 0 || number > (percent ? 100 : VP_MAX_PIXELS))
        return VP_FAIL(error, "%s is neither a count of pixels nor a share such as 0.5%%",
                       vp_quote(value).text);
    settings->tolerance.pixels = percent ? 0 : (int)number;
    settings->tolerance.share = percent ? number / 100 : 0;
    return true;
}

static bool add_region(vp_settings *settings, const option *self, const char *value,
                       vp_error *error)
{
    vp_tolerance *tolerance = &settings->tolerance;
    bool ignored = vp_same_word(self->info.name, "ignore");
    int *count = ignored ? &tolerance->ignored_count : &tolerance->only_count;
    vp_label copy = vp_label_of("%s", value);
    char *rest = copy.text;
    long long part[4];
    for (int i = 0; i < 4; i++)
        if (!rest || !vp_parse_integer(strsep(&rest, ",x"), i / 2, VP_MAX_SEGS, &part[i]) ||
            (i == 3 && rest))
            return VP_FAIL(
                error, "%s is not a region; write X,Y,WIDTH,HEIGHT in pixels, such as 96,0,32,8",
                vp_quote(value).text);
    if (*count == VP_MAX_REGIONS)
        return VP_FAIL(error, "that is more than the limit of %d regions", VP_MAX_REGIONS);
    (ignored ? tolerance->ignored : tolerance->only)[(*count)++] =
        (vp_rect){(int)part[0], (int)part[1], (int)part[2], (int)part[3]};
    return true;
}

static bool set_rate(vp_settings *settings, const option *self, const char *value, vp_error *error)
{
    return (vp_parse_hertz(value, &settings->sample_rate) && settings->sample_rate >= 1) ||
           VP_FAIL(error, "%s is not a rate; write one such as 24MHz", vp_quote(value).text);
}

static bool set_address(vp_settings *settings, const option *self, const char *value,
                        vp_error *error)
{
    return (vp_parse_byte(value, &settings->address) && settings->address &&
            settings->address < 0x80) ||
           VP_FAIL(error, "%s is not a 7-bit address; write one such as 3D", vp_quote(value).text);
}

static bool set_colour(vp_settings *settings, const option *self, const char *value,
                       vp_error *error)
{
    return settings->has_colour = vp_parse_colour(value, &settings->colour, error);
}

static bool disable(vp_settings *settings, const option *self, const char *value, vp_error *error)
{
    for (const char *rest = value; *rest; rest += *rest == ',') {
        size_t length = strcspn(rest, ",");
        vp_label id = vp_label_of("%.*s", (int)length, rest);
        int kind = vp_finding_kind_of(vp_trim(id.text));
        if (kind < 0)
            return VP_FAIL(error, "%s is not a finding; 'vpanel explain' lists them",
                           vp_quote(id.text).text);
        settings->disabled[kind] = true;
        rest += length;
    }
    return true;
}

#define MODULE "The module"
#define CAPTURE "Captures"
#define PICTURES "Pictures and recordings"
#define JUDGING "Judging"

/* clang-format off */
static const option options[] = {
    {{"panel", "NAME|FILE.json", "the module; without it, inferred from the traffic", MODULE}, set_text, VP_TEXT_PANEL},
    {{"map", "ROLE=NAME,...", "roles (scl sda clk mosi dc cs res tres fr irq wr rd e rw d0...) to channels or pins", MODULE}, add_text, VP_TEXT_MAP},
    {{"address", "HEX", "the I2C address that the module is strapped to", MODULE}, set_address},
    {{"seed", "N", "another pattern of power-on noise", MODULE}, set_seed},
    {{"until", "TIME", "stop at that emulated time", MODULE}, set_time},
    {{"script", "FILE", "a scenario that runs beside the traffic", MODULE}, set_once, VP_TEXT_SCRIPT},
    {{"spi", "FORMAT,...", "mode=0 to 3, bits=8|9, lsb-first, cs-high; without it, inferred", CAPTURE}, add_text, VP_TEXT_SPI},
    {{"sample-rate", "RATE", "for a file that does not state its own", CAPTURE}, set_rate},
    {{"start", "auto|power-on|running", "whether the traffic begins after the init", CAPTURE}, set_choice},
    {{"format", "text|bus|json", "of the listing", "Listing"}, set_choice},
    {{"png", "FILE", "the glass at the end", PICTURES}, set_text, VP_TEXT_PNG},
    {{"at", "TIME", "take the picture then instead, for --png and --expect", PICTURES}, set_time},
    {{"look", "glass|levels", "as the module looks (default), or plain grey levels", PICTURES}, set_choice},
    {{"scale", "N", "image pixels to a pixel; default 4 for glass, 1 for levels", PICTURES}, set_scale},
    {{"rotate", "0|90|180|270", "turn written and compared pictures clockwise, as the module is mounted", PICTURES}, set_choice},
    {{"colour", "NAME|#RRGGBB", "of the lit pixels: white, blue, yellow, green, amber or red", PICTURES}, set_colour},
    {{"scanned", NULL, "show each row as RAM was when the row was scanned, so that tearing shows", PICTURES}, set_switch},
    {{"gif", "FILE", "the animation, with true delays", PICTURES}, set_text, VP_TEXT_GIF},
    {{"frames", "FOLDER", "a numbered PNG for each frame, and their times", PICTURES}, set_text, VP_TEXT_FRAMES},
    {{"record", "FILE.bus", "keep the traffic as a bus script", PICTURES}, set_text, VP_TEXT_RECORD},
    {{"expect", "FILE.png", "compare with a picture in the levels look", JUDGING}, set_once, VP_TEXT_EXPECT},
    {{"diff", "FILE.png", "draw expected, actual and their difference", JUDGING}, set_text, VP_TEXT_DIFF},
    {{"update", NULL, "rewrite the expected pictures that differ or are missing, if the run passes", JUDGING}, set_switch},
    {{"region", "X,Y,W,H", "compare only this; may be repeated", JUDGING}, add_region},
    {{"ignore", "X,Y,W,H", "do not compare this; may be repeated", JUDGING}, add_region},
    {{"tolerance", "N|N%", "let that many pixels differ", JUDGING}, set_tolerance},
    {{"level-tolerance", "N", "let every pixel be off by that many levels", JUDGING}, set_levels},
    {{"fail-on", "error|warning|never", "which findings fail; default error if a picture is expected, else never", JUDGING}, set_choice},
    {{"disable", "ID,...", "switch findings off", JUDGING}, disable},
    {{"call-chain", NULL, "show the calls in the program that lead to each finding", JUDGING}, set_switch},
    {{"report", "FILE.json", "the results as JSON", JUDGING}, set_text, VP_TEXT_REPORT},
    {{"junit", "FILE.xml", "the results as JUnit XML", JUDGING}, set_text, VP_TEXT_JUNIT},
};
/* clang-format on */

const vp_option_info *vp_option_at(int index)
{
    return index >= 0 && index < (int)VP_COUNT(options) ? &options[index].info : NULL;
}

vp_settings vp_default_settings(void)
{
    return (vp_settings){.seed = 1,
                         .at = VP_NEVER,
                         .until = VP_NEVER,
                         .fail_on = VP_UNSET,
                         .format = VP_LIST_NOTHING};
}

bool vp_settings_set(vp_settings *settings, const char *name, const char *value, vp_error *error)
{
    for (const option *self = options; self < options + VP_COUNT(options); self++) {
        if (strcmp(self->info.name, name) != 0)
            continue;
        if (!value != !self->info.value)
            return VP_FAIL(error, "--%s takes %s", name, value ? "no value" : self->info.value);
        if (self->set(settings, self, value, error))
            return true;
        vp_prefix_error(error, "--%s", name);
        return false;
    }
    return VP_FAIL(error, "%s is not an option", vp_quote(name).text);
}

vp_file_role vp_settings_file_role(vp_text_option text)
{
    static const char *const users[VP_TEXT_COUNT] = {
        [VP_TEXT_PANEL] = "--panel", [VP_TEXT_SCRIPT] = "--script", [VP_TEXT_FRAMES] = "--frames",
        [VP_TEXT_PNG] = "--png",     [VP_TEXT_DIFF] = "--diff",     [VP_TEXT_REPORT] = "--report",
        [VP_TEXT_JUNIT] = "--junit", [VP_TEXT_RECORD] = "--record", [VP_TEXT_GIF] = "--gif"};
    if (text == VP_TEXT_EXPECT)
        return VP_EXPECTED_FILE;
    return (vp_file_role){text >= VP_TEXT_FRAMES ? VP_USE_OUTPUT : VP_USE_INPUT, users[text]};
}

bool vp_settings_add_files(const vp_settings *settings, vp_files *files, vp_error *error)
{
    bool allowed = true;
    for (vp_text_option text = 0; text < VP_TEXT_COUNT; text++) {
        vp_file_role role = vp_settings_file_role(text);
        const char *path = settings->text[text];
        if (!path || !role.user || (text == VP_TEXT_PANEL && access(path, F_OK) != 0))
            continue;
        if (text == VP_TEXT_FRAMES) {
            role.pattern = "frame-[0-9][0-9][0-9][0-9][0-9].png";
            allowed &= vp_files_add(files, path, role, error);
            role.pattern = "times.csv";
        }
        allowed &= vp_files_add(files, path, role, error);
    }
    return allowed;
}

bool vp_settings_validate(vp_settings *settings, vp_error *error)
{
    char **text = settings->text;
    if (settings->at != VP_NEVER && settings->at > settings->until)
        return VP_FAIL(error, "--at is later than --until; make it earlier");
    for (int output = VP_TEXT_PNG; output < VP_TEXT_COUNT; output++)
        if (text[output] && !vp_output_possible(text[output], error))
            return false;
    return vp_map_parse(&settings->map, text[VP_TEXT_MAP], text[VP_TEXT_SPI], error);
}

void vp_settings_free(vp_settings *settings)
{
    for (int text = 0; text < VP_TEXT_COUNT; text++)
        free(settings->text[text]);
}
