/* avr-libc's sleep, power and watchdog calls. Sleeping lasts a millisecond, until the next tick. */
#ifndef VPS_AVR_SYSTEM_H
#define VPS_AVR_SYSTEM_H

#include <Arduino.h>

enum {
    SLEEP_MODE_IDLE,
    SLEEP_MODE_ADC,
    SLEEP_MODE_PWR_DOWN,
    SLEEP_MODE_PWR_SAVE,
    SLEEP_MODE_STANDBY
};
enum {
    WDTO_15MS,
    WDTO_30MS,
    WDTO_60MS,
    WDTO_120MS,
    WDTO_250MS,
    WDTO_500MS,
    WDTO_1S,
    WDTO_2S,
    WDTO_4S,
    WDTO_8S
};

#define sleep_cpu() delay(1)
#define sleep_mode() delay(1)
#ifdef __cplusplus
VPS_IGNORED(set_sleep_mode, sleep_enable, sleep_disable, sleep_bod_disable)
VPS_IGNORED(wdt_enable, wdt_disable, wdt_reset)
VPS_IGNORED(power_adc_enable, power_adc_disable, power_all_enable, power_all_disable)
#endif

#endif
