/* The one type that every source of traffic produces. */
#ifndef VP_EVENT_H
#define VP_EVENT_H

#include "base/text.h"

#define VP_UNTIMED ((vp_time)-1) /* the board will time it from the bus clock */
#define VP_PIN_NAMES "RES|TRES|FR|IRQ"
#define VP_TAP_NAMES "tap|long|double"

enum { VP_READ_LIMIT = 65535, VP_PIN_NAME_LIMIT = 24, VP_REQUEST_LIMIT = 8 };

typedef enum {
    /* Transfers. */
    VP_EVENT_COMMAND,
    VP_EVENT_DATA,
    VP_EVENT_SPI, /* with no D/C at all */
    VP_EVENT_I2C_WRITE,
    VP_EVENT_I2C_READ,
    VP_EVENT_STATUS_READ,
    VP_EVENT_DATA_READ,
    /* Other input for the panel. */
    VP_EVENT_PIN,
    VP_EVENT_RESET,
    VP_EVENT_TOUCH,
    VP_EVENT_WAIT,
    VP_EVENT_WAIT_FR,
    VP_EVENT_SPI_CLOCK,
    VP_EVENT_I2C_CLOCK,
    VP_EVENT_FLAW,
    /* Requests to vpanel itself. */
    VP_EVENT_SCREENSHOT,
    VP_EVENT_EXPECT,
    VP_EVENT_START_RUNNING, /* the traffic begins after the init */
    /* Steps that only a scenario may have. */
    VP_EVENT_WAIT_FRAME, /* `count` of them; `duration` is the time-out */
    VP_EVENT_WAIT_MATCH,
    VP_EVENT_GPIO, /* `text` names a pin of the host */
    VP_EVENT_SERIAL,
    VP_EVENT_DEVICE, /* at `address`, or selected by `text`; `bytes` are a request and its answer */
    VP_EVENT_NOTHING
} vp_event_kind;

/* Faults that a decoder found on the wires. */
typedef enum {
    VP_FLAW_LOST_BITS, /* `count` bits that made no whole word */
    VP_FLAW_HIDDEN_START,
    VP_FLAW_UNDERSAMPLED, /* `hertz` is the sample rate */
    VP_FLAW_SPI_MODE      /* data is valid at the falling edge */
} vp_flaw;

typedef struct {
    enum { VP_AT_LINE, VP_AT_SAMPLE, VP_AT_TIME, VP_AT_TRANSFER } unit;
    int64_t number;
    uint32_t site; /* the call chain in a live program, or 0 */
} vp_origin;

typedef struct {
    vp_event_kind kind;
    vp_time time, end; /* the bytes are spread evenly between the two */
    vp_origin origin;

    const uint8_t *bytes; /* of a read: the answer that was seen, or NULL */
    size_t count;
    uint8_t address;
    uint8_t request_count; /* of a device */
    bool continues;        /* continues the previous transfer */
    bool nacked;           /* in the capture, nobody acknowledged the address */
    bool must_match;       /* the emulated chip has to give this answer */
    bool ninth_bit;        /* it came over 3-wire SPI */
    double hertz;          /* the bus clock, or 0 when nobody stated or measured it */

    vp_pin pin;
    bool level, floating;
    vp_gesture gesture;
    vp_time duration;
    vp_flaw flaw;
    const char *text;
} vp_event;

/* Where events go. Returning false stops the source, and the error says why. */
typedef struct {
    void *context;
    bool (*take)(void *context, const vp_event *event, vp_error *error);
} vp_sink;

/* The bus clocks that give times to events from a source that has none. */
typedef struct {
    double spi_hertz, i2c_hertz; /* 0 until stated */
} vp_clocks;

static inline bool vp_event_is_transfer(const vp_event *event)
{
    return event->kind <= VP_EVENT_DATA_READ;
}

static inline bool vp_event_is_read(const vp_event *event)
{
    return event->kind >= VP_EVENT_I2C_READ && event->kind <= VP_EVENT_DATA_READ;
}

static inline uint8_t vp_reversed_byte(uint8_t byte)
{
    uint8_t result = 0;
    for (int bit = 0; bit < 8; bit++)
        result = (uint8_t)(result << 1 | (byte >> bit & 1));
    return result;
}

static inline bool vp_event_is_i2c(const vp_event *event)
{
    return event->kind == VP_EVENT_I2C_WRITE || event->kind == VP_EVENT_I2C_READ;
}

/* The clock pulses that a transfer takes, and their time. */
double vp_event_pulses(const vp_event *event);
vp_time vp_event_duration(const vp_event *event, const vp_clocks *clocks);

/* When the first `count` bytes of a timed transfer have arrived. */
vp_time vp_event_time_of(const vp_event *event, size_t count);

/* The part of a timed event that has happened by `time`. */
vp_event vp_event_until(const vp_event *event, vp_time time);

vp_label vp_origin_label(vp_origin origin);

/* "tap outside 2", as it follows the word "touch". */
vp_label vp_gesture_label(vp_gesture gesture);

#endif
