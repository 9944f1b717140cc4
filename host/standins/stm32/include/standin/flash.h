/* The flash lies at its true address, and is empty at each start. */
#ifndef VPS_STM32_FLASH_H
#define VPS_STM32_FLASH_H

#include "common.h"

__BEGIN_DECLS

#define FLASH_BASE 0x08000000UL
#define UID_BASE 0x1FFF7590UL
#ifdef STM32F1
#define FLASH_PAGE_SIZE 0x400U
#else
#define FLASH_PAGE_SIZE 0x800U
#endif

typedef struct {
    uint32_t TypeErase, Banks, PageAddress, Page, NbPages, Sector, NbSectors, VoltageRange;
} FLASH_EraseInitTypeDef;

/* The value of each is its size. */
enum {
    FLASH_TYPEPROGRAM_BYTE = 1,
    FLASH_TYPEPROGRAM_HALFWORD,
    FLASH_TYPEPROGRAM_WORD = 4,
    FLASH_TYPEPROGRAM_DOUBLEWORD = 8
};

/* A write replaces what is there, so an erase need do nothing. */
HAL_StatusTypeDef HAL_FLASH_Program(uint32_t type, uint32_t address, uint64_t value);
#define HAL_FLASHEx_Erase(settings, failed_page)                                                   \
    ((void)(settings), *(failed_page) = 0xFFFFFFFFU, HAL_OK)
#define HAL_FLASH_Unlock VPS_INERT_CALL
#define HAL_FLASH_Lock VPS_INERT_CALL

__END_DECLS

#endif
