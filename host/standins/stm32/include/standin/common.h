/* What all parts of the HAL share, DMA included. */
#ifndef VPS_STM32_COMMON_H
#define VPS_STM32_COMMON_H

#include <stddef.h>
#include <stdint.h>
#include <sys/cdefs.h>

__BEGIN_DECLS

/* Settings that make no difference on a PC. */
#define VPS_INERT(...) enum { __VA_ARGS__ }
#define VPS_INERT_CALL(...) vps_succeed(0, __VA_ARGS__ + 0) /* the sum allows for no arguments */

/* Room for the members that `vpanel cc` adds, as it does other names that make no difference. */
#define VPS_MORE(type)                                                                             \
    union {                                                                                        \
        uintptr_t VPS_MORE_##type;                                                                 \
    }
#if __has_include(<vpanel_inert.h>)
#include <vpanel_inert.h>
#endif

typedef enum { HAL_OK, HAL_ERROR, HAL_BUSY, HAL_TIMEOUT } HAL_StatusTypeDef;
typedef enum { HAL_UNLOCKED, HAL_LOCKED } HAL_LockTypeDef;
typedef enum { RESET, SET } FlagStatus, ITStatus;
typedef enum { DISABLE, ENABLE } FunctionalState;
typedef enum { SUCCESS, ERROR } ErrorStatus;

#define __HAL_LOCK(handle) ((void)0)
#define __HAL_UNLOCK(handle) ((void)0)
#define HAL_MAX_DELAY 0xFFFFFFFFU
#define UNUSED(x) (void)(x)
#define SET_BIT(reg, bits) ((reg) |= (bits))
#define CLEAR_BIT(reg, bits) ((reg) &= ~(bits))
#define READ_BIT(reg, bits) ((reg) & (bits))
#define WRITE_REG(reg, value) ((reg) = (value))
#define READ_REG(reg) (reg)
#define MODIFY_REG(reg, clear, set) ((reg) = ((reg) & ~(clear)) | (set))
#define HAL_IS_BIT_SET(reg, bits) (((reg) & (bits)) == (bits))
#define HAL_IS_BIT_CLR(reg, bits) (((reg) & (bits)) == 0)
#ifndef assert_param
#define assert_param(condition) ((void)0)
#endif

HAL_StatusTypeDef vps_succeed(int first, ...);

/* For a macro that stands for a register, whose reading or writing does something. Returns 0. */
int vps_access(void);

HAL_StatusTypeDef HAL_Init(void);
void HAL_MspInit(void);
void HAL_Delay(uint32_t milliseconds);
uint32_t HAL_GetTick(void);
void HAL_IncTick(void);
void HAL_SuspendTick(void);
void HAL_ResumeTick(void);
#define HAL_DeInit VPS_INERT_CALL
extern volatile uint32_t uwTick;
extern uint32_t uwTickPrio;
HAL_StatusTypeDef HAL_InitTick(uint32_t priority);
#define HAL_GetTickFreq() 1U
#define uwTickFreq 1U
#ifdef TICK_INT_PRIORITY
extern uint32_t vps_tick_priority;
__attribute__((weak)) uint32_t vps_tick_priority = TICK_INT_PRIORITY;
#endif

/* Otherwise the project's settings declare it, with the types of its own HAL version. */
#if !__has_include(<vpanel_settings.h>)
void assert_failed(uint8_t *file, uint32_t line);
#endif

typedef struct {
    volatile uint32_t CCR, CR, CNDTR, NDTR;
} DMA_Channel_TypeDef, DMA_Stream_TypeDef;

typedef struct {
    uint32_t Request, Channel, Direction, PeriphInc, MemInc, PeriphDataAlignment, MemDataAlignment,
        Mode, Priority, FIFOMode, FIFOThreshold, MemBurst, PeriphBurst, BlkHWRequest, SrcInc,
        DestInc, SrcDataWidth, DestDataWidth, SrcBurstLength, DestBurstLength,
        TransferAllocatedPort, TransferEventMode;
    VPS_MORE(DMA_InitTypeDef);
} DMA_InitTypeDef;

typedef enum { HAL_DMA_STATE_RESET, HAL_DMA_STATE_READY, HAL_DMA_STATE_BUSY } HAL_DMA_StateTypeDef;

typedef struct __DMA_HandleTypeDef {
    DMA_Channel_TypeDef *Instance;
    DMA_InitTypeDef Init;
    volatile HAL_DMA_StateTypeDef State;
    void *Parent;
    uint8_t vps_lacked_clock; /* when it was initialised */
    VPS_MORE(DMA_HandleTypeDef);
} DMA_HandleTypeDef;

enum { DMA_NORMAL, DMA_CIRCULAR = 0x20 };
enum { DMA_PERIPH_TO_MEMORY = 1, DMA_MEMORY_TO_PERIPH, DMA_MEMORY_TO_MEMORY };
enum { DMA_MINC_ENABLE = 1, DMA_MINC_DISABLE, DMA_SINC_INCREMENTED = 1, DMA_SINC_FIXED };
enum { DMA_PDATAALIGN_BYTE = 1, DMA_PDATAALIGN_HALFWORD, DMA_PDATAALIGN_WORD = 4 };
enum { DMA_MDATAALIGN_BYTE = 1, DMA_MDATAALIGN_HALFWORD, DMA_MDATAALIGN_WORD = 4 };
VPS_INERT(DMA_PINC_ENABLE, DMA_PINC_DISABLE, DMA_PRIORITY_LOW, DMA_PRIORITY_MEDIUM,
          DMA_PRIORITY_HIGH, DMA_PRIORITY_VERY_HIGH, DMA_FIFOMODE_DISABLE, DMA_FIFOMODE_ENABLE,
          DMA_FIFO_THRESHOLD_1QUARTERFULL, DMA_FIFO_THRESHOLD_HALFFULL, DMA_FIFO_THRESHOLD_FULL,
          DMA_MBURST_SINGLE, DMA_PBURST_SINGLE, DMA_IT_HT, DMA_IT_TC, DMA_IT_TE,
          DMA_REQUEST_MEM2MEM, DMA_BREQ_SINGLE_BURST, DMA_DINC_FIXED, DMA_DINC_INCREMENTED,
          DMA_SRC_DATAWIDTH_BYTE, DMA_DEST_DATAWIDTH_BYTE, DMA_LOW_PRIORITY_LOW_WEIGHT,
          DMA_LOW_PRIORITY_HIGH_WEIGHT, DMA_HIGH_PRIORITY, DMA_SRC_ALLOCATED_PORT0,
          DMA_DEST_ALLOCATED_PORT0, DMA_DEST_ALLOCATED_PORT1, DMA_TCEM_BLOCK_TRANSFER,
          DMA_CHANNEL_NPRIV);

HAL_StatusTypeDef HAL_DMA_Init(DMA_HandleTypeDef *dma);
HAL_DMA_StateTypeDef HAL_DMA_GetState(const DMA_HandleTypeDef *dma);
#define HAL_DMA_ConfigChannelAttributes VPS_INERT_CALL
#define HAL_DMA_Abort VPS_INERT_CALL
#define HAL_DMA_DeInit VPS_INERT_CALL
#define HAL_DMA_IRQHandler VPS_INERT_CALL
#define __HAL_DMA_DISABLE_IT VPS_INERT_CALL
#define __HAL_DMA_ENABLE_IT VPS_INERT_CALL
#define __HAL_LINKDMA(handle, field, dma) ((handle)->field = &(dma), (dma).Parent = (handle))

__END_DECLS

#endif
