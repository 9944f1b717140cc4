/* Placement in memory, which has no meaning on the PC, and names of bits. */
#ifndef VPS_ESP_ESP_ATTRIBUTES_H
#define VPS_ESP_ESP_ATTRIBUTES_H

#include <sys/cdefs.h>

__BEGIN_DECLS

#define IRAM_ATTR
#define DRAM_ATTR
#define RTC_DATA_ATTR
#define RTC_IRAM_ATTR
#define RTC_NOINIT_ATTR
#define RTC_RODATA_ATTR
#define EXT_RAM_ATTR
#define EXT_RAM_BSS_ATTR
#define __NOINIT_ATTR
#define WORD_ALIGNED_ATTR __attribute__((aligned(4)))
#define DMA_ATTR WORD_ALIGNED_ATTR
#define FORCE_INLINE_ATTR static inline
#define NOINLINE_ATTR __attribute__((noinline))
#define DRAM_STR(text) (text)
#define __containerof(pointer, type, member)                                                       \
    ((type *)(void *)((char *)(pointer)-offsetof(type, member)))
#ifndef likely
#define likely(condition) __builtin_expect(!!(condition), 1)
#define unlikely(condition) __builtin_expect(!!(condition), 0)
#endif
#ifdef __cplusplus
#define ESP_STATIC_ASSERT static_assert
#else
#define ESP_STATIC_ASSERT _Static_assert
#endif

#ifndef BIT
#define BIT(number) (1UL << (number))
#endif
#define BIT64(number) (1ULL << (number))
#define BIT0 0x1
#define BIT1 0x2
#define BIT2 0x4
#define BIT3 0x8
#define BIT4 0x10
#define BIT5 0x20
#define BIT6 0x40
#define BIT7 0x80
#define BIT8 0x100
#define BIT9 0x200
#define BIT10 0x400
#define BIT11 0x800
#define BIT12 0x1000
#define BIT13 0x2000
#define BIT14 0x4000
#define BIT15 0x8000

/* Enumerators from name0 to name9. */
#define VPS_TEN(name)                                                                              \
    name##0, name##1, name##2, name##3, name##4, name##5, name##6, name##7, name##8, name##9

__END_DECLS

#endif
