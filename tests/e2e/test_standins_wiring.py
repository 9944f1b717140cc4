"""Programs on a stand-in with no --map: bit-banged buses, other devices and DMA."""
from firmware import build, numbers, run, sent, traffic

INIT = bytes.fromhex("AE A8 3F 8D 14 20 00 A1 C8 DA 12 21 00 7F 22 00 07 AF")
FRAMES = 5
PIXELS = bytes((7 * i + i // 1024) & 0xFF for i in range(FRAMES * 1024))

# `send` is the bus under test. An LED on PC13 changes with each frame.
DRIVER = """
#define SET(pin, level) HAL_GPIO_WritePin(GPIOB, 1 << (pin), (level) != 0)
static void send(int is_data, const uint8_t *bytes, int count);
static uint8_t init[] = {%s}, frame[1024];
int main(void) {
    HAL_GPIO_Init(GPIOB, &(GPIO_InitTypeDef){0x00FF, GPIO_MODE_OUTPUT_PP});
    HAL_GPIO_Init(GPIOB, &(GPIO_InitTypeDef){0x0300, GPIO_MODE_OUTPUT_OD});
    HAL_GPIO_Init(GPIOC, &(GPIO_InitTypeDef){GPIO_PIN_13, GPIO_MODE_OUTPUT_PP});
    SET(2, 1); SET(8, 1); SET(9, 1);
    send(0, init, sizeof init);
    for (int n = 0; n < %d; n++) {
        for (int i = 0; i < 1024; i++) frame[i] = 7 * i + n;
        HAL_GPIO_TogglePin(GPIOC, GPIO_PIN_13);
        send(1, frame, sizeof frame);
        HAL_Delay(10);
    }
}
""" % (", ".join(map(str, INIT)), FRAMES)

SOFT_SPI = """
static void send(int is_data, const uint8_t *bytes, int count) {
    SET(1, is_data);
    for (int i = 0; i < count; i++) {
        SET(2, 0);
        for (int bit = 128; bit; bit >>= 1) { SET(5, 0); SET(3, bytes[i] & bit); SET(5, 1); }
        SET(2, 1);
    }
}"""

SOFT_I2C = """
static int pulse(int level) {
    SET(9, level); SET(8, 1);
    level = HAL_GPIO_ReadPin(GPIOB, GPIO_PIN_9);
    SET(8, 0);
    return level;
}
static int put(int byte) { for (int b = 128; b; b >>= 1) pulse(byte & b); return !pulse(1); }
static int start(int byte) { SET(9, 1); SET(8, 1); SET(9, 0); SET(8, 0); return put(byte); }
static void stop(void) { SET(9, 0); SET(8, 1); SET(9, 1); }
static void send(int is_data, const uint8_t *bytes, int count) {
    int acks = start(0x78) + put(is_data << 6), id = 0;
    for (int i = 0; i < count; i++) acks += put(bytes[i]);
    stop();
    int stranger = start(0x50 << 1); stop();
    start(0x76 << 1); put(0xD0); start(0x76 << 1 | 1);
    for (int i = 0; i < 8; i++) id = id << 1 | pulse(1);
    pulse(1); stop();
    printf("%d %d %d\\n", acks - count, stranger, id);
}"""


def test_bit_banged_spi():
    build("stm32", DRIVER + SOFT_SPI)
    assert "--map clk=PB5,mosi=PB3,dc=PB1,cs=PB2\n" in run().stderr
    assert (sent("cmd"), sent("data")) == (INIT, PIXELS)


def test_bit_banged_i2c_is_acknowledged_at_once_and_reads_a_device():
    build("stm32", DRIVER + SOFT_I2C)
    result = run(script="device i2c 76 D0 = 60\n")
    assert "--map scl=PB8,sda=PB9\n" in result.stderr
    assert numbers(result)[:3 * (FRAMES + 1)] == [2, 0, 0x60] * (FRAMES + 1)
    lines = [line.split(None, 2)[2] for line in traffic("i2c", "i2c-more") if " 3C " in line]
    frames = [b"\x40" + PIXELS[at:at + 1024] for at in range(0, len(PIXELS), 1024)]
    assert bytes.fromhex("".join(lines)) == b"\0" + INIT + b"".join(frames)
