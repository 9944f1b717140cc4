/* The GPIO registers are in vpanel-devices, where all processes share them. The I2C and SPI
 * controllers collect their bytes here, and send them through i2c-dev and spidev. Their FIFOs never
 * fill, and a transfer is done at once. */
#include "peripherals.h"

#include "caller.h"
#include "settings.h"

#include <fcntl.h>
#include <linux/i2c-dev.h>
#include <linux/i2c.h>
#include <linux/spi/spidev.h>
#include <sys/sysmacros.h>
#include <time.h>

enum { TIMER_PAGE = 0x3000, DMA_PAGE = 0x7000, SPI_PAGE = 0x204000, I2C0_PAGE = 0x205000 };
enum { AUX_PAGE = 0x215000, I2C1_PAGE = 0x804000, CORE_HERTZ = 250000000 };
enum { GPSET0 = 0x1C, GPCLR1 = 0x2C, TIMER_LOW = 4, TIMER_HIGH = 8 };

enum { I2C_CONTROL, I2C_STATUS, I2C_LENGTH, I2C_ADDRESS, I2C_FIFO, I2C_DIVIDER, I2C_REGISTERS = 8 };
enum { I2C_READ = 1, I2C_CLEAR = 0x30, I2C_START = 0x80, I2C_ENABLE = 0x8000 };
enum { I2C_ACTIVE = 1, I2C_DONE = 2, I2C_WANTS_DATA = 4, I2C_HAS_ROOM = 0x10, I2C_HAS_DATA = 0x20 };
enum { I2C_EMPTY = 0x40, I2C_NACK = 0x100 };

enum { SPI_CONTROL, SPI_FIFO, SPI_DIVIDER, SPI_REGISTERS = 8 };
enum { SPI_SELECT = 3, SPI_CLEAR = 0x30, SPI_CLEAR_INPUT = 0x20, SPI_ACTIVE = 0x80 };
enum {
    SPI_DONE = 1 << 16,
    SPI_HAS_DATA = 1 << 17,
    SPI_HAS_ROOM = 1 << 18,
    SPI_STATUS = 0x1F << 16
};

static struct {
    uint32_t registers[I2C_REGISTERS];
    uint8_t bytes[8192];
    uint32_t count, taken;
    bool holds_input;
} i2c = {.registers[I2C_DIVIDER] = CORE_HERTZ / 100000};

static struct {
    uint32_t registers[SPI_REGISTERS];
    uint8_t bytes[1024];
    uint32_t count, unread;
} spi;

/* `file` keeps the descriptor, plus one. The program may have closed it. */
static long call(int *file, dev_t number, unsigned request, void *argument)
{
    if (!is_device(*file - 1))
        *file = (int)device_open(number, O_RDWR | O_CLOEXEC) + 1;
    return device_ioctl((device){*file - 1}, request, (uintptr_t)argument);
}

__attribute__((destructor)) static void spi_flush(void)
{
    static int files[SPI_SELECT + 1];
    if (!spi.count)
        return;
    uint32_t select = spi.registers[SPI_CONTROL] & SPI_SELECT,
             divider = spi.registers[SPI_DIVIDER] & 0xFFFE;
    struct spi_ioc_transfer transfer = {(uintptr_t)spi.bytes, .len = spi.count,
                                        .speed_hz = CORE_HERTZ / (divider ? divider : 0x10000)};
    call(&files[select], makedev(SPI_MAJOR, select), SPI_IOC_MESSAGE(1), &transfer);
    spi.count = 0;
}

static uint32_t spi_read(uint32_t index, bool peeks)
{
    uint32_t control = spi.registers[SPI_CONTROL];
    if (index == SPI_FIFO && spi.unread && !peeks)
        spi.unread--;
    if (index != SPI_CONTROL)
        return spi.registers[index];
    return control | SPI_HAS_ROOM | (control & SPI_ACTIVE ? SPI_DONE : 0) |
           (spi.unread ? SPI_HAS_DATA : 0);
}

static void spi_write(uint32_t index, uint32_t value)
{
    if (index != SPI_FIFO || spi.count == sizeof spi.bytes)
        spi_flush();
    if (index == SPI_CONTROL) {
        spi.unread = value & SPI_CLEAR_INPUT ? 0 : spi.unread;
        spi.registers[index] = value & ~(uint32_t)(SPI_CLEAR | SPI_STATUS);
    } else if (index != SPI_FIFO) {
        spi.registers[index] = value;
    } else if (spi.registers[SPI_CONTROL] & SPI_ACTIVE) {
        spi.bytes[spi.count++] = (uint8_t)value;
        spi.unread++;
    }
}

