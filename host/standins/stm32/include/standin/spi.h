#ifndef VPS_STM32_SPI_H
#define VPS_STM32_SPI_H

#include "common.h"

__BEGIN_DECLS

typedef struct {
    volatile uint32_t SR;
} SPI_TypeDef;

enum { VPS_SPIS = 7 };
extern SPI_TypeDef vps_spis[VPS_SPIS];
#define SPI1 (&vps_spis[1])
#define SPI2 (&vps_spis[2])
#define SPI3 (&vps_spis[3])
#define SPI4 (&vps_spis[4])
#define SPI5 (&vps_spis[5])
#define SPI6 (&vps_spis[6])

typedef struct {
    uint32_t Mode, Direction, DataSize, CLKPolarity, CLKPhase, NSS, BaudRatePrescaler, FirstBit,
        TIMode, CRCCalculation, CRCPolynomial, CRCLength, NSSPMode, NSSPolarity, FifoThreshold,
        TxCRCInitializationPattern, RxCRCInitializationPattern, MasterSSIdleness,
        MasterInterDataIdleness, MasterReceiverAutoSusp, MasterKeepIOState, IOSwap,
        ReadyMasterManagement, ReadyPolarity;
} SPI_InitTypeDef;

typedef enum {
    HAL_SPI_STATE_RESET,
    HAL_SPI_STATE_READY,
    HAL_SPI_STATE_BUSY,
    HAL_SPI_STATE_BUSY_TX,
    HAL_SPI_STATE_BUSY_RX,
    HAL_SPI_STATE_BUSY_TX_RX,
    HAL_SPI_STATE_ERROR
} HAL_SPI_StateTypeDef;

typedef struct __SPI_HandleTypeDef {
    SPI_TypeDef *Instance;
    SPI_InitTypeDef Init;
    DMA_HandleTypeDef *hdmatx, *hdmarx;
    volatile HAL_SPI_StateTypeDef State;
    volatile uint32_t ErrorCode;
    HAL_LockTypeDef Lock;
} SPI_HandleTypeDef;

typedef struct {
    uint32_t TriggerState, TriggerSelection, TriggerPolarity;
} SPI_AutonomousModeConfTypeDef;

enum {
    SPI_DATASIZE_4BIT = 4,
    SPI_DATASIZE_8BIT = 8,
    SPI_DATASIZE_9BIT = 9,
    SPI_DATASIZE_16BIT = 16
};
enum { SPI_POLARITY_LOW, SPI_POLARITY_HIGH = 2 };
enum { SPI_PHASE_1EDGE, SPI_PHASE_2EDGE };
enum { SPI_FIRSTBIT_MSB, SPI_FIRSTBIT_LSB = 0x80 };
enum { SPI_NSS_HARD_INPUT, SPI_NSS_SOFT = 0x200, SPI_NSS_HARD_OUTPUT = 0x40000 };
enum { SPI_FLAG_RXNE = 1, SPI_FLAG_TXE = 2, SPI_FLAG_BSY = 0x80 };
enum { SPI_SR_RXNE = 1, SPI_SR_TXE = 2, SPI_SR_BSY = 0x80 };
enum {
    SPI_BAUDRATEPRESCALER_2 = 0x00,
    SPI_BAUDRATEPRESCALER_4 = 0x08,
    SPI_BAUDRATEPRESCALER_8 = 0x10,
    SPI_BAUDRATEPRESCALER_16 = 0x18,
    SPI_BAUDRATEPRESCALER_32 = 0x20,
    SPI_BAUDRATEPRESCALER_64 = 0x28,
    SPI_BAUDRATEPRESCALER_128 = 0x30,
    SPI_BAUDRATEPRESCALER_256 = 0x38
};
VPS_INERT(HAL_SPI_ERROR_NONE, SPI_MODE_MASTER, SPI_MODE_SLAVE, SPI_DIRECTION_1LINE,
          SPI_DIRECTION_2LINES, SPI_DIRECTION_2LINES_TXONLY, SPI_DIRECTION_2LINES_RXONLY,
          SPI_NSS_PULSE_ENABLE, SPI_NSS_PULSE_DISABLE, SPI_NSS_PULSE_DISABLED, SPI_TIMODE_DISABLE,
          SPI_TIMODE_DISABLED, SPI_CRCCALCULATION_DISABLE, SPI_CRCCALCULATION_DISABLED,
          SPI_CRC_LENGTH_DATASIZE, SPI_CRC_LENGTH_8BIT, SPI_NSS_POLARITY_LOW,
          SPI_FIFO_THRESHOLD_01DATA, SPI_CRC_INITIALIZATION_ALL_ZERO_PATTERN,
          SPI_MASTER_SS_IDLENESS_00CYCLE, SPI_MASTER_INTERDATA_IDLENESS_00CYCLE,
          SPI_MASTER_RX_AUTOSUSP_DISABLE, SPI_MASTER_KEEP_IO_STATE_DISABLE,
          SPI_MASTER_KEEP_IO_STATE_ENABLE, SPI_IO_SWAP_DISABLE,
          SPI_RDY_MASTER_MANAGEMENT_INTERNALLY, SPI_RDY_POLARITY_HIGH, SPI_AUTO_MODE_DISABLE,
          SPI_GRP1_GPDMA_CH0_TCF_TRG, SPI_GRP2_LPDMA_CH0_TCF_TRG, SPI_TRIG_POLARITY_RISING);

