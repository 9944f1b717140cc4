"""The STM32 stand-in is no kinder than the board. What the HAL does is from ST's F4 HAL source."""
from pathlib import Path

import pytest

from firmware import build, numbers, run, sent
from harness import read_json, vpanel

INIT = bytes.fromhex("AE A8 3F 8D 14 20 00 A1 C8 DA 12 AF")
FRAME = bytes(i * 7 & 0xFF for i in range(1024))

# A project as CubeMX lays it out. The first argument chooses its fault.
PROJECT = """
#define UNLESS(name) if (strcmp(fault, name) != 0)
#define ONLY(name) if (strcmp(fault, name) == 0)
#define SET(pin, level) HAL_GPIO_WritePin(GPIOB, 1 << (pin), level)
static const char *fault;
static SPI_HandleTypeDef spi = {SPI1, {.BaudRatePrescaler = SPI_BAUDRATEPRESCALER_16}};
static DMA_HandleTypeDef dma = {DMA1_Channel3, {.Direction = DMA_MEMORY_TO_PERIPH}};
static uint8_t init[] = {%s}, frame[2048];
void HAL_SPI_TxHalfCpltCallback(SPI_HandleTypeDef *handle) { printf("1\\n"); }
void HAL_SPI_TxCpltCallback(SPI_HandleTypeDef *handle) { printf("2\\n"); }
void HAL_SPI_MspInit(SPI_HandleTypeDef *handle) {
    UNLESS("clock") __HAL_RCC_SPI1_CLK_ENABLE();
    UNLESS("pins") HAL_GPIO_Init(GPIOB, &(GPIO_InitTypeDef){0x28, GPIO_MODE_AF_PP});
    dma.Init.MemInc = DMA_MINC_ENABLE;
    ONLY("increment") dma.Init.MemInc = DMA_MINC_DISABLE;
    ONLY("width") dma.Init.MemDataAlignment = DMA_MDATAALIGN_HALFWORD;
    HAL_DMA_Init(&dma);
    UNLESS("link") __HAL_LINKDMA(handle, hdmatx, dma);
}
int main(int count, char **words) {
    fault = words[1];
    __HAL_RCC_GPIOB_CLK_ENABLE();
    SET(2, 1);
    HAL_GPIO_Init(GPIOB, &(GPIO_InitTypeDef){0x06, GPIO_MODE_OUTPUT_PP});
    UNLESS("order") __HAL_RCC_DMA1_CLK_ENABLE();
    UNLESS("interrupt") HAL_NVIC_EnableIRQ(DMA1_Channel3_IRQn);
    ONLY("nibbles") spi.Init.DataSize = SPI_DATASIZE_4BIT;
    UNLESS("init") HAL_SPI_Init(&spi);
    for (int i = 0; i < sizeof frame; i++) frame[i] = i * 7;
    for (int i = 0; i < sizeof init; i++) {
        SET(2, 0); HAL_SPI_Transmit(&spi, init + i, 1, 10); SET(2, 1);
    }
    SET(1, 1); SET(2, 0);
    HAL_SPI_Transmit_DMA(&spi, frame, 512);
    ONLY("select") SET(2, 1);
    ONLY("retry") while (HAL_SPI_Transmit_DMA(&spi, frame + 512, 512) == HAL_BUSY) {}
    UNLESS("second") HAL_Delay(10);
    UNLESS("retry") HAL_SPI_Transmit_DMA(&spi, frame + 512, 512);
    HAL_Delay(200);
}""" % ", ".join(map(str, INIT))


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(tmp_path_factory.mktemp("faults"))
        build("stm32", PROJECT)
        return Path("program").resolve()


def run_with(built, fault):
    Path("program").symlink_to(built)
    result = run("--report", "report.json", arguments=[fault])
    findings = read_json("report.json")["findings"]
    return result, [f["id"] for f in findings if f["severity"] == "error"]


@pytest.mark.parametrize("way", ["plain", "retry"])
def test_a_right_project_draws_and_gets_both_callbacks(built, way):
    result, errors = run_with(built, way)
    assert (sent("cmd"), sent("data"), errors) == (INIT, FRAME, [])
    assert numbers(result)[:4] == [1, 2, 1, 2]