/* A transfer runs once it has been started and the program has given all of its bytes. */
static void i2c_run(void)
{
    static int file;
    uint32_t *status = &i2c.registers[I2C_STATUS], length = i2c.registers[I2C_LENGTH] & 0xFFFF;
    bool reads = i2c.registers[I2C_CONTROL] & I2C_READ;
    length = length < sizeof i2c.bytes ? length : sizeof i2c.bytes;
    if (!(*status & I2C_ACTIVE) || (!reads && i2c.count < length))
        return;
    struct i2c_msg message = {i2c.registers[I2C_ADDRESS] & 0x7F, reads ? I2C_M_RD : 0,
                              (uint16_t)length, i2c.bytes};
    bool failed = call(&file, makedev(I2C_MAJOR, 1), I2C_RDWR,
                       &(struct i2c_rdwr_ioctl_data){&message, 1}) < 0;
    *status = I2C_DONE | (failed ? I2C_NACK : 0);
    i2c.holds_input = reads && !failed;
    i2c.count = i2c.holds_input ? length : 0;
    i2c.taken = 0;
}

static uint32_t i2c_read(uint32_t index, bool peeks)
{
    bool has_data = i2c.holds_input && i2c.taken < i2c.count;
    uint32_t value = i2c.registers[index];
    if (index == I2C_FIFO)
        return has_data && !peeks ? i2c.bytes[i2c.taken++] : 0;
    if (index == I2C_STATUS)
        value |= I2C_HAS_ROOM | (has_data ? I2C_HAS_DATA : I2C_EMPTY) |
                 (value & I2C_ACTIVE ? I2C_WANTS_DATA : 0);
    return value;
}

static void i2c_write(uint32_t index, uint32_t value)
{
    if ((index == I2C_CONTROL && value & I2C_CLEAR) || (index == I2C_FIFO && i2c.holds_input))
        i2c.count = i2c.taken = i2c.holds_input = 0;
    if (index == I2C_CONTROL && value & I2C_START && value & I2C_ENABLE)
        i2c.registers[I2C_STATUS] |= I2C_ACTIVE;
    if (index == I2C_STATUS)
        i2c.registers[index] &= ~(value & (I2C_DONE | I2C_NACK));
    else if (index == I2C_CONTROL)
        i2c.registers[index] = value & ~(uint32_t)(I2C_CLEAR | I2C_START);
    else if (index != I2C_FIFO)
        i2c.registers[index] = value;
    else if (i2c.count < sizeof i2c.bytes)
        i2c.bytes[i2c.count++] = (uint8_t)value;
    i2c_run();
}

static uint32_t access_gpio(unsigned request, uint32_t offset, uint32_t value)
{
    static int file;
    register_access access = {offset, value};
    spi_flush();
    call(&file, makedev(MEMORY_MAJOR, GPIOMEM_MINOR), request, &access);
    return access.value;
}

static uint32_t timer_read(uint32_t offset)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    uint64_t microseconds = (uint64_t)now.tv_sec * 1000000 + (uint64_t)now.tv_nsec / 1000;
    return (uint32_t)(offset == TIMER_LOW    ? microseconds
                      : offset == TIMER_HIGH ? microseconds >> 32
                                             : 0);
}

bool peripheral_is_emulated(uint32_t page)
{
    return page == GPIO_PAGE || page == SPI_PAGE || page == I2C0_PAGE || page == I2C1_PAGE ||
           page == TIMER_PAGE || page == DMA_PAGE || page == AUX_PAGE;
}

uint32_t peripheral_read(uint32_t address, bool peeks)
{
    uint32_t offset = address % PERIPHERAL_PAGE_SIZE;
    switch (address - offset) {
    case GPIO_PAGE:
        return offset >= GPSET0 && offset <= GPCLR1 ? 0 : access_gpio(REGISTER_READ, offset, 0);
    case SPI_PAGE: return spi_read(offset / 4 % SPI_REGISTERS, peeks);
    case I2C0_PAGE:
    case I2C1_PAGE: return i2c_read(offset / 4 % I2C_REGISTERS, peeks);
    case TIMER_PAGE: return timer_read(offset);
    default: return 0;
    }
}

void peripheral_write(uint32_t address, uint32_t value)
{
    uint32_t offset = address % PERIPHERAL_PAGE_SIZE;
    switch (address - offset) {
    case GPIO_PAGE: access_gpio(REGISTER_WRITE, offset, value); break;
    case SPI_PAGE: spi_write(offset / 4 % SPI_REGISTERS, value); break;
    case I2C0_PAGE:
    case I2C1_PAGE: i2c_write(offset / 4 % I2C_REGISTERS, value); break;
    case DMA_PAGE: note_unserved("the DMA registers in /dev/mem"); break;
    case AUX_PAGE: note_unserved("the registers of SPI1 in /dev/mem"); break;
    default: break;
    }
}
