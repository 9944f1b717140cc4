"""The STM32 stand-in. Rates come from ST's reference manuals' clock trees."""
from pathlib import Path

import pytest

from firmware import build, numbers, printed, run, sent, traffic
from harness import vpanel

HANDLES = """
SPI_HandleTypeDef spi = {SPI1, {.BaudRatePrescaler = SPI_BAUDRATEPRESCALER_16}}; /* 1 MHz */
I2C_HandleTypeDef i2c = {I2C1, {.ClockSpeed = 100000}};
UART_HandleTypeDef uart = {USART2, {.BaudRate = 115200}};
uint8_t bytes[1000];
unsigned micros(void) { DWT->CTRL = 1; return DWT->CYCCNT / 16; }
#define SHOW(value) printf("%d\\n", (int)(value))
#define PIN(port, pin, mode) HAL_GPIO_Init(port, &(GPIO_InitTypeDef){pin, mode})
"""


def program(body, before=""):
    build("stm32", f"{HANDLES}{before}\nint main(void) {{ HAL_Init(); micros(); {body} }}")


@pytest.mark.parametrize("family, oscillators, megahertz", [
    ("f0", ".PLL = {RCC_PLL_ON, RCC_PLLSOURCE_HSI, .PLLMUL = RCC_PLL_MUL12}", 48),
    ("f1", ".PLL = {RCC_PLL_ON, RCC_PLLSOURCE_HSE, .PLLMUL = RCC_PLL_MUL9}", 72),
    ("f1", ".PLL = {RCC_PLL_ON, RCC_PLLSOURCE_HSI_DIV2, .PLLMUL = RCC_PLL_MUL16}", 64),
    ("f4", ".PLL = {RCC_PLL_ON, RCC_PLLSOURCE_HSI, 16, 336, RCC_PLLP_DIV4, 7, 12345}", 84),
    ("g0", ".PLL = {RCC_PLL_ON, RCC_PLLSOURCE_HSI, RCC_PLLM_DIV1, 8, 4, 4, RCC_PLLR_DIV2}", 64),
    ("h7", ".PLL = {RCC_PLL_ON, RCC_PLLSOURCE_HSI, 4, 60, 2, 4, 8}", 480),
    ("l0", ".PLL = {RCC_PLL_ON, RCC_PLLSOURCE_HSI, .PLLMUL = RCC_PLLMUL_4, .PLLDIV = 2}", 32),
    ("l4", "RCC_OSCILLATORTYPE_MSI, .MSIClockRange = RCC_MSIRANGE_6, "
           ".PLL = {RCC_PLL_ON, RCC_PLLSOURCE_MSI, 1, 40, 7, 2, 2}", 80),
    ("u5", "RCC_OSCILLATORTYPE_MSI, .MSIClockRange = RCC_MSIRANGE_0, "
           ".PLL = {RCC_PLL_ON, RCC_PLLSOURCE_MSI, 3, 10, 2, 2, 1}", 160)])
