/* What the ESP8266's core adds to Arduino.h. */
#ifndef VPS_CORE_ESP8266_H
#define VPS_CORE_ESP8266_H

#define VPS_HEAP_SIZE 52000
#include <Esp.h>
#include <limits.h>

#define ARDUINO_ESP8266_MAJOR 3
#define ARDUINO_ESP8266_MINOR 1
#define ICACHE_RODATA_ATTR
#define INPUT_PULLDOWN_16 INPUT_PULLDOWN
#define WAKEUP_PULLUP INPUT_PULLUP
#define ONLOW LOW
#define ONHIGH HIGH
#define IPADDR4_INIT_BYTES(a, b, c, d) ((a) | (b) << 8 | (c) << 16 | (uint32_t)(d) << 24)
#define ADC_MODE(mode) extern int vps_adc_mode
#define RANDOM_REG32 ((uint32_t)random())
#define optimistic_yield(microseconds) yield()
#define ets_intr_lock() noInterrupts()
#define ets_intr_unlock() interrupts()
#define os_delay_us delayMicroseconds
#define os_printf printf
#define micros64 micros

typedef uint8_t uint8, u8;
typedef uint16_t uint16, u16;
typedef uint32_t uint32, u32;
typedef int8_t sint8, int8, s8;
typedef int16_t sint16, s16;
typedef int32_t sint32, int32, s32;

enum RFMode { WAKE_RF_DEFAULT, WAKE_RFCAL, WAKE_NO_RFCAL, WAKE_RF_DISABLED = 4 };

#ifdef __cplusplus
extern "C++" {
VPS_IGNORED(analogWriteFreq, analogWriteRange, analogWriteResolution, settimeofday_cb, setTZ,
            system_update_cpu_freq)
VPS_IGNORED(sntp_init, sntp_stop, sntp_setservername, sntp_set_timezone, wifi_set_sleep_type,
            wifi_station_set_hostname)
VPS_ANSWER(uint32_t, ESP.getFreeHeap(), system_get_free_heap_size)
VPS_ANSWER(int, 0, sntp_enabled, sntp_get_timezone, sntp_get_current_timestamp)
VPS_ANSWER(long, random(LONG_MAX), os_random)
}
#endif

#endif
