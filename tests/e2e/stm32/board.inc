/* A small bare-metal STM32 program without its main(). stm32.py defines what differs between the
 * families. Register offsets and bits are those of the reference manuals. */
#include <stdint.h>

#define R(address) (*(volatile uint32_t *)(address))
#define COUNT(array) (sizeof(array) / sizeof *(array))

#define SYSTICK_CTRL R(0xE000E010)
#define SYSTICK_LOAD R(0xE000E014)
#define SYSTICK_VAL R(0xE000E018)
#define ICSR R(0xE000ED04)
#define SET_PRIORITY(irq, level) (R(0xE000E400 + (irq) / 4 * 4) |= (level) << (irq) % 4 * 8)
#define ENABLE_IRQ(irq) (R(0xE000E100 + (irq) / 32 * 4) = 1U << (irq) % 32)
#define PEND_IRQ(irq) (R(0xE000E200 + (irq) / 32 * 4) = 1U << (irq) % 32, BARRIER)
#define BARRIER ({ __asm volatile("dsb; isb" ::: "memory"); })

#define I2C1 0x40005400
#define SPI1 0x40013000
#define TIM2 0x40000000
#define USART2 0x40004400
#define GPIOB (GPIOA + 0x400)
enum { DC = 1, CS = 4, SCK = 5, MOSI = 7, SCL = 8, SDA = 9, OUTPUT = -1, OPEN_DRAIN = -2 };

int main(void);
void Reset_Handler(void)
{
    extern uint32_t bss_start[], bss_end[];
    for (volatile uint32_t *word = bss_start; word < bss_end; word++)
        *word = 0;
    main();
    for (;;)
        continue;
}

void on_irq(void) __attribute__((weak)), on_svc(void) __attribute__((weak));
void on_pendsv(void) __attribute__((weak)), on_systick(void) __attribute__((weak));
__attribute__((section(".vectors"), used)) static void (*const vectors[])(void) = {
    (void (*)(void))0x20002000, Reset_Handler, [11] = on_svc, [14] = on_pendsv, on_systick,
    [16 ... 15 + IRQ_COUNT] = on_irq};

static inline uint32_t running_irq(void)
{
    return (ICSR & 0x1FF) - 16;
}

static void put(char letter)
{
    R(APB1ENR) |= 1 << 17;
    R(USART2 + (OLD ? 0x08 : 0x0C)) = 80;
    R(USART2 + (OLD ? 0x0C : 0x00)) |= (OLD ? 1 << 13 : 1) | 8;
    while (!(R(USART2 + (OLD ? 0x00 : 0x1C)) & 0x80))
        continue;
    R(USART2 + (OLD ? 0x04 : 0x28)) = letter;
}

static void print(uint32_t number)
{
    char digits[10];
    int count = 0;
    do
        digits[count++] = '0' + number % 10;
    while (number /= 10);
    while (count)
        put(digits[--count]);
    put(' ');
}

/* `function` is OUTPUT, OPEN_DRAIN or the number of an alternate function. */
static void set_mode(uint32_t port, int pin, int function)
{
    R(PORTENR) |= 3 << PORT_BIT;
    if (IS_F1) {
        uint32_t bits = function == OUTPUT ? 3 : function == OPEN_DRAIN ? 7 : port == GPIOB ? 15 : 11;
        R(port + pin / 8 * 4) = (R(port + pin / 8 * 4) & ~(15U << pin % 8 * 4)) | bits << pin % 8 * 4;
        return;
    }
    R(port + 4) |= (function == OPEN_DRAIN) << pin;
    R(port + 0x20 + pin / 8 * 4) |= (function < 0 ? 0 : function) << pin % 8 * 4;
    R(port) = (R(port) & ~(3U << 2 * pin)) | (function < 0 ? 1 : 2) << 2 * pin;
}

static void set_pin(uint32_t port, int pin, int level)
{
    R(port + (IS_F1 ? 0x10 : 0x18)) = 1 << (level ? pin : pin + 16);
}

static int get_pin(uint32_t port, int pin)
{
    return R(port + (IS_F1 ? 0x08 : 0x10)) >> pin & 1;
}

static const uint8_t setup[] = {SETUP};
static uint8_t stripes[1024];

static void make_stripes(void)
{
    for (unsigned i = 0; i < sizeof stripes; i++)
        stripes[i] = 1 << i % 8;
}

