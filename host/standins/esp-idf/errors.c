/* Error codes, ESP_ERROR_CHECK, and the calls that a driver refuses. */
#include "esp_internal.h"

const char *esp_err_to_name(esp_err_t code)
{
#define NAME_CASE(name, value)                                                                     \
    case value: return #name;
    switch (code) {
        NAME_CASE(ESP_OK, 0)
        NAME_CASE(ESP_FAIL, -1)
        VPS_ESP_ERRORS(NAME_CASE)
    default: return "UNKNOWN ERROR";
    }
}

esp_err_t vps_check_error(esp_err_t code, bool aborts, const char *file, int line, const char *text)
{
    if (code != ESP_OK && aborts)
        vps_fault("%s:%d: ESP_ERROR_CHECK failed with %s, which restarts the board: %s", file, line,
                  esp_err_to_name(code), text);
    if (code != ESP_OK)
        ESP_LOGE("check", "%s:%d: %s gave %s", file, line, text, esp_err_to_name(code));
    return code;
}

esp_err_t vps_refuse(const char *id, esp_err_t code, const char *function, const char *format,
                     const char *fix)
{
    vps_finding(id, fix, format, function, esp_err_to_name(code));
    ESP_LOGE("driver", format, function, esp_err_to_name(code));
    return code;
}

int vps_result(int result, ...)
{
    return result;
}

void *vps_handle(int unused, ...)
{
    static max_align_t object;
    return &object;
}
