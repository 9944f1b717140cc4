#include "stm32_internal.h"

#include <time.h>

RTC_TypeDef vps_rtc;

static time_t at_power_on = 946684800; /* 1 January 2000 */

static struct tm calendar(void)
{
    struct tm present;
    return *gmtime_r(&(time_t){at_power_on + vps_poll() / VPS_SECOND}, &present);
}

static HAL_StatusTypeDef set(struct tm present)
{
    at_power_on = timegm(&present) - vps_now() / VPS_SECOND;
    return HAL_OK;
}

static int decode(uint8_t value, uint32_t format)
{
    return format == RTC_FORMAT_BCD ? (value >> 4) * 10 + (value & 15) : value;
}

static uint8_t encode(int value, uint32_t format)
{
    return (uint8_t)(format == RTC_FORMAT_BCD ? value / 10 << 4 | value % 10 : value);
}

HAL_StatusTypeDef HAL_RTC_SetTime(RTC_HandleTypeDef *rtc, RTC_TimeTypeDef *value, uint32_t format)
{
    struct tm present = calendar();
    present.tm_hour = decode(value->Hours, format);
    present.tm_min = decode(value->Minutes, format);
    present.tm_sec = decode(value->Seconds, format);
    return set(present);
}

HAL_StatusTypeDef HAL_RTC_GetTime(RTC_HandleTypeDef *rtc, RTC_TimeTypeDef *value, uint32_t format)
{
    struct tm present = calendar();
    *value = (RTC_TimeTypeDef){encode(present.tm_hour, format), encode(present.tm_min, format),
                               encode(present.tm_sec, format)};
    return HAL_OK;
}

/* The months' constants are BCD in either format. */
HAL_StatusTypeDef HAL_RTC_SetDate(RTC_HandleTypeDef *rtc, RTC_DateTypeDef *value, uint32_t format)
{
    struct tm present = calendar();
    present.tm_year = 100 + decode(value->Year, format);
    present.tm_mon = decode(value->Month, RTC_FORMAT_BCD) - 1;
    present.tm_mday = decode(value->Date, format);
    return set(present);
}

HAL_StatusTypeDef HAL_RTC_GetDate(RTC_HandleTypeDef *rtc, RTC_DateTypeDef *value, uint32_t format)
{
    struct tm present = calendar();
    *value = (RTC_DateTypeDef){present.tm_wday ? (uint8_t)present.tm_wday : RTC_WEEKDAY_SUNDAY,
                               encode(present.tm_mon + 1, format), encode(present.tm_mday, format),
                               encode(present.tm_year % 100, format)};
    return HAL_OK;
}
