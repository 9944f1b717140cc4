/* Every UART writes to the serial port. The one that last asked for input gets it. */
#include "stm32_internal.h"

USART_TypeDef vps_uarts[VPS_UARTS];

static struct {
    UART_HandleTypeDef *handle;
    uint8_t *data;
    uint16_t size, count;
    bool running, circular, until_idle;
    uint16_t to_report; /* the count that HAL_UART_IRQHandler has yet to pass on */
} receiver;

static vps_task senders[VPS_UARTS];

VPS_DEFAULT(HAL_UART_MspInit, UART_HandleTypeDef *uart)
VPS_DEFAULT(HAL_UART_TxCpltCallback, UART_HandleTypeDef *uart)
VPS_DEFAULT(HAL_UART_RxCpltCallback, UART_HandleTypeDef *uart)
VPS_DEFAULT(HAL_UARTEx_RxEventCallback, UART_HandleTypeDef *uart, uint16_t size)

VPS_WEAK vps_vector USART1_IRQHandler, USART2_IRQHandler, USART3_IRQHandler, UART4_IRQHandler,
    UART5_IRQHandler, USART6_IRQHandler, UART7_IRQHandler, UART8_IRQHandler, LPUART1_IRQHandler;

/* A module vendor's demo firmware expects the application's vector to call this. */
VPS_WEAK vps_vector rpc_idle_callback;

static int number_of(const UART_HandleTypeDef *uart)
{
    return uart->Instance ? (int)(uart->Instance - vps_uarts) : 0;
}

static USART_TypeDef *registers_of(const UART_HandleTypeDef *uart)
{
    return &vps_uarts[number_of(uart)];
}

static void serve(void *context)
{
    static vps_vector *const vectors[VPS_UARTS] = {
        NULL,
        USART1_IRQHandler,
        USART2_IRQHandler,
        USART3_IRQHandler,
        UART4_IRQHandler,
        UART5_IRQHandler,
        USART6_IRQHandler,
        UART7_IRQHandler,
        UART8_IRQHandler,
        LPUART1_IRQHandler,
    };
    UART_HandleTypeDef *uart = receiver.handle;
    USART_TypeDef *registers = registers_of(uart);
    if (vectors[number_of(uart)]) {
        vectors[number_of(uart)]();
    } else if (rpc_idle_callback && registers->ISR & registers->CR1 & UART_FLAG_IDLE) {
        CLEAR_BIT(registers->ISR, UART_FLAG_IDLE);
        rpc_idle_callback();
    }
    HAL_UART_IRQHandler(uart); /* what the DMA's own vector would report */
}

static vps_task interrupt = {.run = serve};

static void report(void)
{
    receiver.to_report = receiver.count;
    if (!receiver.circular)
        HAL_UART_AbortReceive(receiver.handle);
    else if (receiver.count == receiver.size)
        receiver.count = 0;
    vps_raise(&interrupt);
}

static void take_input(bool idle)
{
    USART_TypeDef *registers = registers_of(receiver.handle);
    while (receiver.running && !receiver.to_report && vps_serial_available()) {
        receiver.data[receiver.count++] = (uint8_t)vps_serial_take();
        if (receiver.count == receiver.size)
            report();
    }
    if (idle && receiver.running && receiver.until_idle && receiver.count)
        report();
    else if (idle)
        registers->ISR |= UART_FLAG_IDLE;
    if (registers->CR1 & (idle ? UART_IT_IDLE : UART_IT_RXNE))
        vps_raise(&interrupt);
}

static void listen_with(UART_HandleTypeDef *uart)
{
    receiver.handle = uart;
    vps_serial_listen(uart->Init.BaudRate, take_input);
}

void HAL_UART_IRQHandler(UART_HandleTypeDef *uart)
{
    uint16_t count = receiver.to_report;
    if (!count || number_of(uart) != number_of(receiver.handle))
        return;
    receiver.to_report = 0;
    if (receiver.until_idle)
        HAL_UARTEx_RxEventCallback(uart, count);
    else
        HAL_UART_RxCpltCallback(uart);
}

HAL_StatusTypeDef HAL_UART_Init(UART_HandleTypeDef *uart)
{
    if (uart->gState == HAL_UART_STATE_RESET)
        HAL_UART_MspInit(uart);
    registers_of(uart)->ISR |= UART_FLAG_TC | UART_FLAG_TXE;
    uart->gState = uart->RxState = HAL_UART_STATE_READY;
    return HAL_OK;
}

