/* The Pico SDK's basic types and macros, and the Pico board's default pins. */
#ifndef VPS_PICO_H
#define VPS_PICO_H

#include <assert.h>
#include <standin/newlib.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <sys/cdefs.h>

__BEGIN_DECLS

#define PICO_SDK_VERSION_MAJOR 2
#define PICO_SDK_VERSION_MINOR 0
#define PICO_RP2040 1
#define RASPBERRYPI_PICO

#ifndef PICO_FLASH_SIZE_BYTES
#define PICO_FLASH_SIZE_BYTES (2 * 1024 * 1024)
#endif
#ifndef PICO_DEFAULT_LED_PIN
#define PICO_DEFAULT_LED_PIN 25
#endif
#ifndef PICO_DEFAULT_UART
#define PICO_DEFAULT_UART 0
#endif
#ifndef PICO_DEFAULT_UART_TX_PIN
#define PICO_DEFAULT_UART_TX_PIN 0
#endif
#ifndef PICO_DEFAULT_UART_RX_PIN
#define PICO_DEFAULT_UART_RX_PIN 1
#endif
#ifndef PICO_DEFAULT_I2C
#define PICO_DEFAULT_I2C 0
#endif
#ifndef PICO_DEFAULT_I2C_SDA_PIN
#define PICO_DEFAULT_I2C_SDA_PIN 4
#endif
#ifndef PICO_DEFAULT_I2C_SCL_PIN
#define PICO_DEFAULT_I2C_SCL_PIN 5
#endif
#ifndef PICO_DEFAULT_SPI
#define PICO_DEFAULT_SPI 0
#endif
#ifndef PICO_DEFAULT_SPI_RX_PIN
#define PICO_DEFAULT_SPI_RX_PIN 16
#endif
#ifndef PICO_DEFAULT_SPI_CSN_PIN
#define PICO_DEFAULT_SPI_CSN_PIN 17
#endif
#ifndef PICO_DEFAULT_SPI_SCK_PIN
#define PICO_DEFAULT_SPI_SCK_PIN 18
#endif
#ifndef PICO_DEFAULT_SPI_TX_PIN
#define PICO_DEFAULT_SPI_TX_PIN 19
#endif

typedef unsigned int uint;
typedef uint64_t absolute_time_t;
typedef volatile uint32_t io_rw_32;
typedef struct {
    int16_t year;
    int8_t month, day, dotw, hour, min, sec;
} datetime_t;

enum pico_error_codes {
    PICO_OK,
    PICO_ERROR_NONE = 0,
    PICO_ERROR_GENERIC = -1,
    PICO_ERROR_TIMEOUT = -2,
    PICO_ERROR_NO_DATA = -3,
    PICO_ERROR_NOT_PERMITTED = -4,
    PICO_ERROR_INVALID_ARG = -5,
    PICO_ERROR_IO = -6
};

#define _u(number) number##u
#define bool_to_bit(value) ((uint) !!(value))
#define count_of(array) (sizeof(array) / sizeof((array)[0]))
#ifndef MIN
#define MIN(a, b) ((b) > (a) ? (a) : (b))
#endif
#ifndef MAX
#define MAX(a, b) ((a) > (b) ? (a) : (b))
#endif
#define KHZ 1000
#define MHZ 1000000

#define __unused __attribute__((__unused__))
#define __packed __attribute__((packed))
#define __aligned(bytes) __attribute__((aligned(bytes)))
#define __force_inline inline
#define __isr
#define __scratch_x(group)
#define __scratch_y(group)
#define __uninitialized_ram(name) name
#define __in_flash(group)
#define __not_in_flash(group)
#define __not_in_flash_func(name) name
#define __no_inline_not_in_flash_func(name) name
#define __time_critical_func(name) name
#define __compiler_memory_barrier() __asm__ volatile("" ::: "memory")
#define hard_assert(condition) ((condition) ? (void)0 : panic("hard assert"))
#define bi_decl(...)
#define bi_decl_if_func_used(...)

uint get_core_num(void);
void tight_loop_contents(void);
void panic(const char *format, ...) __attribute__((noreturn));

__END_DECLS

#endif
