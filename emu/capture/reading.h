/* What a reader is given, and what it has to provide. */
#ifndef VP_READING_H
#define VP_READING_H

#include "base/input.h"
#include "bus/event.h"
#include "bus/roles.h"

typedef struct vp_archive vp_archive;
typedef struct vp_decoded vp_decoded;
typedef struct vp_levels vp_levels;
typedef struct vp_table vp_table;

typedef struct {
    vp_input *input;
    vp_archive *archive; /* if the input is a ZIP file */
    const vp_map *map;
    double sample_rate; /* for a file that does not state its own; 0 if not given */
    vp_sink sink;
    void (*say)(void *context, const char *remark); /* guesses that the user should know of */
    void (*progress)(void *context, uint64_t done, uint64_t total); /* may be NULL */
    vp_error *error;
    /* Decoded SPI bytes that lack D/C are refused, unless this is set. Then they get a remark. */
    bool takes_bare_spi;

    /* Set before the first event. A script starts at power-on; a capture may begin later. */
    bool is_script;
    bool is_folder;
} vp_reading;

typedef struct {
    const char *name;
    bool is_text;

    /* One of these tells the format: a member of a ZIP file, a file's start, a table's heading. */
    const char *member;
    bool (*recognises)(const char *head, size_t size);
    bool (*is_heading)(const vp_table *table);

    /* One of these reads it: into events, into levels.h, or once for each pass into decoded.h. */
    bool (*read)(vp_reading *reading);
    bool (*read_levels)(vp_levels *levels);
    bool (*read_decoded)(vp_decoded *decoded, void *notes);
    size_t notes_size;
} vp_reader;

/* Tells the format from the content and plays the input into the sink. */
bool vp_read_capture(vp_reading *reading);

/* The same for a path, which it opens as `reading->input` and closes again. "-" is standard
 * input, and a folder is a Saleae binary export. `say` and `progress` get the sink's context. */
bool vp_read_path(const char *path, vp_reading *reading);

void vp_say(const vp_reading *reading, const char *format, ...) VP_PRINTF(2);

/* Fails with the file's name in front of the message. */
#define VP_REFUSE(reading, ...)                                                                    \
    (vp_set_error((reading)->error, __VA_ARGS__),                                                  \
     vp_prefix_error((reading)->error, "%s", (reading)->input->name), false)

/* The same with the present line. */
#define VP_REFUSE_LINE(reading, ...)                                                               \
    VP_FAIL_AT_LINE((reading)->input, (reading)->error, __VA_ARGS__)

#endif
