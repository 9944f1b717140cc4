#ifndef VPS_STM32_UART_H
#define VPS_STM32_UART_H

#include "common.h"

__BEGIN_DECLS

typedef struct {
    volatile uint32_t CR1;
    union {
        volatile uint32_t ISR, SR;
    };
    union {
        volatile uint32_t DR, TDR, RDR;
    }; /* what is written here is not sent */
} USART_TypeDef;

enum { VPS_UARTS = 10 };
extern USART_TypeDef vps_uarts[VPS_UARTS];
#define USART1 (&vps_uarts[1])
#define USART2 (&vps_uarts[2])
#define USART3 (&vps_uarts[3])
#define UART4 (&vps_uarts[4])
#define USART4 UART4
#define UART5 (&vps_uarts[5])
#define USART5 UART5
#define USART6 (&vps_uarts[6])
#define UART7 (&vps_uarts[7])
#define UART8 (&vps_uarts[8])
#define LPUART1 (&vps_uarts[9])

typedef struct {
    uint32_t BaudRate, WordLength, StopBits, Parity, Mode, HwFlowCtl, OverSampling, OneBitSampling,
        ClockPrescaler;
    VPS_MORE(UART_InitTypeDef);
} UART_InitTypeDef;

typedef struct {
    uint32_t AdvFeatureInit, OverrunDisable, DMADisableonRxError, Swap;
    VPS_MORE(UART_AdvFeatureInitTypeDef);
} UART_AdvFeatureInitTypeDef;

typedef enum {
    HAL_UART_STATE_RESET,
    HAL_UART_STATE_READY = 0x20,
    HAL_UART_STATE_BUSY_TX,
    HAL_UART_STATE_BUSY_RX,
    HAL_UART_STATE_BUSY_TX_RX,
    HAL_UART_STATE_BUSY
} HAL_UART_StateTypeDef;

typedef struct __UART_HandleTypeDef {
    USART_TypeDef *Instance;
    UART_InitTypeDef Init;
    UART_AdvFeatureInitTypeDef AdvancedInit;
    DMA_HandleTypeDef *hdmatx, *hdmarx;
    volatile HAL_UART_StateTypeDef gState, RxState;
    volatile uint32_t ErrorCode;
    uint32_t FifoMode;
    VPS_MORE(UART_HandleTypeDef);
} UART_HandleTypeDef;

enum { UART_FLAG_ORE = 8, UART_FLAG_IDLE = 0x10, UART_FLAG_RXNE = 0x20 };
enum { UART_FLAG_TC = 0x40, UART_FLAG_TXE = 0x80 };
enum {
    USART_SR_TC = UART_FLAG_TC,
    USART_SR_TXE = UART_FLAG_TXE,
    USART_ISR_TC = UART_FLAG_TC,
    USART_ISR_TXE = UART_FLAG_TXE
};
enum { UART_IT_IDLE = 0x10, UART_IT_RXNE = 0x20, UART_IT_TC = 0x40, UART_IT_TXE = 0x80 };
enum { UART_CLEAR_OREF = UART_FLAG_ORE, UART_CLEAR_IDLEF = UART_FLAG_IDLE };
VPS_INERT(HAL_UART_ERROR_NONE, UART_WORDLENGTH_7B, UART_WORDLENGTH_8B, UART_WORDLENGTH_9B,
          UART_STOPBITS_1, UART_STOPBITS_2, UART_PARITY_NONE, UART_PARITY_EVEN, UART_PARITY_ODD,
          UART_MODE_TX, UART_MODE_RX, UART_MODE_TX_RX, UART_HWCONTROL_NONE, UART_HWCONTROL_RTS_CTS,
          UART_OVERSAMPLING_8, UART_OVERSAMPLING_16, UART_ONE_BIT_SAMPLE_DISABLE,
          UART_ONEBIT_SAMPLING_DISABLED, UART_PRESCALER_DIV1, UART_ADVFEATURE_NO_INIT,
          UART_ADVFEATURE_RXOVERRUNDISABLE_INIT, UART_ADVFEATURE_OVERRUN_DISABLE,
          UART_ADVFEATURE_DMADISABLEONERROR_INIT, UART_ADVFEATURE_DMA_DISABLEONRXERROR,
          UART_ADVFEATURE_SWAP_INIT, UART_ADVFEATURE_SWAP_ENABLE, UART_TXFIFO_THRESHOLD_1_8,
          UART_RXFIFO_THRESHOLD_1_8, UART_FIFOMODE_DISABLE);

