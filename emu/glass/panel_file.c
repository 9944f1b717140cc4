/* Panel files: docs/panels.md. */
#include "base/embedded.h"
#include "base/json.h"
#include "base/memory.h"
#include "base/system.h"
#include "glass/panel.h"

#include <stdlib.h>
#include <string.h>

#define PANEL_KEYS                                                                                 \
    "format|name|description|base|controller|width|height|x|y|supply|iref_resistor|mode|"          \
    "status_id|scan_rows|i2c_addresses|colour|background|zones|outside_keys"

enum { FORMAT = 1, MAX_GAP = 8 };

extern const vp_embedded vp_panel_files[];

static bool has_only(const cJSON *object, const char *what, const char *keys, vp_error *error)
{
    if (!cJSON_IsObject(object))
        return VP_FAIL(error, "%s must be an object in braces, with the keys %s", what, keys);
    for (const cJSON *item = object->child; item; item = item->next) {
        if (vp_word_index(item->string, keys) < 0)
            return VP_FAIL(error, "%s is not a key of %s; its keys are %s",
                           vp_quote(item->string).text, what, keys);
        if (cJSON_GetObjectItem(object, item->string) != item)
            return VP_FAIL(error, "%s is given twice; keep one", vp_quote(item->string).text);
    }
    return true;
}

static bool number_of(const cJSON *item, const char *key, int min, int max, int *value,
                      vp_error *error)
{
    if (!item)
        return VP_FAIL(error, "'%s' is missing; give a whole number from %d to %d", key, min, max);
    vp_label digits = cJSON_IsString(item) ? vp_label_of("%s", item->valuestring)
                                           : vp_label_of("%.17g", cJSON_GetNumberValue(item));
    long long number;
    if (!vp_parse_integer(vp_trim(digits.text), min, max, &number))
        return VP_FAIL(error, "'%s' must be a whole number from %d to %d", key, min, max);
    *value = (int)number;
    return true;
}

static bool need_number(const cJSON *object, const char *key, int min, int max, int *value,
                        vp_error *error)
{
    return number_of(cJSON_GetObjectItem(object, key), key, min, max, value, error);
}

/* The optional ones leave the value alone when the key is absent. */
static bool get_number(const cJSON *object, const char *key, int min, int max, int *value,
                       vp_error *error)
{
    return !cJSON_HasObjectItem(object, key) || need_number(object, key, min, max, value, error);
}

static bool get_text(const cJSON *object, const char *key, vp_label *text, vp_error *error)
{
    const cJSON *item = cJSON_GetObjectItem(object, key);
    if (!item)
        return true;
    if (!cJSON_IsString(item))
        return VP_FAIL(error, "'%s' must be text in quotes", key);
    *text = vp_label_of("%s", vp_trim(item->valuestring));
    vp_make_printable(text->text);
    return true;
}

static bool get_choice(const cJSON *object, const char *key, const char *choices, int *index,
                       vp_error *error)
{
    vp_label word = vp_word_at(choices, *index);
    return get_text(object, key, &word, error) &&
           ((*index = vp_word_index(word.text, choices)) >= 0 ||
            VP_FAIL(error, "'%s' must be one of %s", key, choices));
}

static bool get_colour(const cJSON *object, const char *key, vp_colour *colour, vp_error *error)
{
    vp_label word = {""};
    return !cJSON_HasObjectItem(object, key) ||
           (get_text(object, key, &word, error) && vp_parse_colour(word.text, colour, error));
}

static bool get_list(const cJSON *object, const char *key, int least, int most, const cJSON **first,
                     vp_error *error)
{
    const cJSON *list = cJSON_GetObjectItem(object, key);
    int size = cJSON_GetArraySize(list);
    *first = list ? list->child : NULL;
    return !list || (cJSON_IsArray(list) && size >= least && size <= most) ||
           VP_FAIL(error, "'%s' must be a list in brackets, of %d to %d entries", key, least, most);
}

