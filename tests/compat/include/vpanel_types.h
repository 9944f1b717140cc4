/* The plain values that every layer of vpanel shares. Programs include vpanel.h. */
#ifndef VPANEL_TYPES_H
#define VPANEL_TYPES_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Emulated time in nanoseconds since the panel was powered. */
typedef int64_t vp_time;

#define VP_US ((vp_time)1000)
#define VP_MS (1000 * VP_US)
#define VP_SECOND (1000 * VP_MS)
#define VP_TIME_LIMIT (VP_SECOND * 86400 * 365 * 100)
#define VP_NEVER INT64_MAX

/* Filled in by a call that fails: one sentence with the place, the cause and the way out. */
typedef struct {
    char message[1024];
} vp_error;

/* RES and TRES are inputs of the panel; FR and IRQ are outputs. */
typedef enum { VP_PIN_RES, VP_PIN_TRES, VP_PIN_FR, VP_PIN_IRQ, VP_PIN_COUNT } vp_pin;

typedef enum {
    VP_TAP,
    VP_LONG_TAP,
    VP_DOUBLE_TAP,
    VP_SLIDE, /* along the glass, from `key` to `to_key` */
    VP_SLIDE_RIGHT,
    VP_SLIDE_LEFT,
    VP_PALM_DOWN,
    VP_PALM_UP,
    VP_TOUCH_FAULT
} vp_action;

typedef struct {
    vp_action action;
    uint8_t key, to_key; /* 1 to 4 */
    bool outside;        /* a pad beside the glass */
} vp_gesture;

/* Rows from the top, without padding. One channel is grey; three are red, green and blue. */
typedef struct {
    int width, height, channels;
    uint8_t *pixels;
} vp_image;

typedef struct {
    int x, y, width, height;
} vp_rect;

typedef enum { VP_LOOK_GLASS, VP_LOOK_LEVELS } vp_look;

#if defined(__GNUC__)
#define VP_API __attribute__((visibility("default")))
#else
#define VP_API
#endif

#ifdef __cplusplus
extern "C" {
#endif

VP_API void vp_image_free(vp_image *image);

#ifdef __cplusplus
}
#endif

#endif