HAL_StatusTypeDef HAL_UART_Init(UART_HandleTypeDef *uart);
HAL_StatusTypeDef HAL_UART_Transmit(UART_HandleTypeDef *uart, const uint8_t *data, uint16_t size,
                                    uint32_t timeout);
HAL_StatusTypeDef HAL_UART_Receive(UART_HandleTypeDef *uart, uint8_t *data, uint16_t size,
                                   uint32_t timeout);
HAL_StatusTypeDef HAL_UART_Transmit_IT(UART_HandleTypeDef *uart, const uint8_t *data,
                                       uint16_t size);
HAL_StatusTypeDef HAL_UART_Receive_IT(UART_HandleTypeDef *uart, uint8_t *data, uint16_t size);
HAL_StatusTypeDef HAL_UART_Receive_DMA(UART_HandleTypeDef *uart, uint8_t *data, uint16_t size);
HAL_StatusTypeDef HAL_UARTEx_ReceiveToIdle_IT(UART_HandleTypeDef *uart, uint8_t *data,
                                              uint16_t size);
HAL_StatusTypeDef HAL_UARTEx_ReceiveToIdle_DMA(UART_HandleTypeDef *uart, uint8_t *data,
                                               uint16_t size);
HAL_StatusTypeDef HAL_UART_AbortReceive(UART_HandleTypeDef *uart);
void HAL_UART_IRQHandler(UART_HandleTypeDef *uart);
#define HAL_HalfDuplex_Init HAL_UART_Init
#define HAL_HalfDuplex_EnableTransmitter VPS_INERT_CALL
#define HAL_HalfDuplex_EnableReceiver VPS_INERT_CALL
#define HAL_RS485Ex_Init(uart, ...) HAL_UART_Init(uart)
#define HAL_UART_Transmit_DMA HAL_UART_Transmit_IT
#define HAL_UART_DMAStop HAL_UART_AbortReceive
#define HAL_UART_Abort HAL_UART_AbortReceive
#define HAL_UART_DeInit HAL_UART_AbortReceive
#define HAL_UART_GetState(uart) ((HAL_UART_StateTypeDef)((uart)->gState | (uart)->RxState))
#define HAL_UART_GetError(uart) ((uart)->ErrorCode)
#define HAL_UART_DMAPause VPS_INERT_CALL
#define HAL_UART_DMAResume VPS_INERT_CALL
#define HAL_UARTEx_SetTxFifoThreshold VPS_INERT_CALL
#define HAL_UARTEx_SetRxFifoThreshold VPS_INERT_CALL
#define HAL_UARTEx_DisableFifoMode VPS_INERT_CALL
#define HAL_UARTEx_EnableFifoMode VPS_INERT_CALL

uint32_t vps_uart_flags(UART_HandleTypeDef *uart);
uint32_t vps_uart_bytes_lacking(void);
#define __HAL_UART_GET_FLAG(uart, flag) ((vps_uart_flags(uart) & (flag)) == (flag))
#define __HAL_UART_CLEAR_FLAG(uart, flag) ((uart)->Instance->ISR &= ~(uint32_t)(flag))
#define __HAL_UART_CLEAR_IDLEFLAG(uart) __HAL_UART_CLEAR_FLAG(uart, UART_FLAG_IDLE)
#define __HAL_UART_CLEAR_OREFLAG(uart) __HAL_UART_CLEAR_FLAG(uart, UART_FLAG_ORE)
#define __HAL_UART_ENABLE_IT(uart, source) ((uart)->Instance->CR1 |= (source))
#define __HAL_UART_DISABLE_IT(uart, source) ((uart)->Instance->CR1 &= ~(uint32_t)(source))
#define __HAL_UART_GET_IT_SOURCE(uart, source) (((uart)->Instance->CR1 & (source)) != 0)
#define __HAL_DMA_GET_COUNTER(dma) ((void)(dma), vps_uart_bytes_lacking())

void HAL_UART_MspInit(UART_HandleTypeDef *uart);
void HAL_UART_MspDeInit(UART_HandleTypeDef *uart);
void HAL_UART_TxCpltCallback(UART_HandleTypeDef *uart);
void HAL_UART_RxCpltCallback(UART_HandleTypeDef *uart);
void HAL_UART_ErrorCallback(UART_HandleTypeDef *uart);
void HAL_UARTEx_RxEventCallback(UART_HandleTypeDef *uart, uint16_t size);

__END_DECLS

#endif
