/* Trying a cast: decoding a stretch of the capture with it, and judging what comes out. */
#ifndef VP_TRIAL_H
#define VP_TRIAL_H

#include "capture/inference/survey.h"

/* What a search works on. */
typedef struct {
    vp_rows rows;
    vp_wiring wiring; /* the time base, and the user's SPI format */
    const bool *ruled_out;
    const int *numbers; /* of the channel behind each bit */
    unsigned edges[VP_WATCHED];
} vp_evidence;

/* What it finds. */
typedef struct {
    vp_cast cast;
    vp_spi_format spi;
    double score; /* about 1 for each thing that speaks for it */
    unsigned bytes;
    bool is_bus, is_display;
} vp_verdict;

/* Bytes that were read as commands. */
typedef struct {
    unsigned count;
    unsigned usual; /* ones that small displays are often sent, and that pictures seldom hold */
    uint32_t kinds; /* a bit for each of those */
    uint32_t opening_kinds; /* the same, of the first few */
    uint8_t last_usual;
} vp_commands;

typedef struct {
    unsigned transfers, bytes;
    unsigned clean_ends, broken; /* transfers that end with a word, and within one */
    vp_commands commands, data;  /* the data too, to see that it is not commands */
    unsigned odd_ends, stray_clocks, display_transfers; /* I2C */
} vp_trial;

vp_trial vp_try_cast(const vp_evidence *evidence, const vp_cast *cast, vp_wiring wiring);

void vp_commands_add(vp_commands *commands, uint8_t byte);

/* 0 for bytes at random; 0.15 to 0.35 for the commands of a display driver. */
double vp_command_likeness(const vp_commands *commands);

/* Whether they begin as a set-up does. Grey tables and rare commands may follow. */
bool vp_opens_like_a_driver(const vp_commands *commands);

#define VP_LIKE_A_DRIVER 0.1

/* The channels that move and have no role in `cast`. */
uint32_t vp_free_channels(const vp_evidence *evidence, const vp_cast *cast);

/* The one channel that has the role already, or else all of `available` unless it is ruled out. */
uint32_t vp_candidates(const vp_evidence *evidence, const vp_cast *cast, int role,
                       uint32_t available);

/* Each keeps the roles that `cast` has, and fills those of its bus from the free channels. */
vp_verdict vp_find_i2c(const vp_evidence *evidence, const vp_cast *cast);
vp_verdict vp_find_spi(const vp_evidence *evidence, const vp_cast *cast);
vp_verdict vp_find_parallel(const vp_evidence *evidence, const vp_cast *cast);

#endif