static bool read_chip(const cJSON *root, vp_panel *panel, vp_error *error)
{
    vp_label name = {""};
    int supply = 0, mode = 0, status_id = 0, scan_rows = 0;
    if (!get_text(root, "controller", &name, error))
        return false;
    panel->model = vp_controller_find(name.text);
    if (panel->model < 0) {
        vp_set_error(error, "'controller' is %s; it must be one of",
                     *name.text ? vp_quote(name.text).text : "missing");
        for (int model = 0; model < vp_controller_count(); model++)
            vp_append(error->message, sizeof error->message, " %s", vp_controller_at(model)->name);
        return false;
    }
    const vp_controller *controller = vp_panel_controller(panel);
    const cJSON *resistor = cJSON_GetObjectItem(root, "iref_resistor");
    if (resistor && !cJSON_IsBool(resistor))
        return VP_FAIL(error, "'iref_resistor' must be true or false");
    if (!get_choice(root, "supply", "internal|external|gpio", &supply, error) ||
        !get_number(root, "mode", 0, 1, &mode, error) ||
        !get_number(root, "status_id", 0, 15, &status_id, error) ||
        !get_number(root, "scan_rows", 1, controller->coms - 1, &scan_rows, error))
        return false;
    panel->straps = (vp_straps){supply == 1,        cJSON_IsFalse(resistor), (uint8_t)mode,
                                (uint8_t)status_id, (uint8_t)scan_rows,      supply == 2};
    return !scan_rows || !vp_controller_setter(controller, VP_REG_MUX) ||
           VP_FAIL(error, "'scan_rows' does not apply to the %s, which has a command for that",
                   controller->name);
}

static bool read_pads(const cJSON *wiring, int pad_count, vp_axis *axis, vp_error *error)
{
    const cJSON *listed;
    int first = 0, step = 1, interleave = 0;
    bool used[VP_MAX_SEGS] = {0};
    if (!get_list(wiring, "list", axis->count, axis->count, &listed, error) ||
        !get_number(wiring, "first", 0, pad_count - 1, &first, error) ||
        !get_number(wiring, "step", -pad_count, pad_count, &step, error) ||
        !get_number(wiring, "interleave", 0, pad_count, &interleave, error))
        return false;
    for (int at = 0; at < axis->count; at++) {
        int line = first + step * at,
            pad = interleave && line >= 0 ? line / 2 + interleave * (line % 2) : line;
        if (listed && !number_of(listed, "list", 0, pad_count - 1, &pad, error))
            return false;
        listed = listed ? listed->next : NULL;
        if (pad < 0 || pad >= pad_count)
            return VP_FAIL(error,
                           "line %d would be on pad %d, and the chip has pads 0 to %d; check "
                           "'first', 'step' and the size",
                           at, pad, pad_count - 1);
        if (used[pad])
            return VP_FAIL(
                error, "line %d would be on pad %d, which drives another line; each needs its own",
                at, pad);
        if (axis->paired && pad % 2)
            return VP_FAIL(error, "line %d would be on pad %d; with 'paired', name the even pad",
                           at, pad);
        used[pad] = true;
        axis->pad[at] = (uint16_t)pad;
    }
    return true;
}

/* The number of SEG pads depends on the straps. */
static int seg_count(const vp_panel *panel)
{
    vp_chip *chip = vp_reserve(sizeof *chip);
    vp_panel_power_on(panel, chip, 0);
    int count = chip->segs;
    free(chip);
    return count;
}

static bool read_axis(const cJSON *root, const char *key, int count, vp_panel *panel,
                      vp_error *error)
{
    const cJSON *wiring = cJSON_GetObjectItem(root, key);
    int on_com = *key == 'y';
    if (!has_only(wiring, vp_quote(key).text, "pads|first|step|interleave|list|paired", error) ||
        !get_choice(wiring, "pads", "seg|com", &on_com, error))
        return false;
    vp_axis *axis = on_com ? &panel->com : &panel->seg;
    if (axis->count)
        return VP_FAIL(error,
                       "'x' and 'y' use the same pads; one needs \"seg\" and the other \"com\"");
    const cJSON *paired = cJSON_GetObjectItem(wiring, "paired");
    if (paired && (on_com || !cJSON_IsBool(paired)))
        return VP_FAIL(error, "'paired' must be true or false, and is for \"seg\" pads only");
    axis->count = count;
    axis->paired = cJSON_IsTrue(paired);
    panel->portrait |= on_com && *key == 'x';
    /* The icon row has a pad too, after those of the ordinary rows. */
    if (read_pads(wiring, on_com ? vp_panel_controller(panel)->coms : seg_count(panel), axis,
                  error))
        return true;
    vp_prefix_error(error, "in '%s'", key);
    return false;
}

static bool read_addresses(const cJSON *root, vp_panel *panel, vp_error *error)
{
    const vp_controller *controller = vp_panel_controller(panel);
    const cJSON *item;
    if (!controller->first_address)
        return !cJSON_HasObjectItem(root, "i2c_addresses") ||
               VP_FAIL(error, "'i2c_addresses' does not apply to the %s, which has no I2C",
                       controller->name);
    if (!get_list(root, "i2c_addresses", 1, VP_COUNT(panel->addresses), &item, error))
        return false;
    for (int address = controller->first_address; !item && address <= controller->last_address;
         address++)
        panel->addresses[address - controller->first_address] = (uint8_t)address;
    for (uint8_t *address = panel->addresses; item; item = item->next, address++)
        if (!cJSON_IsString(item) || !vp_parse_byte(item->valuestring, address) ||
            *address < controller->first_address || *address > controller->last_address)
            return VP_FAIL(
                error, "'i2c_addresses' takes hexadecimal text from \"%02X\" to \"%02X\" on the %s",
                controller->first_address, controller->last_address, controller->name);
    return true;
}