def test_the_clock_tree_of_each_family(family, oscillators, megahertz):
    Path("main.c").write_text(f"""#include "stm32{family}xx_hal.h"
        int main(void) {{
            RCC_OscInitTypeDef oscillators = {{{oscillators}}};
            HAL_RCC_OscConfig(&oscillators);
            HAL_RCC_ClockConfig(&(RCC_ClkInitTypeDef){{.SYSCLKSource = RCC_SYSCLKSOURCE_PLLCLK,
                                .APB1CLKDivider = RCC_HCLK_DIV2}}, FLASH_LATENCY_2);
            printf("%u %u\\n", SystemCoreClock, HAL_RCC_GetPCLK1Freq()); }}""")
    vpanel("cc", "--platform", "stm32", "-o", "program", "main.c")
    assert numbers(run()) == [megahertz * 10**6, megahertz * 10**6 // 2]


def test_delays_and_transfers_take_their_time():
    program("""
        HAL_Delay(10); SHOW(micros());
        HAL_SPI_Transmit(&spi, bytes, 1000, 100); SHOW(micros());
        HAL_I2C_Mem_Write(&i2c, 0x78, 0x40, 1, bytes, 98, 100); SHOW(micros());
        HAL_UART_Transmit(&uart, (uint8_t *)"         \\n", 10, 100); SHOW(micros());""")
    times = [0] + numbers(run("--map", "dc=PA0"))
    spans = [later - earlier for earlier, later in zip(times, times[1:])]
    assert spans == pytest.approx([11000, 8000, 9000, 868], abs=25)


def test_i2c_addresses_errors_and_time_outs():
    program("""
        HAL_I2C_Init(&i2c);
        SHOW(HAL_I2C_IsDeviceReady(&i2c, 0x78, 3, 10));
        SHOW(HAL_I2C_IsDeviceReady(&i2c, 0x50, 3, 10));
        SHOW(HAL_I2C_Master_Transmit(&i2c, 0x50, bytes, 2, 10));
        SHOW(HAL_I2C_GetError(&i2c) == HAL_I2C_ERROR_AF);
        SHOW(HAL_I2C_Master_Receive(&i2c, 0x51, bytes, 1, 10));
        SHOW(HAL_I2C_Mem_Write(&i2c, 0x79, 0x80E3, 0x10, (uint8_t[]){0, 0xAF}, 2, 10));
        SHOW(HAL_I2C_Mem_Write(&i2c, 0x78, 0x40, 1, bytes, 1000, 8));
        SHOW(i2c.hdmatx->State == HAL_DMA_STATE_READY);""")
    result = run()
    assert numbers(result) == [0, 1, 1, 1, 1, 0, 1, 1]
    assert "nothing acknowledged I2C address 28" in result.stderr and "time-out" in result.stderr
    whole, cut = traffic("i2c")[-2:]
    assert whole == "i2c 3C 80 E3 00 AF"
    assert len(cut.split()) == 3 + 100  # the 9 ms in which the tick passes 8


@pytest.mark.parametrize("start, callback, state, duration", [
    ("HAL_SPI_Transmit_DMA(&spi, bytes, 500)", "HAL_SPI_TxCpltCallback(SPI_HandleTypeDef *h)",
     "HAL_SPI_GetState(&spi) != HAL_SPI_STATE_READY", 4000),
    ("HAL_I2C_Mem_Write_DMA(&i2c, 0x78, 0x40, 1, bytes, 98)",
     "HAL_I2C_MemTxCpltCallback(I2C_HandleTypeDef *h)", "i2c.State != HAL_I2C_STATE_READY", 9000),
    ("HAL_I2C_Master_Transmit_IT(&i2c, 0x78, bytes, 9)",
     "HAL_I2C_MasterTxCpltCallback(I2C_HandleTypeDef *h)", "i2c.hdmatx->State != 1", 900),
    ("HAL_I2C_Master_Transmit_IT(&i2c, 0x50, bytes, 9)",
     "HAL_I2C_ErrorCallback(I2C_HandleTypeDef *h)", "i2c.State != HAL_I2C_STATE_READY", 90)])
def test_background_transfers_are_busy_until_their_callback(start, callback, state, duration):
    program(f"HAL_SPI_Init(&spi); SHOW({start}); SHOW({start}); while ({state}) {{}} SHOW(-1);",
            f"void {callback} {{ SHOW(micros()); }}")
    first, second, ended, after = numbers(run("--map", "dc=PA0"))
    assert (first, second, after) == (0, 2, -1)
    assert ended == pytest.approx(duration, abs=60)


def test_raising_chip_select_during_dma_loses_the_rest():
    program("""
        HAL_GPIO_WritePin(GPIOA, GPIO_PIN_0, GPIO_PIN_SET);
        HAL_GPIO_WritePin(GPIOA, GPIO_PIN_4, GPIO_PIN_RESET);
        HAL_SPI_Transmit_DMA(&spi, bytes, 1000);
        while (micros() < 4000) {}
        HAL_GPIO_WritePin(GPIOA, GPIO_PIN_4, GPIO_PIN_SET);
        HAL_Delay(10);""")
    run("--map", "dc=PA0,cs=PA4")
    assert len(sent("data")) == pytest.approx(500, abs=20)


def test_spi_formats_and_hardware_chip_select():
    program("""
        spi.Init.NSS = SPI_NSS_HARD_OUTPUT;
        HAL_GPIO_WritePin(GPIOA, GPIO_PIN_0, GPIO_PIN_SET);
        SHOW(HAL_SPI_Transmit(&spi, bytes, 0, 10));
        spi.Init.DataSize = SPI_DATASIZE_16BIT;
        HAL_SPI_Transmit(&spi, (uint8_t *)(uint16_t[]){0x1234}, 1, 10);
        spi.Init.DataSize = SPI_DATASIZE_9BIT;
        HAL_SPI_Transmit(&spi, (uint8_t *)(uint16_t[]){0x0AF, 0x156}, 2, 10);
        spi.Init.DataSize = SPI_DATASIZE_8BIT;
        spi.Init.FirstBit = SPI_FIRSTBIT_LSB;
        spi.Init.CLKPhase = SPI_PHASE_2EDGE;
        HAL_SPI_Transmit(&spi, (uint8_t[]){0x03}, 1, 10);""")
    result = run("--map", "dc=PA0,cs=PA4")
    assert numbers(result) == [1] and "SPI mode 1" in result.stderr
    assert (sent("data").hex(), sent("cmd").hex()) == ("123456c0", "af")


def test_bit_banging_through_the_port_registers():
    program("""
        PIN(GPIOB, 7, GPIO_MODE_OUTPUT_PP);
        for (int bit = 15; bit >= 0; bit--) {
            GPIOB->BSRR = 0xA7AF >> bit & 1 ? GPIO_PIN_1 : GPIO_PIN_1 << 16;
            GPIOB->ODR |= GPIO_PIN_0;
            GPIOB->BRR = GPIO_PIN_0;
        }
        SHOW(GPIOB->IDR & 7);""")
    assert numbers(run("--map", "clk=PB0,mosi=PB1,dc=PB2")) == [2]
    assert sent("cmd").hex() == "a7af"


def test_exti_needs_its_edge_and_its_vector_enabled():
    program("""
        PIN(GPIOC, GPIO_PIN_13, GPIO_MODE_IT_FALLING);
        PIN(GPIOA, GPIO_PIN_1, GPIO_MODE_IT_RISING_FALLING);
        HAL_NVIC_EnableIRQ(EXTI15_10_IRQn);
        while (1) {}""", """
        void EXTI15_10_IRQHandler(void) { SHOW(-1); HAL_GPIO_EXTI_IRQHandler(GPIO_PIN_13); }
        void HAL_GPIO_EXTI_Callback(uint16_t pin) { SHOW(pin); SHOW(HAL_GetTick()); }""")
    script = "".join(f"wait 5ms\ngpio {change}\n" for change in (
        "PA1 0", "PB13 0", "PC13 0", "pc13 z", "PC13 0")) + "wait 1ms\n"
    assert numbers(run(script=script)) == [-1, 1 << 13, 15, -1, 1 << 13, 25]


def test_no_interrupt_lands_between_dc_and_its_transfer():
    """The handler leaves D/C high, as one that flushes a frame does."""
    program("""
        for (int i = 0; i < 3000; i++) {
            HAL_GPIO_WritePin(GPIOA, GPIO_PIN_0, GPIO_PIN_RESET);
            HAL_SPI_Transmit(&spi, (uint8_t[]){0xE3}, 1, 10);
            if (i % 100 == 0)
                HAL_Delay(0);
        }""", "void HAL_SYSTICK_Callback(void) { HAL_GPIO_WritePin(GPIOA, GPIO_PIN_0, 1); }")
    run("--map", "dc=PA0")
    assert sent("cmd") == b"\xE3" * 3000


def test_timers_count_and_interrupt():
    program("""
        static TIM_HandleTypeDef slow = {TIM3, {15999, 0, 249}}, fast = {TIM1, {15, 0, 65535}};
        HAL_TIM_Base_Init(&slow); HAL_TIM_Base_Start_IT(&slow);
        HAL_TIM_Base_Init(&fast); HAL_TIM_Base_Start(&fast);
        HAL_Delay(9);
        __HAL_TIM_SET_COUNTER(&fast, 0);
        while (__HAL_TIM_GET_COUNTER(&fast) < 20000) {}
        SHOW(HAL_GetTick());
        while (1) {}""", "void HAL_TIM_PeriodElapsedCallback(TIM_HandleTypeDef *timer) "
                         "{ SHOW(HAL_GetTick()); }")
    assert numbers(run("--until", "800ms")) == [30, 250, 500, 750]


def test_the_calendar_runs_in_virtual_time():
    program("""
        RTC_HandleTypeDef rtc = {RTC};
        RTC_TimeTypeDef time = {0x23, 0x59, 0x58};
        RTC_DateTypeDef date = {RTC_WEEKDAY_WEDNESDAY, RTC_MONTH_FEBRUARY, 0x28, 0x24};
        HAL_RTC_SetTime(&rtc, &time, RTC_FORMAT_BCD);
        HAL_RTC_SetDate(&rtc, &date, RTC_FORMAT_BCD);
        HAL_Delay(14000);
        HAL_RTC_GetTime(&rtc, &time, RTC_FORMAT_BIN);
        HAL_RTC_GetDate(&rtc, &date, RTC_FORMAT_BCD);
        SHOW(time.Hours); SHOW(time.Seconds); SHOW(date.Date); SHOW(date.WeekDay);""")
    assert numbers(run()) == [0, 12, 0x29, 4]


MESSAGES = 'wait 5ms\nserial "abc"\nwait 5ms\nserial "defgh"\nwait 5ms\n'
SAY = 'printf("%.*s\\n", (int)count, bytes);'


@pytest.mark.parametrize("body, before, lines", [
    ("__HAL_UART_ENABLE_IT(&uart, UART_IT_IDLE); HAL_UART_Receive_DMA(&uart, bytes, 255);",
     """void USART2_IRQHandler(void) {
            HAL_UART_IRQHandler(&uart);
            if (!__HAL_UART_GET_FLAG(&uart, UART_FLAG_IDLE)) return;
            __HAL_UART_CLEAR_IDLEFLAG(&uart);
            HAL_UART_DMAStop(&uart);
            int count = 255 - __HAL_DMA_GET_COUNTER(uart.hdmarx); SAY
            HAL_UART_Receive_DMA(&uart, bytes, 255); }""", ["abc", "defgh"]),
    ("HAL_UARTEx_ReceiveToIdle_IT(&uart, bytes, 4);",
     "void HAL_UARTEx_RxEventCallback(UART_HandleTypeDef *port, uint16_t count) "
     "{ SAY HAL_UARTEx_ReceiveToIdle_IT(port, bytes, 4); }", ["abc", "defg", "h"]),
    ("HAL_UART_Receive_IT(&uart, bytes, 2);",
     "void HAL_UART_RxCpltCallback(UART_HandleTypeDef *port) "
     "{ int count = 2; SAY HAL_UART_Receive_IT(port, bytes, 2); }", ["ab", "cd", "ef", "gh"]),
    ("int count = 6; SHOW(HAL_UART_Receive(&uart, bytes, 1, 1)); "
     "HAL_UART_Receive(&uart, bytes, 6, 100); SAY", "", ["3", "abcdef"])],
    ids=["idle-line", "to-idle", "counted", "blocking"])
def test_the_ways_to_receive(body, before, lines):
    program(f"HAL_UART_Init(&uart); {body} while (1) {{}}".replace("SAY", SAY),
            before.replace("SAY", SAY))
    assert printed(run(script=MESSAGES)) == lines


def test_types_have_arms_sizes():
    program("enum colour { DARK, LIT }; SHOW(sizeof(enum colour)); SHOW((char)200);")
    assert numbers(run()) == [1, 200]


def test_a_spectrum_has_its_peak_at_the_tone():
    """A sine of amplitude 1 with five periods in 64 samples gives 64 / 2 in bin 5."""
    program("""
        arm_rfft_fast_instance_f32 fft; float in[64], out[64], sizes[32], most; uint32_t at;
        for (int i = 0; i < 64; i++) in[i] = arm_sin_f32(2 * PI * 5 * i / 64);
        arm_rfft_fast_init_f32(&fft, 64); arm_rfft_fast_f32(&fft, in, out, 0);
        arm_cmplx_mag_f32(out, sizes, 32); arm_max_f32(sizes, 32, &most, &at);
        SHOW(at); SHOW(most + 0.5); SHOW(out[11] - 0.5);""", '#include "arm_math.h"')
    assert numbers(run()) == [5, 32, -32]
