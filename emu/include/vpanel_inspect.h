/* The history of a session: seek to any byte, and find out why the glass shows what it does.
 * The window is built on this. Only vp_inspect_touch changes the session. */
#ifndef VPANEL_INSPECT_H
#define VPANEL_INSPECT_H

#include "vpanel.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct vp_inspector vp_inspector;

enum { VP_INSPECT_SIDE = 160, VP_INSPECT_LEVELS = 16, VP_INSPECT_REGISTERS = 64 };

/* A place in the history. A step is one written byte, or one read, pin change or gesture. */
typedef struct {
    uint64_t step; /* how many have been taken */
    vp_time time;
} vp_point;

/* Call it before any traffic, and free it before the session. Past `memory` bytes the oldest
 * traffic is forgotten. */
VP_API vp_inspector *vp_inspect(vp_session *session, size_t memory);
VP_API void vp_inspector_free(vp_inspector *inspector);

/* ---- The whole session ---- */

typedef struct {
    vp_panel_info panel;
    bool is_inferred, is_lcd, has_touch, has_fr, uses_i2c;
    uint8_t outside_keys[4]; /* from left to right; 0 for none */
    uint32_t background;     /* 0xRRGGBB */
    /* Gaps between colour zones take room: the height in pixel pitches, and where each row lies. */
    int glass_height;
    uint16_t row_top[VP_INSPECT_SIDE];

    vp_point first, last;
    bool has_traffic, has_forgotten;
    bool is_provisional; /* the panel is still being inferred, and there is no history yet */
    uint64_t frames;
    bool has_time_limit; /* --until was given */
    bool was_stopped;    /* by that or by a signal */
    const char *failure; /* what has ended the session, or NULL */
} vp_overview;

VP_API void vp_inspect_overview(vp_inspector *inspector, vp_overview *overview);

/* A line of a bus script that lights every pixel after power-on. Empty if the chip needs more. */
VP_API void vp_inspect_test_line(vp_inspector *inspector, char *text, size_t size);

/* The findings as they would stand if the traffic ended now. Valid until the next call. */
VP_API int vp_inspect_findings(vp_inspector *inspector, const vp_finding **findings);

/* Both stay within the history. The second is the moment at which that step was complete. */
VP_API vp_point vp_inspect_at_time(vp_inspector *inspector, vp_time time);
VP_API vp_point vp_inspect_at_step(vp_inspector *inspector, uint64_t step);

enum {
    VP_SLOT_COMMAND = 1,
    VP_SLOT_DATA = 2,
    VP_SLOT_OTHER = 4,
    VP_SLOT_FRAME = 8, /* one was finished */
    VP_SLOT_SCAN = 16, /* one began */
    VP_SLOT_FR = 32    /* FR is high */
};

/* Cuts a stretch of time into equal slots, and says what happens in each. */
VP_API void vp_inspect_slots(vp_inspector *inspector, vp_time from, vp_time to, uint8_t *slots,
                             int count);

typedef struct {
    vp_point end;
    vp_time time; /* at which it began */
    char kind[8]; /* as 'vpanel decode' prints it */
    char where[24], bytes[28], text[160];
} vp_traffic_row;

/* Fills in rows of the listing, from `offset` rows after the one that holds a step; near an end of
 * the history they move inwards. Returns how many there are. */
VP_API int vp_inspect_traffic(vp_inspector *inspector, uint64_t step, int offset,
                              vp_traffic_row *rows, int count);

/* All bytes of the row that holds a step, in hexadecimal. The caller frees the text. */
VP_API char *vp_inspect_row_bytes(vp_inspector *inspector, uint64_t step);

/* The end of the row that a finding is about. */
VP_API vp_point vp_inspect_at_finding(vp_inspector *inspector, const vp_finding *finding);

/* The I2C addresses that the module can have; both are 0 if it has none. */
VP_API void vp_inspect_addresses(const vp_inspector *inspector, int *first, int *last);

