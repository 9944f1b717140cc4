#ifndef VPS_ESP_LOG_H
#define VPS_ESP_LOG_H

#include <esp_system.h>
#include <stdarg.h>

__BEGIN_DECLS

typedef enum {
    ESP_LOG_NONE,
    ESP_LOG_ERROR,
    ESP_LOG_WARN,
    ESP_LOG_INFO,
    ESP_LOG_DEBUG,
    ESP_LOG_VERBOSE
} esp_log_level_t;

#ifndef LOG_LOCAL_LEVEL
#define LOG_LOCAL_LEVEL CONFIG_LOG_MAXIMUM_LEVEL
#endif

void esp_log_level_set(const char *tag, esp_log_level_t level);
esp_log_level_t esp_log_level_get(const char *tag);
uint32_t esp_log_timestamp(void);
void vps_log(esp_log_level_t level, const char *tag, const char *format, ...);
void vps_log_bytes(const char *tag, const void *bytes, size_t count, esp_log_level_t level);

#define esp_log_write(level, tag, ...)                                                             \
    ((void)((level) <= esp_log_level_get(tag) && printf(__VA_ARGS__)))
#define ESP_LOG_LEVEL vps_log
#define ESP_LOG_LEVEL_LOCAL(level, ...)                                                            \
    do {                                                                                           \
        if ((int)(LOG_LOCAL_LEVEL) >= (int)(level))                                                \
            vps_log(level, __VA_ARGS__);                                                           \
    } while (0)
#define ESP_LOGE(...) ESP_LOG_LEVEL_LOCAL(ESP_LOG_ERROR, __VA_ARGS__)
#define ESP_LOGW(...) ESP_LOG_LEVEL_LOCAL(ESP_LOG_WARN, __VA_ARGS__)
#define ESP_LOGI(...) ESP_LOG_LEVEL_LOCAL(ESP_LOG_INFO, __VA_ARGS__)
#define ESP_LOGD(...) ESP_LOG_LEVEL_LOCAL(ESP_LOG_DEBUG, __VA_ARGS__)
#define ESP_LOGV(...) ESP_LOG_LEVEL_LOCAL(ESP_LOG_VERBOSE, __VA_ARGS__)
#define ESP_EARLY_LOGE ESP_LOGE
#define ESP_EARLY_LOGW ESP_LOGW
#define ESP_EARLY_LOGI ESP_LOGI
#define ESP_EARLY_LOGD ESP_LOGD
#define ESP_DRAM_LOGE ESP_LOGE
#define ESP_DRAM_LOGI ESP_LOGI
#define ESP_LOG_BUFFER_HEX_LEVEL vps_log_bytes
#define ESP_LOG_BUFFER_HEXDUMP vps_log_bytes
#define ESP_LOG_BUFFER_CHAR_LEVEL vps_log_bytes
#define ESP_LOG_BUFFER_HEX(...) vps_log_bytes(__VA_ARGS__, ESP_LOG_INFO)
#define ESP_LOG_BUFFER_CHAR ESP_LOG_BUFFER_HEX
#define esp_log_buffer_hex ESP_LOG_BUFFER_HEX

/* esp_check.h */
#define VPS_UNLESS(condition, action, tag, ...)                                                    \
    do {                                                                                           \
        if (!(condition)) {                                                                        \
            ESP_LOGE(tag, __VA_ARGS__);                                                            \
            action;                                                                                \
        }                                                                                          \
    } while (0)
#define ESP_RETURN_ON_FALSE(condition, code, ...) VPS_UNLESS(condition, return code, __VA_ARGS__)
#define ESP_RETURN_VOID_ON_FALSE(condition, ...) VPS_UNLESS(condition, return, __VA_ARGS__)
#define ESP_GOTO_ON_FALSE(condition, code, label, ...)                                             \
    VPS_UNLESS(condition, ret = code; goto label, __VA_ARGS__)
#define ESP_RETURN_VOID_ON_ERROR(call, ...) VPS_UNLESS((call) == ESP_OK, return, __VA_ARGS__)
#define ESP_RETURN_ON_ERROR(call, ...)                                                             \
    do {                                                                                           \
        esp_err_t vps_code = (call);                                                               \
        ESP_RETURN_ON_FALSE(vps_code == ESP_OK, vps_code, __VA_ARGS__);                            \
    } while (0)
#define ESP_GOTO_ON_ERROR(call, ...)                                                               \
    do {                                                                                           \
        esp_err_t vps_code = (call);                                                               \
        ESP_GOTO_ON_FALSE(vps_code == ESP_OK, vps_code, __VA_ARGS__);                              \
    } while (0)

__END_DECLS

#endif
