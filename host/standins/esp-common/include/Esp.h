/* What the ESP32 and ESP8266 cores both add to Arduino.h. */
#ifndef VPS_ESP_H
#define VPS_ESP_H

#include <Arduino.h>

#ifdef __cplusplus
extern "C++" {
#include <IPAddress.h>
#include <functional>

using std::isinf, std::isnan;

class EspClass
{
public:
    VPS_ANSWER(uint32_t, VPS_HEAP_SIZE, getHeapSize)
    VPS_ANSWER(uint32_t, VPS_HEAP_SIZE * 3 / 4, getFreeHeap, getMinFreeHeap, getMaxAllocHeap,
               getMaxFreeBlockSize)
    VPS_ANSWER(uint32_t, 0, getPsramSize, getFreePsram, getHeapFragmentation, getFlashChipMode)
    VPS_ANSWER(uint32_t, 4 << 20, getFlashChipSize, getFlashChipRealSize)
    VPS_ANSWER(uint32_t, 1 << 20, getSketchSize, getFreeSketchSpace)
    VPS_ANSWER(uint32_t, 40000000, getFlashChipSpeed)
    VPS_ANSWER(uint32_t, F_CPU / 1000000, getCpuFreqMHz)
    VPS_ANSWER(uint32_t, micros() * (F_CPU / 1000000), getCycleCount)
    VPS_ANSWER(uint32_t, 0x000001, getChipId, getFlashChipId, getChipRevision)
    VPS_ANSWER(uint8_t, 2, getChipCores)
    VPS_ANSWER(uint16_t, 3300, getVcc)
    VPS_ANSWER(uint64_t, 0x010000000002, getEfuseMac)
    VPS_ANSWER(const char *, "vpanel", getChipModel, getSdkVersion)
    VPS_ANSWER(String, "vpanel", getCoreVersion, getFullVersion, getSketchMD5)
    VPS_ANSWER(String, "Power On", getResetReason, getResetInfo)
    VPS_ANSWER(void, vps_halt("ESP.restart"), restart, reset)
    VPS_ANSWER(void, vps_halt("ESP.deepSleep"), deepSleep)
    VPS_ANSWER(void, yield(), wdtFeed)
    VPS_IGNORED(wdtEnable, wdtDisable, eraseConfig)
    VPS_FAILING(rtcUserMemoryRead, rtcUserMemoryWrite)
};

inline EspClass ESP;

VPS_IGNORED(configTime, configTzTime)

/* No time server answers. */
inline bool getLocalTime(struct tm *result, uint32_t milliseconds = 5000)
{
    time_t now = time(nullptr);
    gmtime_r(&now, result);
    if (result->tm_year <= 2016 - 1900)
        delay(milliseconds);
    return result->tm_year > 2016 - 1900;
}
}
#endif

#endif
