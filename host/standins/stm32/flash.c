#include "stm32_internal.h"

#include <string.h>
#include <sys/mman.h>

enum { FLASH_BYTES = 2 << 20, SYSTEM_MEMORY = 0x1FF00000, SYSTEM_BYTES = 1 << 20 };

static uint8_t *flash;

static uint8_t *map_at(uintptr_t address, size_t size)
{
    void *place = mmap((void *)address, size, PROT_READ | PROT_WRITE, /* NOLINT: a fixed address */
                       MAP_PRIVATE | MAP_ANONYMOUS | MAP_FIXED_NOREPLACE, -1, 0);
    return place == MAP_FAILED ? NULL : place;
}

/* System memory has the chip's id and its calibration values, which programs divide by. */
void vps_map_flash(void)
{
    uint8_t *system = map_at(SYSTEM_MEMORY, SYSTEM_BYTES);
    for (size_t i = 0; system && i < SYSTEM_BYTES; i++)
        system[i] = i & 1 ? 5 : (uint8_t)i;
    if ((flash = map_at(FLASH_BASE, FLASH_BYTES)))
        memset(flash, UINT8_MAX, FLASH_BYTES);
}

HAL_StatusTypeDef HAL_FLASH_Program(uint32_t type, uint32_t address, uint64_t value)
{
    uint32_t offset = address - (uint32_t)FLASH_BASE;
    if (!flash || type > sizeof value || offset > FLASH_BYTES - type)
        return HAL_ERROR;
    memcpy(flash + offset, &value, type);
    return HAL_OK;
}
