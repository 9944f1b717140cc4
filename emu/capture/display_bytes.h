/* What the traffic of most displays has in common, for telling it from other bytes. */
#ifndef VP_DISPLAY_BYTES_H
#define VP_DISPLAY_BYTES_H

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

/* With 7 bits or with 8. */
static inline bool vp_is_display_address(int64_t address)
{
    return (address | 1) == 0x3D || (address | 2) == 0x7A;
}

static inline bool vp_is_control_byte(int64_t byte)
{
    return !(byte & ~0xC0);
}

static inline bool vp_is_init_command(uint8_t byte)
{
    return byte && strchr("\x81\x8D\xA0\xA1\xA2\xA4\xA6\xA8\xAB\xAD\xAE\xAF\xB1\xB3\xBC\xBE\xC0\xC8"
                          "\xD3\xD5\xD9\xDA\xDB\xDC\xFD\x2F",
                          byte);
}

/* Or one that sets the address in RAM. */
static inline bool vp_is_usual_command(uint8_t byte)
{
    return vp_is_init_command(byte) || byte == 0x21 || byte == 0x22 || byte >> 3 == 0xB0 >> 3;
}

#endif