/* The count stays, for __HAL_DMA_GET_COUNTER. */
HAL_StatusTypeDef HAL_UART_AbortReceive(UART_HandleTypeDef *uart)
{
    if (uart == receiver.handle)
        receiver.running = false;
    uart->RxState = HAL_UART_STATE_READY;
    return HAL_OK;
}

uint32_t vps_uart_bytes_lacking(void)
{
    return (uint32_t)(receiver.size - receiver.count);
}

uint32_t vps_uart_flags(UART_HandleTypeDef *uart)
{
    if (!receiver.handle)
        listen_with(uart);
    vps_poll();
    uint32_t flags = registers_of(uart)->ISR | UART_FLAG_TC | UART_FLAG_TXE;
    return flags | (vps_serial_available() ? UART_FLAG_RXNE : 0);
}

static HAL_StatusTypeDef start_receiving(UART_HandleTypeDef *uart, uint8_t *data, uint16_t size,
                                         bool by_dma, bool until_idle)
{
    if (uart->RxState == HAL_UART_STATE_BUSY_RX)
        return HAL_BUSY;
    if (!data || !size)
        return HAL_ERROR;
    uart->RxState = HAL_UART_STATE_BUSY_RX;
    receiver.data = data;
    receiver.size = size;
    receiver.count = receiver.to_report = 0;
    receiver.running = true;
    receiver.circular = by_dma && uart->hdmarx && uart->hdmarx->Init.Mode == DMA_CIRCULAR;
    receiver.until_idle = until_idle;
    listen_with(uart);
    if (vps_serial_available())
        take_input(false);
    return HAL_OK;
}

HAL_StatusTypeDef HAL_UART_Receive_IT(UART_HandleTypeDef *uart, uint8_t *data, uint16_t size)
{
    return start_receiving(uart, data, size, false, false);
}

HAL_StatusTypeDef HAL_UART_Receive_DMA(UART_HandleTypeDef *uart, uint8_t *data, uint16_t size)
{
    return start_receiving(uart, data, size, true, false);
}

HAL_StatusTypeDef HAL_UARTEx_ReceiveToIdle_IT(UART_HandleTypeDef *uart, uint8_t *data,
                                              uint16_t size)
{
    return start_receiving(uart, data, size, false, true);
}

HAL_StatusTypeDef HAL_UARTEx_ReceiveToIdle_DMA(UART_HandleTypeDef *uart, uint8_t *data,
                                               uint16_t size)
{
    return start_receiving(uart, data, size, true, true);
}

HAL_StatusTypeDef HAL_UART_Receive(UART_HandleTypeDef *uart, uint8_t *data, uint16_t size,
                                   uint32_t timeout)
{
    if (uart->RxState == HAL_UART_STATE_BUSY_RX)
        return HAL_BUSY;
    listen_with(uart);
    vps_time deadline = vps_poll() + (timeout ? vps_timeout(timeout) : 0);
    for (uint16_t i = 0; i < size; i++) {
        if (!vps_serial_wait(deadline))
            return HAL_TIMEOUT;
        data[i] = (uint8_t)vps_serial_take();
    }
    return HAL_OK;
}

HAL_StatusTypeDef HAL_UART_Transmit(UART_HandleTypeDef *uart, const uint8_t *data, uint16_t size,
                                    uint32_t timeout)
{
    if (uart->gState == HAL_UART_STATE_BUSY_TX)
        return HAL_BUSY;
    if (!data || !size)
        return HAL_ERROR;
    vps_wait_until(vps_serial_write(uart->Init.BaudRate, data, size));
    return HAL_OK;
}

static void sent(void *context)
{
    UART_HandleTypeDef *uart = context;
    uart->gState = HAL_UART_STATE_READY;
    HAL_UART_TxCpltCallback(uart);
}

HAL_StatusTypeDef HAL_UART_Transmit_IT(UART_HandleTypeDef *uart, const uint8_t *data, uint16_t size)
{
    vps_task *sender = &senders[number_of(uart)];
    if (sender->queued)
        return HAL_BUSY;
    if (!data || !size)
        return HAL_ERROR;
    uart->gState = HAL_UART_STATE_BUSY_TX;
    *sender = (vps_task){.run = sent, .context = uart};
    vps_schedule(sender, vps_serial_write(uart->Init.BaudRate, data, size));
    return HAL_OK;
}
