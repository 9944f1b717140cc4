/* The GPIO registers of the BCM2835, after chapter 6 of "BCM2835 ARM Peripherals". The registers
 * for edge detection store their values and detect nothing. */
#include "drivers.h"

enum { GPFSEL0 = 0, GPFSEL5 = 5, GPSET0 = 7, GPCLR0 = 10, GPLEV0 = 13, GPEDS0 = 16 };
enum { GPPUD = 37, GPPUDCLK0 = 38, REGISTER_COUNT = 45 };
enum { FUNCTION_INPUT, FUNCTION_OUTPUT, FUNCTION_ALT0 = 4, PULL_DOWN = 1 };

#define ALT0_ON(line) ((uint32_t)FUNCTION_ALT0 << (line) % 10 * 3)

/* With I2C on lines 2 and 3, and SPI on 9 to 11. */
static uint32_t stored[REGISTER_COUNT] = {ALT0_ON(2) | ALT0_ON(3) | ALT0_ON(9),
                                          ALT0_ON(10) | ALT0_ON(11)};

static bool is_pair(uint32_t index, uint32_t first)
{
    return index == first || index == first + 1;
}

static uint32_t read_functions(uint32_t index)
{
    uint32_t value = 0;
    for (uint32_t i = 0; i < 10; i++) {
        uint32_t function = stored[index] >> i * 3 & 7;
        if (line_get_pad(index * 10 + i).is_output)
            function = FUNCTION_OUTPUT;
        else if (function == FUNCTION_OUTPUT)
            function = FUNCTION_INPUT;
        value |= function << i * 3;
    }
    return value;
}

static void write_functions(uint32_t index, uint32_t value)
{
    uint32_t changed = value ^ read_functions(index);
    for (uint32_t i = 0; i < 10; i++) {
        line_pad pad = line_get_pad(index * 10 + i);
        pad.is_output = (value >> i * 3 & 7) == FUNCTION_OUTPUT;
        if (changed >> i * 3 & 7)
            line_set_pad(index * 10 + i, pad);
    }
}

/* `first` is GPSET0, GPCLR0 or GPPUDCLK0. */
static void write_lines(uint32_t first, uint32_t bank, uint32_t bits)
{
    for (uint32_t i = 0; i < 32; i++) {
        line_pad pad = line_get_pad(bank * 32 + i);
        if (first == GPPUDCLK0)
            pad.pulls_down = (stored[GPPUD] & 3) == PULL_DOWN;
        else
            pad.latch = first == GPSET0;
        if (bits >> i & 1)
            line_set_pad(bank * 32 + i, pad);
    }
}

static uint32_t read_register(uint32_t index)
{
    /* RPi.GPIO and others tell this chip from the BCM2711 by what unused registers hold: "gpio". */
    return index <= GPFSEL5          ? read_functions(index)
           : is_pair(index, GPLEV0)  ? lines_levels((index - GPLEV0) * 32)
           : index >= REGISTER_COUNT ? 0x6770696F
                                     : stored[index];
}

static void write_register(uint32_t index, uint32_t value)
{
    static const uint32_t by_line[] = {GPSET0, GPCLR0, GPPUDCLK0};
    if (index <= GPFSEL5)
        write_functions(index, value);
    for (size_t i = 0; i < sizeof by_line / sizeof *by_line; i++)
        if (is_pair(index, by_line[i]))
            write_lines(by_line[i], index - by_line[i], value);
    if (index <= GPFSEL5 || (index > GPEDS0 + 1 && index < REGISTER_COUNT))
        stored[index] = value;
}

static long registers_ioctl(file *self, caller *from, unsigned request)
{
    register_access access;
    if (request != REGISTER_READ && request != REGISTER_WRITE)
        return -ENOTTY;
    if (!FETCH(from, access))
        return -EFAULT;
    if (request == REGISTER_WRITE) {
        write_register(access.offset / 4, access.value);
    } else {
        access.value = read_register(access.offset / 4);
        STORE(from, access);
    }
    return 0;
}

const driver gpio_registers_driver = {1, .ioctl = registers_ioctl};
