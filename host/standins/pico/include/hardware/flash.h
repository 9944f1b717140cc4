/* Flash for a program's settings. It is erased at the start of each run. */
#ifndef VPS_HARDWARE_FLASH_H
#define VPS_HARDWARE_FLASH_H

#include <pico/system.h>

__BEGIN_DECLS

#define FLASH_PAGE_SIZE 256u
#define FLASH_SECTOR_SIZE 4096u
#define FLASH_BLOCK_SIZE 65536u
#define XIP_BASE 0x10000000ul

void flash_range_erase(uint32_t offset, size_t count);
void flash_range_program(uint32_t offset, const uint8_t *bytes, size_t count);
#define flash_safe_execute(function, argument, milliseconds) ((function)(argument), PICO_OK)

void vps_map_flash(void);
#ifndef VPS_BUILDING
__attribute__((constructor(102))) static void vps_use_flash(void)
{
    vps_map_flash();
}
#endif

__END_DECLS

#endif