@pytest.mark.parametrize("fault, finding, data", [
    ("init", "peripheral-setup", b""), ("clock", "peripheral-setup", b""),
    ("pins", "peripheral-setup", b""), ("nibbles", "peripheral-setup", b""),
    ("link", "dma-setup", b""), ("order", "dma-setup", b""),
    ("increment", "dma-setup", bytes(1024)), ("width", "dma-setup", FRAME[::2] * 2),
    ("interrupt", "dma-setup", FRAME[:512]), ("second", "bus-busy", FRAME[:512]),
    ("select", "bus-busy", FRAME[:1])], ids=lambda value: value if isinstance(value, str) else "")
def test_a_fault_gives_the_true_bytes_and_its_finding(built, fault, finding, data):
    _, errors = run_with(built, fault)
    assert (errors[:1], sent("data")) == ([finding], data)


def test_a_timer_can_be_the_time_base():
    Path("stm32f1xx_hal_timebase_tim.c").write_text("""#include "stm32f1xx_hal.h"
        TIM_HandleTypeDef htim4;
        HAL_StatusTypeDef HAL_InitTick(uint32_t priority) {
            RCC_ClkInitTypeDef clocks; uint32_t latency;
            HAL_RCC_GetClockConfig(&clocks, &latency);
            htim4 = (TIM_HandleTypeDef){TIM4, {HAL_RCC_GetPCLK1Freq() / 1000000 - 1, 0, 999}};
            HAL_TIM_Base_Init(&htim4);
            return HAL_TIM_Base_Start_IT(&htim4); }
        void HAL_SuspendTick(void) { __HAL_TIM_DISABLE_IT(&htim4, TIM_IT_UPDATE); }""")
    build("stm32", """extern TIM_HandleTypeDef htim4;
        void TIM4_IRQHandler(void) { HAL_TIM_IRQHandler(&htim4); }
        void HAL_TIM_PeriodElapsedCallback(TIM_HandleTypeDef *timer) { HAL_IncTick(); }
        int main(void) {
            HAL_Init(); HAL_Delay(50); HAL_SuspendTick(); HAL_Delay(50);
            printf("%u\\n", uwTick); }""", "stm32f1xx_hal_timebase_tim.c")
    assert numbers(run()) == [pytest.approx(50, abs=1)]


def test_systick_delays_flash_and_the_converter():
    build("stm32", """int main(void) {
        SysTick->LOAD = 16000 * 25; SysTick->VAL = 0; SysTick->CTRL = 5;
        while (!(SysTick->CTRL & SysTick_CTRL_COUNTFLAG_Msk)) {}
        printf("%u %x\\n", HAL_GetTick(), *(uint8_t *)0x0800FC00 == 0xFF);
        HAL_FLASH_Program(FLASH_TYPEPROGRAM_HALFWORD, 0x0800FC00, 1234);
        static uint16_t values[3];
        DMA_HandleTypeDef dma = {0, {.MemDataAlignment = DMA_MDATAALIGN_HALFWORD}};
        ADC_HandleTypeDef adc = {ADC1, .DMA_Handle = &dma};
        HAL_ADC_Start_DMA(&adc, (uint32_t *)values, 2); HAL_Delay(1);
        printf("%d %d %d\\n", *(uint16_t *)0x0800FC00, values[1], values[2]); }""")
    assert numbers(run()) == [25, 1, 1234, 2048, 0]


def test_peripherals_that_a_display_does_not_need_are_declared_as_they_are_missed():
    Path("main.c").write_text("""#include "stm32f4xx_hal.h"
        int main(void) {
            CAN_HandleTypeDef can; ADC_HandleTypeDef adc;
            can.Instance = CAN1; can.Init.TimeSeg1 = CAN_BS1_13TQ; adc.Init.NbrOfDiscConversion = 1;
            printf("%d\\n", HAL_CAN_Init(&can) == HAL_OK && can.Instance == CAN1); }""")
    built = vpanel("cc", "--platform", "stm32", "-o", "program", "main.c")
    assert "do nothing and return 0: HAL_CAN_Init" in built.stderr
    assert numbers(run()) == [1]


@pytest.mark.parametrize("call", ["HAL_SPI_DMAPause(0)", "LL_SPI_TransmitData8(0, 0)"])
def test_a_call_that_a_display_may_need_is_never_made_inert(call):
    Path("main.c").write_text(f'#include "stm32f4xx_hal.h"\nint main(void) {{ {call}; }}')
    assert "lacks" in vpanel("cc", "--platform", "stm32", "-o", "x", "main.c", status=2).stderr