/* ---- Fixes and the expected picture. An index is one into the last vp_inspect_findings. ---- */

typedef struct {
    vp_source_line source;
    char code[200]; /* the text of that line, or empty */
    bool can_try, is_tried;
} vp_finding_details;

VP_API bool vp_inspect_finding_details(vp_inspector *inspector, int index,
                                       vp_finding_details *details);

/* While fixes are tried, the glass shows the end of a replay with them, wherever the cursor is. */
VP_API void vp_inspect_toggle_fix(vp_inspector *inspector, int index);
VP_API int vp_inspect_tried_fixes(const vp_inspector *inspector);
VP_API void vp_inspect_end_fixes(vp_inspector *inspector);

typedef struct {
    int width, height;
    int pixels;        /* in which the glass at the cursor differs */
    char result[1600]; /* of the comparison, with the repair on indented lines; empty before it */
} vp_comparison;

/* False if no picture is expected. If several are, it takes the first that has failed. */
VP_API bool vp_inspect_expected(vp_inspector *inspector, vp_comparison *comparison);

/* After that has returned true: the expected picture or the difference, for vp_image_free. */
VP_API vp_image vp_inspect_comparison(vp_inspector *inspector, bool difference, int scale);

/* ---- The wires of a capture ---- */

typedef struct {
    const char *name; /* as --map takes it */
    char role[8];     /* empty if it has none */
} vp_channel_info;

/* Both return false when `index` is past the last entry. */
VP_API bool vp_inspect_channel(const vp_inspector *inspector, int index, vp_channel_info *info);
VP_API bool vp_role_name(int index, char name[8]);

enum { VP_WIRE_LOW = 1, VP_WIRE_HIGH = 2 };

/* Cuts a stretch of time into equal slots, and gives the levels that a channel has in each. It
 * gives none for a channel without a role, or where the wires were not kept. */
VP_API void vp_inspect_wire(const vp_inspector *inspector, int channel, vp_time from, vp_time to,
                            uint8_t *slots, int count);

typedef struct {
    vp_time first, last; /* the clock edges of its first and last bit */
    char text[8];        /* "A8", or "3C W" for an I2C address */
} vp_wire_byte;

/* Returns how many it has filled in. */
VP_API int vp_inspect_wire_bytes(const vp_inspector *inspector, vp_time from, vp_time to,
                                 vp_wire_byte *bytes, int most);

/* ---- The cursor. Everything below is about the moment at the cursor. ---- */

typedef enum { VP_BY_BYTE, VP_BY_TRANSFER, VP_BY_FRAME } vp_stride;

VP_API void vp_inspect_seek(vp_inspector *inspector, vp_point point);
VP_API void vp_inspect_move(vp_inspector *inspector, vp_stride stride, bool forwards);

typedef struct {
    vp_point point;
    uint64_t frame;                     /* how many are finished */
    double frames_per_second, bus_load; /* over the second before; the load is from 0 to 1 */
    double scans_per_second;            /* 0 while the display is off */
    const char *darkness;               /* why the glass shows nothing, or NULL */
    bool moves_by_itself;               /* it scrolls or fades */
    uint32_t tones[VP_INSPECT_LEVELS];  /* each level's colour on the glass */
    bool has_greys;
} vp_state;

VP_API void vp_inspect_state(vp_inspector *inspector, vp_state *state);

typedef enum {
    VP_SIGHT_SETTLED, /* the RAM as it stands */
    VP_SIGHT_EYE      /* the last scans: tearing, flicker fused to grey, an LCD's slowness */
} vp_sight;

/* The glass look after some quarter turns clockwise, for vp_image_free. */
VP_API vp_image vp_inspect_glass(vp_inspector *inspector, vp_sight sight, int scale, int turns);