static bool read_colours(const cJSON *root, vp_panel *panel, vp_error *error)
{
    bool lcd = vp_panel_controller(panel)->is_lcd;
    const cJSON *item;
    panel->zone_count = 1;
    if (!vp_parse_colour(lcd ? "#141c26" : "white", &panel->zones[0].colour, error) ||
        !vp_parse_colour(lcd ? "#d5e0dc" : "black", &panel->background, error) ||
        !get_colour(root, "colour", &panel->zones[0].colour, error) ||
        !get_colour(root, "background", &panel->background, error) ||
        !get_list(root, "zones", 0, VP_MAX_ZONES - 1, &item, error))
        return false;
    for (; item; item = item->next) {
        vp_zone *zone = &panel->zones[panel->zone_count++];
        zone->colour = zone[-1].colour;
        if (!has_only(item, "a zone", "from_row|colour|gap", error) ||
            !need_number(item, "from_row", zone[-1].from_row + 1, panel->height - 1,
                         &zone->from_row, error) ||
            !get_number(item, "gap", 0, MAX_GAP, &zone->gap, error) ||
            !get_colour(item, "colour", &zone->colour, error))
            return false;
    }
    return true;
}

static bool read_keys(const cJSON *root, vp_panel *panel, vp_error *error)
{
    const cJSON *item;
    if (!get_list(root, "outside_keys", 0, VP_MAX_KEYS, &item, error))
        return false;
    for (int at = 0, key; item; item = item->next, at++) {
        if (!number_of(item, "outside_keys", 1, VP_MAX_KEYS, &key, error))
            return false;
        panel->outside_keys[at] = (uint8_t)key;
    }
    return true;
}

/* Copies in every key of the base panel that the file leaves out. */
static bool inherit(cJSON *root, vp_error *error)
{
    vp_label name = {""};
    while (cJSON_HasObjectItem(root, "base")) {
        if (!get_text(root, "base", &name, error))
            return false;
        const vp_embedded *file = vp_panel_files;
        while (file->name && !vp_same_word(file->name, name.text))
            file++;
        if (!file->name)
            return VP_FAIL(error, "'base' is %s; name a panel that 'vpanel panels' lists",
                           vp_quote(name.text).text);
        cJSON_DeleteItemFromObject(root, "base");
        cJSON *base = cJSON_Parse(file->text);
        for (const cJSON *item = base ? base->child : NULL; item; item = item->next)
            if (!cJSON_HasObjectItem(root, item->string) && strcmp(item->string, "name") != 0)
                cJSON_AddItemToObject(root, item->string, cJSON_Duplicate(item, true));
        cJSON_Delete(base);
    }
    return true;
}

static bool read_panel(cJSON *root, vp_panel *panel, vp_error *error)
{
    const cJSON *format = cJSON_GetObjectItem(root, "format");
    int version = FORMAT;
    if (cJSON_IsNumber(format) && format->valuedouble > FORMAT)
        return VP_FAIL(error, "it has format %d, and this vpanel reads format %d; update vpanel",
                       format->valueint, FORMAT);
    return has_only(root, "a panel", PANEL_KEYS, error) &&
           get_number(root, "format", 1, FORMAT, &version, error) && inherit(root, error) &&
           get_text(root, "name", &panel->name, error) &&
           get_text(root, "description", &panel->description, error) &&
           read_chip(root, panel, error) &&
           need_number(root, "width", 1, VP_MAX_SEGS, &panel->width, error) &&
           need_number(root, "height", 1, VP_MIN(VP_MAX_HEIGHT, VP_MAX_PIXELS / panel->width),
                       &panel->height, error) &&
           read_axis(root, "x", panel->width, panel, error) &&
           read_axis(root, "y", panel->height, panel, error) &&
           read_addresses(root, panel, error) && read_colours(root, panel, error) &&
           read_keys(root, panel, error);
}

bool vp_panel_parse(vp_panel *panel, const char *source, const char *json, vp_error *error)
{
    *panel = (vp_panel){.name = vp_label_of("%s", vp_file_name(source))};
    vp_make_printable(panel->name.text);
    cJSON *root = vp_json_parse(json, error);
    bool ok = root && read_panel(root, panel, error);
    cJSON_Delete(root);
    if (!ok)
        vp_prefix_error(error, "%s", source);
    return ok;
}
