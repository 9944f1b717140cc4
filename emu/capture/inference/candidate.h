/* Rates a candidate channel map by decoding part of the capture with it. */
#ifndef VP_CANDIDATE_H
#define VP_CANDIDATE_H

#include "capture/inference/signal_stats.h"

/* The input of a search. */
typedef struct {
    vp_rows rows;
    vp_wiring wiring; /* the time base, and the user's SPI format */
    const bool *ruled_out;
    const int *numbers; /* the channel number for each bit */
    unsigned edges[VP_WATCHED];
} vp_search_input;

/* The result of a search. */
typedef struct {
    vp_channel_map map;
    vp_spi_format spi;
    double score; /* about 1 for each sign that the map is right */
    unsigned bytes;
    bool is_bus, is_display;
} vp_candidate;

/* Bytes that were read as commands. */
typedef struct {
    unsigned count;
    unsigned usual;         /* bytes that are common as commands and rare in pictures */
    uint32_t kinds;         /* a bit for each such byte that was seen */
    uint32_t opening_kinds; /* the same, for the first 32 bytes */
    uint8_t last_usual;
} vp_commands;

typedef struct {
    unsigned transfers, bytes;
    unsigned clean_ends, broken; /* transfers that end after a word, and inside one */
    vp_commands commands, data;  /* data must not look like commands */
    unsigned odd_ends, stray_clocks, display_transfers; /* I2C */
} vp_decode_counts;

vp_decode_counts vp_test_decode(const vp_search_input *input, const vp_channel_map *map,
                                vp_wiring wiring);

void vp_commands_add(vp_commands *commands, uint8_t byte);

/* 0 for random bytes; 0.15 to 0.35 for the commands of a display driver. */
double vp_command_likeness(const vp_commands *commands);

/* Whether they begin like an init sequence. Grey tables and rare commands may follow. */
bool vp_starts_like_init(const vp_commands *commands);

#define VP_DRIVER_THRESHOLD 0.1

/* The channels that change and have no role in `map`. */
uint32_t vp_free_channels(const vp_search_input *input, const vp_channel_map *map);

/* The channel that already has the role. Otherwise `available`, or 0 if the role is ruled out. */
uint32_t vp_possible_channels(const vp_search_input *input, const vp_channel_map *map, int role,
                              uint32_t available);

#endif
