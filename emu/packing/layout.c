#include "packing/layout.h"

#include "base/memory.h"
#include "packing/frame.h"

#include <stdlib.h>
#include <string.h>

/* clang-format off */
static const struct {
    vp_order order;
    bool high_first;
} kinds[VP_LAYOUT_COUNT] = {
    {0},
    {VP_ROWS, true}, {VP_ROWS, false},
    {VP_PAGES, false}, {VP_PAGES, true},
    {VP_COLUMNS, false}, {VP_COLUMNS, true},
    {VP_STRIPS, true}, {VP_STRIPS, false},
    {VP_PLANES, true}, {VP_PLANES, false},
};
/* clang-format on */

vp_order vp_layout_order(int kind)
{
    return kinds[kind].order;
}

int vp_panel_depth(const vp_panel *panel)
{
    return vp_panel_controller(panel)->format->depth;
}

static size_t pixels_of(vp_shape shape)
{
    return (size_t)shape.width * (size_t)shape.height;
}

static void write_to_chip(void *chip, const vp_call *call, const uint8_t *data, size_t count)
{
    if (call)
        vp_chip_execute(chip, call);
    else
        vp_chip_write(chip, VP_DATA, data, count);
}

/* Sends one frame for each binary digit of a bit's index. In that frame, a bit is set if its index
 * has that digit set. The pictures together then give the index behind each pixel. */
static void probe(const vp_panel *panel, const vp_setup *setup, vp_layout_map *own)
{
    uint8_t frame[VP_RAM_BYTES];
    vp_picture picture;
    vp_chip chip = setup->chip;
    memset(own, 0, sizeof *own);
    own->shape = (vp_shape){panel->width, panel->height, vp_panel_depth(panel), 1};
    own->size = vp_frame_size(setup);
    for (int digit = 0; (8 * own->size - 1) >> digit; digit++) {
        memset(frame, 0, own->size);
        for (size_t bit = 0; bit < 8 * own->size; bit++)
            frame[bit / 8] |= (uint8_t)((bit >> digit & 1) << bit % 8);
        vp_frame_send(setup, frame, (vp_frame_sink){&chip, write_to_chip});
        vp_panel_picture(panel, &chip, &picture);
        for (size_t pixel = 0; pixel < pixels_of(own->shape); pixel++)
            for (int bit = 0; bit < VP_LEVEL_BITS; bit++)
                own->source[pixel][bit] |= (picture.level[pixel] >> bit & 1u) << digit;
    }
}

void vp_layout_probe(const vp_panel *panel, const vp_setup *setup, vp_layout_map *own)
{
    vp_panel single = *panel;
    uint32_t on_even_pad = 0;
    single.seg.paired = false;
    if (panel->seg.paired) {
        probe(&single, setup, own);
        on_even_pad = own->source[0][0];
        for (int at = 0; at < single.seg.count; at++)
            single.seg.pad[at]++;
    }
    probe(&single, setup, own);
    own->copy_xor = panel->seg.paired ? on_even_pad ^ own->source[0][0] : 0;
}

static void crop(const vp_layout_map *own, vp_layout_map *map)
{
    bool used[VP_RAM_BYTES] = {false};
    uint16_t place[VP_RAM_BYTES] = {0};
    size_t width = (size_t)map->shape.width, pixels = pixels_of(map->shape);
    for (size_t pixel = 0; pixel < pixels; pixel++) {
        memcpy(map->source[pixel], own->source[pixel / width * own->shape.width + pixel % width],
               sizeof map->source[pixel]);
        for (int bit = 0; bit < VP_LEVEL_BITS; bit++)
            used[map->source[pixel][bit] / 8] =
                used[(map->source[pixel][bit] ^ own->copy_xor) / 8] = true;
    }
    map->size = 0;
    for (size_t byte = 0; byte < own->size; byte++) {
        place[byte] = (uint16_t)map->size;
        map->size += used[byte];
    }
    for (size_t pixel = 0; pixel < pixels; pixel++)
        for (uint32_t *bit = map->source[pixel]; bit < map->source[pixel] + VP_LEVEL_BITS; bit++)
            *bit = 8 * place[*bit / 8] + *bit % 8;
}

static int rounded_up(int count, int unit)
{
    return (count + unit - 1) / unit;
}

static int bytes_across(vp_shape shape)
{
    return rounded_up(shape.width * shape.depth, 8 * shape.word_size) * shape.word_size;
}

static int bytes_down(vp_shape shape)
{
    return rounded_up(shape.height * shape.depth, 8);
}

static int size_of(vp_order along, vp_shape shape)
{
    if (along == VP_PLANES)
        return rounded_up(shape.height, 8) * shape.width * VP_LEVEL_BITS;
    return along == VP_ROWS || along == VP_STRIPS ? bytes_across(shape) * shape.height
                                                  : bytes_down(shape) * shape.width;
}