typedef struct {
    int id;        /* 0 for other state, such as that of scrolling */
    char name[64]; /* the datasheet's, and the field's if its command has several */
    char value[48];
    char bytes[48];  /* the command that sets it so */
    vp_time changed; /* when the traffic last did, or VP_NEVER */
    bool can_try, is_tried;
} vp_register;

/* Those that matter most to the picture come first. Returns how many there are. */
VP_API int vp_inspect_registers(vp_inspector *inspector, vp_register list[VP_INSPECT_REGISTERS]);

/* Overrides a register with the value that is `change` steps away, for the whole history. */
VP_API void vp_inspect_try(vp_inspector *inspector, int id, int change);
VP_API void vp_inspect_end_trials(vp_inspector *inspector);

/* The commands for the init that have the same effect; empty if nothing is being tried. */
VP_API void vp_inspect_trial_bytes(vp_inspector *inspector, char *text, size_t size);

enum {
    VP_RAM_LEVEL = 15,
    VP_RAM_VISIBLE = 16,
    VP_RAM_IN_WINDOW = 32,
    VP_RAM_AT_POINTER = 64,
    VP_RAM_UNWRITTEN = 128
};

/* The RAM in pixels, in the order of its addresses. Each pixel is a level and VP_RAM_ marks. */
typedef struct {
    int width, height;
    int pixels_per_column, rows_per_line;
    const char *line_name; /* "page" or "row" */
    int pointer_column, pointer_line;
    const uint8_t *pixels; /* row by row; valid until the next call */
} vp_ram_image;

VP_API void vp_inspect_ram_image(vp_inspector *inspector, vp_ram_image *image);

/* The same in a struct of fixed size. A wider RAM is cut to its first VP_INSPECT_SIDE pixels. */
typedef struct {
    int width, height;
    int pixels_per_column, rows_per_line;
    const char *line_name; /* "page" or "row" */
    int pointer_column, pointer_line;
    uint8_t pixels[VP_INSPECT_SIDE][VP_INSPECT_SIDE];
} vp_ram_map;

VP_API void vp_inspect_ram(vp_inspector *inspector, vp_ram_map *map);

typedef enum {
    VP_PIXEL_WRITTEN,
    VP_PIXEL_NOT_SCANNED,
    VP_PIXEL_NEVER_WRITTEN,
    VP_PIXEL_SHIFTED_IN, /* a scroll without wrap has cleared it */
    VP_PIXEL_FORGOTTEN   /* it was written before the history begins */
} vp_pixel_story;

typedef struct {
    int x, y;         /* on the glass, or -1 */
    int ram_x, ram_y; /* on the RAM map, or -1 */
    int seg, com;     /* the pads; -1 for a RAM row that is not scanned */
    int level;        /* in RAM */
    char address[64]; /* "page 2, column 17, bit 5" */
    vp_pixel_story story;
    vp_point written; /* just after the byte that wrote it, wherever it has scrolled since */
} vp_pixel;

/* Both return false for a position that does not exist. */
VP_API bool vp_inspect_glass_pixel(vp_inspector *inspector, int x, int y, vp_pixel *pixel);
VP_API bool vp_inspect_ram_pixel(vp_inspector *inspector, int x, int y, vp_pixel *pixel);

/* ---- Saving pictures, and touch ---- */

VP_API bool vp_image_save(const vp_image *image, const char *path, vp_error *error);

/* A GIF of images from vp_inspect_glass, all of one size. Ending it needs at least one. */
VP_API bool vp_inspect_begin_gif(vp_inspector *inspector, const char *path, vp_error *error);
VP_API void vp_inspect_add_to_gif(vp_inspector *inspector, const vp_image *image, vp_time time);
VP_API bool vp_inspect_end_gif(vp_inspector *inspector, vp_time time, vp_error *error);

/* Makes a gesture in the session itself, and describes the result in `text`. */
VP_API bool vp_inspect_touch(vp_inspector *inspector, vp_gesture gesture, char *text, size_t size);

#ifdef __cplusplus
}
#endif

#endif
