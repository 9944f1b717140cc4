/* Flash and RAM. They are as large as in the largest chips, and the family says how much exists. */
#ifndef MEMORY_H
#define MEMORY_H

#include "../runner/image.h"

#include <string.h>

enum { FLASH_BASE = 0x08000000, FLASH_LIMIT = 2 << 20 };
enum { RAM_BASE = 0x20000000, RAM_LIMIT = 640 << 10 };
enum { CCM_BASE = 0x10000000, CCM_LIMIT = 64 << 10 };

extern struct memory {
    _Alignas(4096) uint8_t flash[FLASH_LIMIT];
    uint8_t ram[RAM_LIMIT], ccm[CCM_LIMIT];
    uint32_t ram_size, ccm_size;
    uint32_t image_start, image_end; /* offsets into the flash */
    uint64_t digest;                 /* is the same whenever the RAM holds the same */
    image_file file;
} memory;

/* Reads the image into the flash, and checks its vector table. */
bool memory_load(vp_input *input, vp_error *error);

/* NULL unless all `size` bytes are in RAM. */
static inline uint8_t *memory_ram_at(uint32_t address, uint32_t size)
{
    return (uint64_t)(address - RAM_BASE) + size <= memory.ram_size
               ? memory.ram + (address - RAM_BASE)
           : (uint64_t)(address - CCM_BASE) + size <= memory.ccm_size
               ? memory.ccm + (address - CCM_BASE)
               : NULL;
}

/* The same for RAM or flash, which also appears at address 0. */
const uint8_t *memory_at(uint32_t address, uint32_t size);

/* Up to 4 bytes; 0 where there is no memory. */
uint32_t memory_read(uint32_t address, uint32_t size);

/* Up to 8 bytes; false where there is no RAM. */
bool memory_write(uint32_t address, uint32_t size, uint64_t value);

/* Entry `number` of the image's vector table. */
static inline uint32_t memory_vector(int number)
{
    return memory_read(FLASH_BASE + memory.image_start + 4 * (uint32_t)number, 4);
}

#endif
