/* The calendar, in 24-hour form. It starts at the year 2000, and has no alarms. */
#ifndef VPS_STM32_RTC_H
#define VPS_STM32_RTC_H

#include "common.h"

__BEGIN_DECLS

typedef struct {
    uint32_t vps_backup[32];
} RTC_TypeDef;

extern RTC_TypeDef vps_rtc;
#define RTC (&vps_rtc)

typedef struct {
    RTC_TypeDef *Instance;
    struct RTC_InitTypeDef {
        uint32_t HourFormat, AsynchPrediv, SynchPrediv, OutPut, OutPutRemap, OutPutPolarity,
            OutPutType, OutPutPullUp, BinMode;
        VPS_MORE(RTC_InitTypeDef);
    } Init;
    VPS_MORE(RTC_HandleTypeDef);
} RTC_HandleTypeDef;

typedef struct {
    uint8_t Hours, Minutes, Seconds, TimeFormat;
    uint32_t SubSeconds, SecondFraction, DayLightSaving, StoreOperation;
} RTC_TimeTypeDef;

typedef struct {
    uint8_t WeekDay, Month, Date, Year;
} RTC_DateTypeDef;

typedef struct {
    RTC_TimeTypeDef AlarmTime;
    VPS_MORE(RTC_AlarmTypeDef);
} RTC_AlarmTypeDef;

enum { RTC_FORMAT_BIN, RTC_FORMAT_BCD, FORMAT_BIN = 0, FORMAT_BCD };
enum { RTC_WEEKDAY_MONDAY = 1, RTC_WEEKDAY_TUESDAY, RTC_WEEKDAY_WEDNESDAY, RTC_WEEKDAY_THURSDAY };
enum { RTC_WEEKDAY_FRIDAY = 5, RTC_WEEKDAY_SATURDAY, RTC_WEEKDAY_SUNDAY };
enum { RTC_MONTH_JANUARY = 1, RTC_MONTH_FEBRUARY, RTC_MONTH_MARCH, RTC_MONTH_APRIL, RTC_MONTH_MAY };
enum { RTC_MONTH_JUNE = 6, RTC_MONTH_JULY, RTC_MONTH_AUGUST, RTC_MONTH_SEPTEMBER };
enum { RTC_MONTH_OCTOBER = 0x10, RTC_MONTH_NOVEMBER, RTC_MONTH_DECEMBER };
enum { RTC_BKP_DR0, RTC_BKP_DR1, RTC_BKP_DR2, RTC_BKP_DR3, RTC_BKP_DR4, RTC_BKP_DR5, RTC_BKP_DR6 };
VPS_INERT(RTC_HOURFORMAT_24, RTC_HOURFORMAT12_AM, RTC_AUTO_1_SECOND, RTC_OUTPUTSOURCE_NONE,
          RTC_OUTPUTSOURCE_ALARM, RTC_OUTPUT_DISABLE, RTC_OUTPUT_REMAP_NONE,
          RTC_OUTPUT_POLARITY_HIGH, RTC_OUTPUT_TYPE_OPENDRAIN, RTC_OUTPUT_PULLUP_NONE,
          RTC_BINARY_NONE, RTC_DAYLIGHTSAVING_NONE, RTC_STOREOPERATION_RESET);

HAL_StatusTypeDef HAL_RTC_SetTime(RTC_HandleTypeDef *rtc, RTC_TimeTypeDef *value, uint32_t format);
HAL_StatusTypeDef HAL_RTC_GetTime(RTC_HandleTypeDef *rtc, RTC_TimeTypeDef *value, uint32_t format);
HAL_StatusTypeDef HAL_RTC_SetDate(RTC_HandleTypeDef *rtc, RTC_DateTypeDef *value, uint32_t format);
HAL_StatusTypeDef HAL_RTC_GetDate(RTC_HandleTypeDef *rtc, RTC_DateTypeDef *value, uint32_t format);
#define HAL_RTC_Init VPS_INERT_CALL
#define HAL_RTCEx_BKUPRead(rtc, index) (vps_rtc.vps_backup[(index) % 32])
#define HAL_RTCEx_BKUPWrite(rtc, index, value) (vps_rtc.vps_backup[(index) % 32] = (value))

__END_DECLS

#endif
