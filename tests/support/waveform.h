/* Makes the waveform of a display driver, in one of the many styles that real ones have, and reads
 * it back as a capture. */
#ifndef TEST_WAVEFORM_H
#define TEST_WAVEFORM_H

#include "capture/reading.h"

enum { WAVE_CHANNELS = 20, WAVE_UNIT = 4, WAVE_TOKENS = 8192 };

typedef enum { BUS_I2C, BUS_SPI, BUS_SPI_3WIRE, BUS_8080, BUS_6800 } wave_bus;

/* Traffic, whatever its runs: a token for each byte, and for each I2C address. */
typedef struct {
    uint16_t tokens[WAVE_TOKENS]; /* the event's kind in the high byte; ADDRESS_TOKEN for one */
    size_t count;
} transcript;

enum { ADDRESS_TOKEN = 0x8000 };

typedef struct {
    wave_bus bus;
    int mode;        /* SPI */
    int half_period; /* in samples */
    int jitter, byte_gap;
    int data_delay; /* samples after the edge that drives it */
    enum { CS_EACH_RUN, CS_EACH_BYTE, CS_NONE } cs;
    bool cs_high, dc_after_cs, dc_rests_high, data_rests_high;
    bool shared_bus; /* another device is served between the transfers */
    bool unanswered; /* I2C: nobody acknowledges */
} wave_style;

typedef struct {
    uint64_t seed;
    wave_style style;
    int channel[VP_ROLE_COUNT]; /* of each role, or VP_UNSET */
    const char *names[WAVE_CHANNELS];
    uint32_t *samples, levels, taken;
    size_t count, capacity;
    transcript sent;
} waveform;

wave_style random_style(uint64_t *seed, wave_bus bus);

/* Gives the roles of the bus their channels at random, and their usual names. */
void wave_start(waveform *wave, uint64_t seed, wave_style style);
void wave_free(waveform *wave);

void wave_set(waveform *wave, int role, bool level);
void wave_wait(waveform *wave, size_t samples);
void wave_send(waveform *wave, bool is_data, const uint8_t *bytes, size_t count);
void wave_read(waveform *wave, bool is_data, uint8_t answer); /* parallel */

/* The set-up of a driver, and some pages of a picture. */
void wave_send_setup(waveform *wave);
void wave_send_pages(waveform *wave, int pages);

/* Puts something else on a free channel, all along what is there: a serial port, a PWM, noise... */
void wave_add_stranger(waveform *wave);

/* Takes a free channel. */
int wave_free_channel(waveform *wave);

typedef struct {
    transcript got; /* without the I2C traffic of other devices */
    unsigned flaws[8];
    vp_event last_flaw;
    char remarks[2048];
    vp_error error;
    uint64_t checksum; /* of every event, with its times */
} wave_result;

typedef enum { AS_SAMPLES, AS_PIECES, AS_CHANGES } wave_delivery;

/* At 10 MHz. `map` and `spi` are the texts of the options, or NULL. */
bool wave_decode(const waveform *wave, wave_delivery delivery, const char *map, const char *spi,
                 wave_result *result);

bool same_traffic(const transcript *a, const transcript *b);

#endif
