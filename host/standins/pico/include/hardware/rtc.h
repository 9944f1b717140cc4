#ifndef VPS_HARDWARE_RTC_H
#define VPS_HARDWARE_RTC_H

#include <pico.h>

__BEGIN_DECLS

bool rtc_set_datetime(const datetime_t *time);
bool rtc_get_datetime(datetime_t *time);
#define rtc_init() ((void)0)
#define rtc_running() true

__END_DECLS

#endif
