/* The texts of sigrok's I2C and SPI decoders, which PulseView and DSView use too. */
#ifndef VP_ANNOTATION_H
#define VP_ANNOTATION_H

#include "capture/decoded.h"

#define VP_I2C_TEXTS "addresswrite|addressread|datawrite|dataread" /* as keys */

/* "Address write: 3C", "Data write: 80", "NACK", "Stop". Any other text is ignored. */
bool vp_annotate_i2c(vp_decoded *decoded, const char *text);

/* Takes the next word off "6B 5A". False at the end, or at anything but a hexadecimal word. */
bool vp_next_hex_word(const char **text, int *value);

/* The number of hexadecimal words, or 0 if `text` holds anything else. */
int vp_count_hex_words(const char *text);

/* A word or a whole transfer on each line; either text may be empty. */
bool vp_annotate_spi(vp_decoded *decoded, const char *mosi, const char *miso);

#endif
