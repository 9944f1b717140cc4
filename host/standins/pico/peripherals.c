/* Peripherals that have no part in the picture: flash, the calendar, PIO, lwIP and
 * random numbers. */
#include "pico_internal.h"

#include <hardware/flash.h>
#include <hardware/pio.h>
#include <hardware/rtc.h>
#include <pico/cyw43_arch.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <time.h>

enum { FLASH_SIZE = 4 << 20 };

#define PIO_WORD_TIME (10 * VPS_US) /* that of one colour of a WS2812 */

static adc_hw_t converter = {.result = 2048, .fifo = 2048};
adc_hw_t *const adc_hw = &converter;
pio_hw_t vps_pios[3];
struct netif vps_netif;
cyw43_t cyw43_state;

static uint8_t *flash;
static time_t calendar_at_power_on;

void vps_map_flash(void)
{
    if (flash)
        return;
    /* NOLINTNEXTLINE(performance-no-int-to-ptr): programs read flash at the board's address */
    flash = mmap((void *)XIP_BASE, FLASH_SIZE, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS,
                 -1, 0);
    if ((uintptr_t)flash != XIP_BASE)
        vps_fail("the Pico's flash cannot be placed at its address in this process");
    memset(flash, 0xFF, FLASH_SIZE);
}

static uint8_t *flash_at(uint32_t offset, size_t count)
{
    if (offset > FLASH_SIZE || count > FLASH_SIZE - offset)
        panic("a write lies outside the flash");
    return flash + offset;
}

void flash_range_erase(uint32_t offset, size_t count)
{
    memset(flash_at(offset, count), 0xFF, count);
}

void flash_range_program(uint32_t offset, const uint8_t *bytes, size_t count)
{
    uint8_t *cells = flash_at(offset, count);
    for (size_t i = 0; i < count; i++)
        cells[i] &= bytes[i];
}

bool rtc_set_datetime(const datetime_t *time)
{
    struct tm parts = {time->sec, time->min,       time->hour,
                       time->day, time->month - 1, time->year - 1900};
    calendar_at_power_on = timegm(&parts) - vps_now() / VPS_SECOND;
    return true;
}

bool rtc_get_datetime(datetime_t *time)
{
    struct tm parts;
    gmtime_r(&(time_t){calendar_at_power_on + vps_poll() / VPS_SECOND}, &parts);
    *time = (datetime_t){parts.tm_year + 1900, parts.tm_mon + 1, parts.tm_mday, parts.tm_wday,
                         parts.tm_hour,        parts.tm_min,     parts.tm_sec};
    return true;
}

pio_sm_config pio_get_default_sm_config(void)
{
    vps_warn("PIO is not modelled, so what the program sends through it reaches no pin");
    return (pio_sm_config){1};
}

void pio_sm_put_blocking(PIO pio, uint machine, uint32_t word)
{
    vps_wait(PIO_WORD_TIME);
}

uint32_t get_rand_32(void)
{
    return (uint32_t)mrand48();
}

int vps_ignore(int result, ...)
{
    return result;
}

struct pbuf *pbuf_alloc(int layer, u16_t size, int type)
{
    struct pbuf *buffer = vps_allocate(sizeof *buffer + size);
    *buffer = (struct pbuf){NULL, buffer + 1, size, size};
    return buffer;
}

u8_t pbuf_free(struct pbuf *buffer)
{
    free(buffer);
    return 1;
}
