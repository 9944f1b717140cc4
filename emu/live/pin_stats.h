/* Counts how each pin of the host moves while the bus is clocked, to suggest a --map. */
#ifndef VP_PIN_STATS_H
#define VP_PIN_STATS_H

#include "bus/script.h"

enum { VP_HOST_PINS = 48 };

typedef struct {
    char text[VP_PIN_NAME_LIMIT];
} vp_pin_name;

typedef struct {
    struct vp_pin_record {
        vp_pin_name name;
        bool level, floated;
        uint32_t changes;
        bool moved_in_traffic;
        /* For each level of this pin: the rising edges of every pin, then the SPI bits. */
        uint32_t clocks[2][VP_HOST_PINS + 1];
    } pins[VP_HOST_PINS];
    int count;
    bool traffic_began;
} vp_pin_stats;

void vp_pin_stats_add_change(vp_pin_stats *stats, const vp_event *gpio);
void vp_pin_stats_add_spi(vp_pin_stats *stats, size_t bytes);

/* Writes "the program toggled ...; try --map ...", or "" if no pin was toggled. */
void vp_pin_stats_advise(const vp_pin_stats *stats, char *text, size_t size);

#endif