static int source_of(int kind, vp_shape shape, int x, int y, int level_bit)
{
    vp_order along = kinds[kind].order;
    bool high_first = kinds[kind].high_first;
    int from_top = VP_LEVEL_BITS - 1 - level_bit, per_byte = 8 / shape.depth;
    if (along == VP_PLANES) {
        int plane = high_first ? from_top : level_bit;
        return 8 * ((y / 8 * shape.width + x) * VP_LEVEL_BITS + plane) + y % 8;
    }
    int byte = along == VP_ROWS     ? y * bytes_across(shape) + x / per_byte
               : along == VP_STRIPS ? x / per_byte * shape.height + y
               : along == VP_PAGES  ? y / per_byte * shape.width + x
                                    : x * bytes_down(shape) + y / per_byte;
    int slot = (along == VP_ROWS || along == VP_STRIPS ? x : y) % per_byte;
    int lowest = (high_first ? per_byte - 1 - slot : slot) * shape.depth;
    return 8 * byte + lowest + shape.depth - 1 - from_top % shape.depth;
}

bool vp_layout_make(const vp_layout_map *own, int kind, vp_shape shape, vp_layout_map *map)
{
    map->kind = kind;
    map->shape = shape;
    map->copy_xor = kind == VP_OWN_LAYOUT ? own->copy_xor : 0;
    if (kind == VP_OWN_LAYOUT) {
        crop(own, map);
        return shape.depth == own->shape.depth;
    }
    map->size = (size_t)size_of(kinds[kind].order, shape);
    for (int y = 0, pixel = 0; y < shape.height; y++)
        for (int x = 0; x < shape.width; x++, pixel++)
            for (int bit = 0; bit < VP_LEVEL_BITS; bit++)
                map->source[pixel][bit] = (uint32_t)source_of(kind, shape, x, y, bit);
    return kinds[kind].order != VP_PLANES || shape.depth == VP_LEVEL_BITS;
}

int vp_layout_identify(const vp_layout_map *map)
{
    vp_layout_map *named = vp_alloc(sizeof *named);
    size_t size = pixels_of(map->shape) * sizeof map->source[0];
    int kind = VP_OWN_LAYOUT + 1;
    while (kind < VP_LAYOUT_COUNT && !(vp_layout_make(NULL, kind, map->shape, named) &&
                                       memcmp(named->source, map->source, size) == 0))
        kind++;
    free(named);
    return kind < VP_LAYOUT_COUNT ? kind : VP_OWN_LAYOUT;
}

vp_label vp_layout_describe(int kind, int depth)
{
    vp_order along = kinds[kind].order;
    bool high = kinds[kind].high_first;
    if (kind == VP_OWN_LAYOUT)
        return vp_label_of("a layout of its own");
    if (along == VP_PLANES)
        return vp_label_of("pages of four bit planes, the %s first",
                           high ? "heaviest" : "lightest");
    vp_label name = vp_word_at("rows|pages|columns|strips one byte wide", (int)along);
    if (depth == 8)
        return vp_label_of("%s, a byte a pixel", name.text);
    const char *place = depth == 1   ? (high ? "bit 7" : "bit 0")
                        : depth == 2 ? (high ? "the two high bits" : "the two low bits")
                                     : (high ? "the high nibble" : "the low nibble");
    return vp_label_of("%s, %s pixel in %s", name.text,
                       along == VP_ROWS || along == VP_STRIPS ? "left" : "top", place);
}

void vp_layout_pack(const vp_layout_map *map, const vp_picture *picture, uint8_t *bytes)
{
    int lowest_kept = VP_LEVEL_BITS - VP_MIN(map->shape.depth, VP_LEVEL_BITS);
    memset(bytes, 0, map->size);
    for (int y = 0; y < picture->height; y++) {
        for (int x = 0; x < picture->width; x++) {
            const uint32_t *source = map->source[y * map->shape.width + x];
            int level = picture->level[y * picture->width + x];
            for (int bit = lowest_kept; bit < VP_LEVEL_BITS; bit++) {
                uint32_t copy = source[bit] ^ map->copy_xor;
                bytes[source[bit] / 8] |= (uint8_t)((level >> bit & 1) << source[bit] % 8);
                bytes[copy / 8] |= (uint8_t)((level >> bit & 1) << copy % 8);
            }
        }
    }
}

void vp_layout_unpack(const vp_layout_map *map, const uint8_t *bytes, vp_picture *picture)
{
    picture->width = map->shape.width;
    picture->height = map->shape.height;
    for (size_t pixel = 0; pixel < pixels_of(map->shape); pixel++) {
        const uint32_t *source = map->source[pixel];
        int level = 0;
        for (int bit = 0; bit < VP_LEVEL_BITS; bit++)
            level |= (bytes[source[bit] / 8] >> source[bit] % 8 & 1) << bit;
        picture->level[pixel] = (uint8_t)level;
    }
}
