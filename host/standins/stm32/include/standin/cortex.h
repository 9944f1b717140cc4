/* CMSIS, the interrupt controller and the processor's own counters. */
#ifndef VPS_STM32_CORTEX_H
#define VPS_STM32_CORTEX_H

#include "common.h"

__BEGIN_DECLS

#define __IO volatile
#define __I volatile const
#define __O volatile
#define __ASM __asm__
#define __INLINE inline
#define __STATIC_INLINE static inline
#define __STATIC_FORCEINLINE static inline
#define __WEAK __attribute__((weak))
#define __weak __attribute__((weak))
#define __PACKED __attribute__((packed))
#define __packed __attribute__((packed))
#define __USED __attribute__((used))
#define __NO_RETURN __attribute__((noreturn))
#define __ALIGNED(bytes) __attribute__((aligned(bytes)))
#define __ALIGN_BEGIN
#define __ALIGN_END __ALIGNED(4)
#define __NOP() __asm__ volatile("nop")
#define __DSB() __sync_synchronize()
#define __DMB() __sync_synchronize()
#define __ISB() __sync_synchronize()
#define __REV(word) __builtin_bswap32(word)
#define __CLZ(word) ((word) ? __builtin_clz(word) : 32)
#define __REV16(word) (((word)&0xFF00FF00U) >> 8 | ((word)&0x00FF00FFU) << 8)
#define __nop __NOP
#define __WFE __WFI

/* Barriers and hints that programs write in assembly language. None changes what they compute. */
#if defined(__x86_64__) && !defined(VPS_BUILDING)
__asm__(".irp name, dsb, dmb, isb, wfi, wfe\n.macro \\name rest:vararg\n.endm\n.endr");
#endif

void __WFI(void);
void __disable_irq(void);
void __enable_irq(void);
uint32_t __get_PRIMASK(void);
void __set_PRIMASK(uint32_t mask);

/* The number of an EXTI interrupt is the mask of its lines. The others, which are in peripherals.h,
 * tell only the kind of their peripheral. */
typedef int IRQn_Type;
enum { VPS_OTHER_IRQ = 0, VPS_SPI_IRQ = 0x100, VPS_I2C_IRQ = 0x200, VPS_DMA_IRQ = 0x400 };
#define VPS_LINES(first, last) (0x10000 | ((2 << (last)) - (1 << (first))))
enum {
    EXTI0_1_IRQn = VPS_LINES(0, 1),
    EXTI2_3_IRQn = VPS_LINES(2, 3),
    EXTI2_TSC_IRQn = VPS_LINES(2, 2),
    EXTI4_15_IRQn = VPS_LINES(4, 15),
    EXTI9_5_IRQn = VPS_LINES(5, 9),
    EXTI15_10_IRQn = VPS_LINES(10, 15),
    NonMaskableInt_IRQn = -14,
    HardFault_IRQn,
    MemoryManagement_IRQn,
    BusFault_IRQn,
    UsageFault_IRQn,
    SVCall_IRQn = -5,
    SVC_IRQn = -5,
    DebugMonitor_IRQn,
    PendSV_IRQn = -2,
    SysTick_IRQn
};

void HAL_NVIC_EnableIRQ(IRQn_Type number);
void HAL_NVIC_DisableIRQ(IRQn_Type number);
void HAL_NVIC_SetPriority(IRQn_Type number, uint32_t priority, uint32_t subpriority);
void HAL_NVIC_SystemReset(void);
#define NVIC_EnableIRQ HAL_NVIC_EnableIRQ
#define NVIC_DisableIRQ HAL_NVIC_DisableIRQ
#define NVIC_SystemReset HAL_NVIC_SystemReset
#define NVIC_SetPriority(number, priority) HAL_NVIC_SetPriority(number, priority, 0)
#define NVIC_SetPriorityGrouping VPS_INERT_CALL
#define NVIC_ClearPendingIRQ VPS_INERT_CALL
#define __NVIC_PRIO_BITS 4U
#define HAL_NVIC_SetPriorityGrouping VPS_INERT_CALL
#define HAL_NVIC_ClearPendingIRQ VPS_INERT_CALL
VPS_INERT(NVIC_PRIORITYGROUP_0, NVIC_PRIORITYGROUP_1, NVIC_PRIORITYGROUP_2, NVIC_PRIORITYGROUP_3,
          NVIC_PRIORITYGROUP_4);
enum { SYSTICK_CLKSOURCE_HCLK_DIV8, SYSTICK_CLKSOURCE_HCLK = 4 };

void HAL_SYSTICK_IRQHandler(void);
void HAL_SYSTICK_Callback(void);
#define HAL_SYSTICK_Config VPS_INERT_CALL
#define HAL_SYSTICK_CLKSourceConfig(source) MODIFY_REG(SysTick->CTRL, 4U, (source)&4U)
#define SysTick_Config VPS_INERT_CALL

typedef struct {
    volatile uint32_t CTRL, CYCCNT, LAR;
} DWT_Type;

typedef struct {
    volatile uint32_t DEMCR;
} CoreDebug_Type;

typedef struct {
    volatile uint32_t CTRL, LOAD, VAL;
} SysTick_Type;

extern DWT_Type vps_dwt;
extern CoreDebug_Type vps_core_debug;
extern SysTick_Type vps_systick;

/* Time moves at each use, so a loop that watches a counter ends. */
#define DWT (&vps_dwt + vps_access())
#define SysTick (&vps_systick + vps_access())
#define CoreDebug (&vps_core_debug)
#define CoreDebug_DEMCR_TRCENA_Msk 0x01000000U
#define DWT_CTRL_CYCCNTENA_Msk 1U
#define SysTick_CTRL_ENABLE_Msk 1U
#define SysTick_CTRL_TICKINT_Msk 2U
#define SysTick_CTRL_CLKSOURCE_Msk 4U
#define SysTick_CTRL_COUNTFLAG_Msk 0x10000U
#define SysTick_LOAD_RELOAD_Msk 0xFFFFFFU
#define ITM_SendChar(letter) putchar(letter)

#define SCB_EnableICache VPS_INERT_CALL
#define SCB_EnableDCache VPS_INERT_CALL
#define SCB_CleanDCache VPS_INERT_CALL
#define SCB_CleanDCache_by_Addr VPS_INERT_CALL
#define SCB_CleanInvalidateDCache VPS_INERT_CALL
#define SCB_InvalidateDCache_by_Addr VPS_INERT_CALL

__END_DECLS

#endif
