#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

#define CHECK(condition)                                                                           \
    ((condition) ? (void)0 : (printf("line %d: %s\n", __LINE__, #condition), exit(1)))

/* Two I2C writes that give the picture of ssd1306.bus. */
static const uint8_t init_bytes[] = {0x00, 0x8D, 0x14, 0x20, 0x00, 0xA1, 0xC8, 0xAF};
static const uint8_t pixels[] = {0x40, 0x01, 0x03, 0x07, 0x0F, 0x1F, 0x3F,
                                 0x7F, 0xFF, 0x5A, 0xC3, 0x80, 0x10};