/* Starts a transfer from memory to a register. */
static void start_dma(uint32_t channel, uint32_t request, uint32_t target, const void *bytes,
                      int count)
{
    R(DMAENR) |= DMA_ENABLE;
    if (REQUEST_SELECTOR)
        R(REQUEST_SELECTOR) = request;
    R(channel) = 0;
    if (IS_F4)
        R((channel & ~0x3FF) + 8) = R((channel & ~0x3FF) + 12) = ~0U;
    R(channel + 4) = count;
    R(channel + 8) = target;
    R(channel + 12) = (uint32_t)bytes;
    R(channel) = (IS_F4 ? request << 25 | 1 << 10 | 1 << 6 : 1 << 7 | 1 << 4) ^ DMA_MISTAKE | 1;
}

static void i2c_start(void)
{
    R(APB1ENR) |= I2C_CLOCK << 21;
    if (IS_F1) {
        R(APB2ENR) |= 1;
        R(0x40010004) = 2; /* I2C1 to PB8 and PB9 */
    }
    set_mode(GPIOB, SCL, I2C_FUNCTION);
    set_mode(GPIOB, SDA, I2C_FUNCTION);
    R(I2C1 + (OLD ? 0x1C : 0x10)) = OLD ? 40 : 0x1313;
    R(I2C1) = 1;
}

#define AWAIT(condition)                                                                           \
    while (!(condition))                                                                           \
    continue

/* Returns whether the address was acknowledged. */
static int i2c_write(int address, int control, const uint8_t *bytes, int count)
{
    if (OLD) {
        R(I2C1) |= 1 << 8;
        AWAIT(R(I2C1 + 0x14) & 1);
        R(I2C1 + 0x10) = address << 1;
        AWAIT(R(I2C1 + 0x14) & 0x402);
        int is_acknowledged = R(I2C1 + 0x14) & 2;
        R(I2C1 + 0x14) = 0;
        (void)R(I2C1 + 0x18);
        for (int i = -1; is_acknowledged && i < count; i++) {
            AWAIT(R(I2C1 + 0x14) & 0x80);
            R(I2C1 + 0x10) = i < 0 ? control : bytes[i];
        }
        AWAIT(!is_acknowledged || R(I2C1 + 0x14) & 4);
        R(I2C1) |= 1 << 9;
        AWAIT(!(R(I2C1 + 0x18) & 2));
        return !!is_acknowledged;
    }
    for (int i = -1; i < count && !(R(I2C1 + 0x18) & 0x10); i++) {
        int left = count - i;
        if ((i + 1) % 255 == 0) {
            AWAIT(i < 0 || R(I2C1 + 0x18) & 0x80);
            R(I2C1 + 4) = address << 1 | (i < 0) << 13 | (left > 255 ? 0x1FF << 16 : 1 << 25 | left << 16);
        }
        AWAIT(R(I2C1 + 0x18) & 0x12);
        if (R(I2C1 + 0x18) & 2)
            R(I2C1 + 0x28) = i < 0 ? control : bytes[i];
    }
    AWAIT(R(I2C1 + 0x18) & 0x20);
    int is_acknowledged = !(R(I2C1 + 0x18) & 0x10);
    R(I2C1 + 0x1C) = 0x30;
    return is_acknowledged;
}

static void draw_over_i2c(void)
{
    make_stripes();
    i2c_start();
    i2c_write(0x3C, 0x00, setup, sizeof setup);
    i2c_write(0x3C, 0x40, stripes, sizeof stripes);
}

static void spi_start(void)
{
    R(APB2ENR) |= SPI_CLOCK << 12;
    set_mode(GPIOA, SCK, SPI_FUNCTION);
    set_mode(GPIOA, MOSI, SPI_FUNCTION);
    set_mode(GPIOA, DC, OUTPUT);
    set_mode(GPIOA, CS, OUTPUT);
    R(SPI1) = SPI_CONTROL;
    R(SPI1 + 4) |= 2; /* asks the DMA for bytes */
}

static void spi_write(int is_data, const uint8_t *bytes, int count, int by_dma)
{
    set_pin(GPIOA, DC, is_data);
    set_pin(GPIOA, CS, 0);
    if (by_dma) {
        start_dma(SPI_CHANNEL, SPI_REQUEST, SPI1 + 0x0C, bytes, count);
        AWAIT(!R(SPI_CHANNEL + 4));
    }
    for (int i = 0; !by_dma && i < count; i++) {
        AWAIT(R(SPI1 + 8) & 2);
        *(volatile DATA_TYPE *)(SPI1 + 0x0C) = bytes[i];
    }
    AWAIT((R(SPI1 + 8) & (2 | BUSY_FLAG)) == 2);
    set_pin(GPIOA, CS, 1);
}

static void draw_over_spi(int by_dma)
{
    make_stripes();
    spi_start();
    spi_write(0, setup, sizeof setup, 0);
    spi_write(1, stripes, sizeof stripes, by_dma);
}
