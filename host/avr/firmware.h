/* What a programmer would write into the chip, from a firmware file. */
#ifndef FIRMWARE_H
#define FIRMWARE_H

#include "../runner/image.h"

enum { AVR_FLASH_LIMIT = 1 << 18, EEPROM_LIMIT = 1 << 13 };

typedef struct {
    uint8_t flash[AVR_FLASH_LIMIT], eeprom[EEPROM_LIMIT]; /* FF where the file has no data */
    uint32_t flash_start, flash_end, eeprom_end;
    image_file file;
    char mcu[32]; /* as an ELF file names it, or empty */
} firmware;

bool firmware_read(firmware *image, vp_input *input, vp_error *error);

#endif