HAL_StatusTypeDef HAL_SPI_Init(SPI_HandleTypeDef *spi);
HAL_StatusTypeDef HAL_SPI_DeInit(SPI_HandleTypeDef *spi);
HAL_StatusTypeDef HAL_SPI_Transmit(SPI_HandleTypeDef *spi, const uint8_t *data, uint16_t size,
                                   uint32_t timeout);
HAL_StatusTypeDef HAL_SPI_Receive(SPI_HandleTypeDef *spi, uint8_t *data, uint16_t size,
                                  uint32_t timeout);
HAL_StatusTypeDef HAL_SPI_TransmitReceive(SPI_HandleTypeDef *spi, const uint8_t *out, uint8_t *in,
                                          uint16_t size, uint32_t timeout);
HAL_StatusTypeDef HAL_SPI_Transmit_IT(SPI_HandleTypeDef *spi, const uint8_t *data, uint16_t size);
HAL_StatusTypeDef HAL_SPI_Transmit_DMA(SPI_HandleTypeDef *spi, const uint8_t *data, uint16_t size);
HAL_StatusTypeDef HAL_SPI_TransmitReceive_IT(SPI_HandleTypeDef *spi, const uint8_t *out,
                                             uint8_t *in, uint16_t size);
HAL_StatusTypeDef HAL_SPI_Abort(SPI_HandleTypeDef *spi);
HAL_SPI_StateTypeDef HAL_SPI_GetState(const SPI_HandleTypeDef *spi);
HAL_StatusTypeDef HAL_SPI_TransmitReceive_DMA(SPI_HandleTypeDef *spi, const uint8_t *out,
                                              uint8_t *in, uint16_t size);
HAL_StatusTypeDef HAL_SPI_Receive_IT(SPI_HandleTypeDef *spi, uint8_t *data, uint16_t size);
HAL_StatusTypeDef HAL_SPI_Receive_DMA(SPI_HandleTypeDef *spi, uint8_t *data, uint16_t size);
#define HAL_SPI_DMAStop HAL_SPI_Abort
#define HAL_SPI_GetError(spi) ((spi)->ErrorCode)
#define HAL_SPI_IRQHandler VPS_INERT_CALL
#define HAL_SPIEx_SetConfigAutonomousMode VPS_INERT_CALL
#define __HAL_SPI_ENABLE VPS_INERT_CALL
#define __HAL_SPI_DISABLE VPS_INERT_CALL
#define __HAL_SPI_GET_FLAG(spi, flag) ((((spi)->Instance + vps_access())->SR & (flag)) == (flag))

void HAL_SPI_MspInit(SPI_HandleTypeDef *spi);
void HAL_SPI_MspDeInit(SPI_HandleTypeDef *spi);
void HAL_SPI_TxCpltCallback(SPI_HandleTypeDef *spi);
void HAL_SPI_TxRxCpltCallback(SPI_HandleTypeDef *spi);
void HAL_SPI_RxCpltCallback(SPI_HandleTypeDef *spi);
void HAL_SPI_TxHalfCpltCallback(SPI_HandleTypeDef *spi);
void HAL_SPI_RxHalfCpltCallback(SPI_HandleTypeDef *spi);
void HAL_SPI_TxRxHalfCpltCallback(SPI_HandleTypeDef *spi);
void HAL_SPI_ErrorCallback(SPI_HandleTypeDef *spi);

__END_DECLS

#endif
