#include "packing/options.h"

#include <string.h>

enum { MAX_NUMBER = 1 << 24 };

/* Each of these leaves the value alone if the option is not given. */
static bool choose(const char *option, const char *word, const char *choices, int *value,
                   vp_error *error)
{
    return !word || (*value = vp_word_index(word, choices)) >= 0 ||
           VP_FAIL(error, "--%s: %s is not one of %s", option, vp_quote(word).text, choices);
}

static bool count(const char *option, const char *word, int min, int max, int *value,
                  vp_error *error)
{
    long long number = *value;
    if (word && !vp_parse_integer(word, min, max, &number))
        return VP_FAIL(error, "--%s: %s is not a whole number from %d to %d", option,
                       vp_quote(word).text, min, max);
    *value = (int)number;
    return true;
}

static bool parse_size(const char *word, vp_packing *packing, vp_error *error)
{
    if (!word || vp_same_word(word, "image")) {
        packing->width = packing->height = word ? VP_SIZE_OF_IMAGE : 0;
        return true;
    }
    vp_label copy = vp_label_of("%s", word);
    char *rest = copy.text;
    long long width, height;
    if (!vp_parse_integer(strsep(&rest, "xX"), 1, MAX_NUMBER, &width) || !rest ||
        !vp_parse_integer(rest, 1, MAX_NUMBER, &height))
        return VP_FAIL(error, "--size: %s is not a size; write one such as 32x16",
                       vp_quote(word).text);
    packing->width = (int)width;
    packing->height = (int)height;
    return true;
}

bool vp_packing_parse(const vp_pack_options *options, vp_packing *packing, vp_error *error)
{
    const char *output = options->output ? options->output : "-";
    int format = vp_has_extension(output, "bin")   ? VP_AS_BINARY
                 : vp_has_extension(output, "bus") ? VP_AS_SCRIPT
                                                   : VP_AS_C;
    int bus = 0, fit = VP_CONTAIN, dither = VP_NO_DITHER, threshold = 0, depth = -1, frame = 1;
    *packing = (vp_packing){options->name, output, .layout = VP_NO_LAYOUT};
    if (!choose("format", options->format, "c|bin|bus", &format, error) ||
        !choose("bus", options->bus, "spi|i2c", &bus, error) ||
        !choose("fit", options->fit, VP_FIT_NAMES, &fit, error) ||
        !choose("dither", options->dither, VP_DITHER_NAMES, &dither, error) ||
        !choose("rotate", options->rotate, "0|90|180|270", &packing->quarter_turns, error) ||
        !choose("layout", options->layout, VP_LAYOUT_NAMES "|auto", &packing->layout, error) ||
        !choose("depth", options->depth, "1|2|4|8", &depth, error) ||
        !count("threshold", options->threshold, 1, UINT8_MAX, &threshold, error) ||
        !count("skip", options->skip, 0, MAX_NUMBER, &packing->skip, error) ||
        !count("frame", options->frame, 1, MAX_NUMBER, &frame, error) ||
        !parse_size(options->size, packing, error))
        return false;
    packing->format = (vp_pack_format)format;
    packing->over_i2c = bus;
    packing->rendering = (vp_rendering){(vp_fit)fit, (vp_dither)dither, threshold, options->invert};
    packing->depth = depth < 0 ? 0 : 1 << depth;
    packing->frame = frame - 1;
    return !(threshold && dither) ||
           VP_FAIL(error, "--threshold and --dither contradict each other; keep one");
}
