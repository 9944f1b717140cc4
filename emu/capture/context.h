/* The input, the options and the outputs of reading one capture. */
#ifndef VP_CONTEXT_H
#define VP_CONTEXT_H

#include "bus/event.h"
#include "bus/wire_trace.h"
#include "capture/archive.h"

/* What a paste does not tell for sure. The first two are about the next byte, which is then sent
 * as an event of its own. */
typedef enum {
    VP_DOUBT_GUESSED_BYTE,
    VP_DOUBT_UNKNOWN_BYTE,
    VP_DOUBT_SKIPPED_CODE, /* it may send whole commands */
    VP_DOUBT_LOST_PIXELS,
    VP_DOUBT_LOST_COMMANDS
} vp_doubt;

typedef enum { VP_NOT_PASTED, VP_PASTED_LOG, VP_PASTED_CODE } vp_pasted;

typedef struct {
    vp_input *input;
    vp_archive *archive; /* if the input is a ZIP file */
    const vp_map *map;
    double sample_rate; /* for a file that does not state its own; 0 if not given */
    vp_sink sink;
    void (*say)(void *context, const char *remark);                 /* may be NULL */
    void (*progress)(void *context, uint64_t done, uint64_t total); /* may be NULL */
    /* May be NULL. Returns the value to use for an unknown byte, or -1 to leave it out. */
    int (*doubt)(void *context, vp_doubt doubt);
    vp_error *error;
    vp_wire_trace *trace; /* may be NULL */
    /* Accept decoded SPI bytes that lack D/C, with a remark. Otherwise they are an error. */
    bool takes_bare_spi;

    /* Set before the first event. A script starts at power-on; a capture may begin later. */
    bool is_script;
    bool is_folder;
    bool lacks_dc; /* each event is one byte, and the arguments of a command may really be data */
    vp_pasted pasted; /* a paste has no times of the bus, and may be a fragment */
} vp_reading;

/* Tells the user something that is not an error, such as a guess. */
void vp_say(const vp_reading *reading, const char *format, ...) VP_PRINTF(2);

static inline int vp_tell_doubt(const vp_reading *reading, vp_doubt doubt)
{
    return reading->doubt ? reading->doubt(reading->sink.context, doubt) : -1;
}

/* Fails with the file's name in front of the message. */
#define VP_REFUSE(reading, ...)                                                                    \
    (vp_set_error((reading)->error, __VA_ARGS__),                                                  \
     vp_prefix_error((reading)->error, "%s", (reading)->input->name), false)

/* The same, with the current line number too. */
#define VP_REFUSE_LINE(reading, ...)                                                               \
    VP_FAIL_AT_LINE((reading)->input, (reading)->error, __VA_ARGS__)

#endif
