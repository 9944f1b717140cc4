/* What the ESP32's core adds to Arduino.h. It has the calls of both version 2 and version 3. */
#ifndef VPS_ESP32_HAL_H
#define VPS_ESP32_HAL_H

#include <driver/gpio.h>
#include <esp_attr.h>
#include <esp_err.h>
#include <esp_heap_caps.h>
#include <esp_idf_version.h>
#include <esp_log.h>
#include <esp_random.h>
#include <esp_sleep.h>
#include <esp_system.h>
#include <esp_timer.h>
#include <freertos/FreeRTOS.h>
#include <freertos/event_groups.h>
#include <freertos/queue.h>
#include <freertos/semphr.h>
#include <freertos/task.h>
#include <limits.h>
#include <sdkconfig.h>

#define VPS_HEAP_SIZE 327680
#include <Esp.h>

#define ESP_ARDUINO_VERSION_MAJOR 3
#define ESP_ARDUINO_VERSION_MINOR 1
#define ESP_ARDUINO_VERSION_PATCH 0
#define ESP_ARDUINO_VERSION_VAL(major, minor, patch) ((major) << 16 | (minor) << 8 | (patch))
#define ESP_ARDUINO_VERSION ESP_ARDUINO_VERSION_VAL(3, 1, 0)
#define ARDUINO_RUNNING_CORE (portNUM_PROCESSORS - 1)
#define CONFIG_ARDUINO_RUNNING_CORE ARDUINO_RUNNING_CORE
#define CONFIG_BT_ENABLED 1
#define CONFIG_BLUEDROID_ENABLED 1
#define CONFIG_BT_SPP_ENABLED 1
#define ARDUINO_ISR_ATTR
#define SET_LOOP_TASK_STACK_SIZE(size) extern int vps_loop_stack_size
#define NOP() _NOP()

#define INPUT 0x01
#define OUTPUT 0x03
#define PULLUP 0x04
#define INPUT_PULLUP 0x05
#define PULLDOWN 0x08
#define INPUT_PULLDOWN 0x09
#define OPEN_DRAIN 0x10
#define OUTPUT_OPEN_DRAIN 0x13
#define ANALOG 0xC0
#define DISABLED 0x00
#define RISING 0x01
#define FALLING 0x02
#define CHANGE 0x03
#define ONLOW 0x04
#define ONHIGH 0x05

/* The core's log is off unless CORE_DEBUG_LEVEL is set. */
#ifndef CORE_DEBUG_LEVEL
#define CORE_DEBUG_LEVEL 0
#endif
#define VPS_LOG(level, letter, format, ...)                                                        \
    ((void)(CORE_DEBUG_LEVEL >= (level) && printf("[" letter "] " format "\r\n", ##__VA_ARGS__)))
#define log_e(...) VPS_LOG(1, "E", __VA_ARGS__)
#define log_w(...) VPS_LOG(2, "W", __VA_ARGS__)
#define log_i(...) VPS_LOG(3, "I", __VA_ARGS__)
#define log_d(...) VPS_LOG(4, "D", __VA_ARGS__)
#define log_v(...) VPS_LOG(5, "V", __VA_ARGS__)
#define ps_malloc malloc
#define ps_calloc calloc
#define ps_realloc realloc

#ifndef VPS_BUILDING
__attribute__((weak)) int vps_loop_core = ARDUINO_RUNNING_CORE;
#endif

typedef enum { ADC_0db, ADC_2_5db, ADC_6db, ADC_11db } adc_attenuation_t;
typedef struct hw_timer_t hw_timer_t;
static const uint8_t T0 = 4, T1 = 0, T2 = 2, T3 = 15, T4 = 13, T5 = 12, T6 = 14, T7 = 27, T8 = 33,
                     T9 = 32, DAC1 = 25, DAC2 = 26, TX = 1, RX = 3;

#ifdef __cplusplus
extern "C++" {
void attachInterruptArg(uint8_t pin, void (*handler)(void *), void *argument, int mode);

hw_timer_t *timerBegin(uint32_t hertz);
hw_timer_t *timerBegin(uint8_t number, uint16_t divider, bool counts_up);
void timerAttachInterrupt(hw_timer_t *timer, void (*handler)(), bool edge = false);
void timerAlarmWrite(hw_timer_t *timer, uint64_t ticks, bool repeats);
void timerAlarmEnable(hw_timer_t *timer, bool enabled = true);
uint64_t timerRead(hw_timer_t *timer);
void timerWrite(hw_timer_t *timer, uint64_t ticks);
void timerStart(hw_timer_t *timer);
void timerStop(hw_timer_t *timer);
#define timerAlarm(timer, ticks, repeats, reload)                                                  \
    (timerAlarmWrite(timer, ticks, repeats), timerAlarmEnable(timer))
#define timerAlarmDisable(timer) timerAlarmEnable(timer, false)
#define timerDetachInterrupt(timer) timerAttachInterrupt(timer, nullptr)
#define timerRestart(timer) timerWrite(timer, 0)
#define timerEnd(timer) timerStop(timer)

VPS_IGNORED(ledcSetup, ledcAttach, ledcAttachChannel, ledcAttachPin, ledcDetach, ledcDetachPin,
            ledcChangeFrequency)
VPS_IGNORED(ledcWrite, ledcWriteTone, ledcWriteNote, dacWrite, dacDisable, neopixelWrite,
            rgbLedWrite)
VPS_IGNORED(analogSetAttenuation, analogSetPinAttenuation, analogSetWidth, analogSetClockDiv,
            adcAttachPin, analogWriteResolution, analogWriteFrequency)
VPS_IGNORED(disableCore0WDT, disableCore1WDT, disableLoopWDT, enableLoopWDT, feedLoopWDT, btStart,
            btStop)
VPS_IGNORED(setCpuFrequencyMhz, touchAttachInterrupt, touchSetCycles, touchSleepWakeUpEnable)
VPS_FAILING(psramFound, psramInit)
VPS_ANSWER(uint32_t, 240, getCpuFrequencyMhz)
VPS_ANSWER(uint32_t, 80000000, getApbFrequency)
VPS_ANSWER(uint32_t, 40, getXtalFrequencyMhz)
VPS_ANSWER(uint32_t, (analogRead(0), 1650), analogReadMilliVolts)
VPS_ANSWER(uint16_t, (analogRead(0), 70), touchRead) /* not touched */
VPS_ANSWER(int, 0, hallRead, ledcRead)
VPS_ANSWER(float, 40, temperatureRead)
}
#endif

#endif
