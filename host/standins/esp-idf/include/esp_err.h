/* Error codes, and what nearly every header of ESP-IDF brings along. */
#ifndef VPS_ESP_ERR_H
#define VPS_ESP_ERR_H

#include <assert.h>
#include <inttypes.h>
#include <sdkconfig.h>
#include <standin/esp_attributes.h>
#include <standin/newlib.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/cdefs.h>
#include <sys/types.h>

__BEGIN_DECLS

#ifndef ESP_IDF_VERSION_MAJOR
#define ESP_IDF_VERSION_MAJOR 5
#define ESP_IDF_VERSION_MINOR 3
#endif
#define ESP_IDF_VERSION_PATCH 0
#define ESP_IDF_VERSION_VAL(major, minor, patch) ((major) << 16 | (minor) << 8 | (patch))
#define ESP_IDF_VERSION ESP_IDF_VERSION_VAL(ESP_IDF_VERSION_MAJOR, ESP_IDF_VERSION_MINOR, 0)

typedef int esp_err_t;

#define ESP_OK 0
#define ESP_FAIL (-1)
/* clang-format off */
#define VPS_ESP_ERRORS(X) \
    X(ESP_ERR_NO_MEM, 0x101) X(ESP_ERR_INVALID_ARG, 0x102) \
    X(ESP_ERR_INVALID_STATE, 0x103) X(ESP_ERR_INVALID_SIZE, 0x104) \
    X(ESP_ERR_NOT_FOUND, 0x105) X(ESP_ERR_NOT_SUPPORTED, 0x106) \
    X(ESP_ERR_TIMEOUT, 0x107) X(ESP_ERR_INVALID_RESPONSE, 0x108) \
    X(ESP_ERR_INVALID_CRC, 0x109) X(ESP_ERR_INVALID_VERSION, 0x10A) \
    X(ESP_ERR_INVALID_MAC, 0x10B) X(ESP_ERR_NOT_FINISHED, 0x10C) \
    X(ESP_ERR_NOT_ALLOWED, 0x10D) X(ESP_ERR_NVS_NOT_INITIALIZED, 0x1101) \
    X(ESP_ERR_NVS_NOT_FOUND, 0x1102) X(ESP_ERR_NVS_READ_ONLY, 0x1104) \
    X(ESP_ERR_NVS_INVALID_HANDLE, 0x1107) X(ESP_ERR_NVS_KEY_TOO_LONG, 0x1109) \
    X(ESP_ERR_NVS_INVALID_LENGTH, 0x110C) X(ESP_ERR_NVS_NO_FREE_PAGES, 0x110D) \
    X(ESP_ERR_NVS_NEW_VERSION_FOUND, 0x1110) X(ESP_ERR_WIFI_NOT_INIT, 0x3001) \
    X(ESP_ERR_WIFI_NOT_STARTED, 0x3002) X(ESP_ERR_WIFI_CONN, 0x3007) \
    X(ESP_ERR_WIFI_NOT_CONNECT, 0x300F) X(ESP_ERR_HTTP_CONNECT, 0x7002) \
    X(ESP_ERR_HTTP_EAGAIN, 0x7007)
/* clang-format on */
#define VPS_ENUMERATOR(name, value) name = (value),
enum { VPS_ESP_ERRORS(VPS_ENUMERATOR) };

const char *esp_err_to_name(esp_err_t code);
esp_err_t vps_check_error(esp_err_t code, bool aborts, const char *file, int line,
                          const char *text);
#define ESP_ERROR_CHECK(call) ((void)vps_check_error(call, true, __FILE__, __LINE__, #call))
#define ESP_ERROR_CHECK_WITHOUT_ABORT(call) vps_check_error(call, false, __FILE__, __LINE__, #call)

/* For calls that have no effect here. Their arguments are still evaluated. */
int vps_result(int result, ...);
void *vps_handle(int unused, ...);

#define VPS_INERT_CALL() vps_result(ESP_OK)

/* Names that `vpanel cc` has found missing, and that may do nothing. */
#if __has_include(<vpanel_inert.h>)
#include <vpanel_inert.h>
#endif

/* The library is built before the project is known, so it reads its settings from here. */
typedef struct {
    const char *target;
    unsigned megahertz, main_stack_size, log_level;
    bool is_recent; /* sdkconfig was made by version 5.2 or later */
} vps_sdk_settings;

extern vps_sdk_settings vps_sdk;

#ifdef CONFIG_IDF_INIT_VERSION
#define VPS_IS_RECENT true
#else
#define VPS_IS_RECENT false
#endif
#ifndef VPS_BUILDING
__attribute__((weak)) vps_sdk_settings vps_sdk = {
    CONFIG_IDF_TARGET, CONFIG_ESP_DEFAULT_CPU_FREQ_MHZ, CONFIG_ESP_MAIN_TASK_STACK_SIZE,
    CONFIG_LOG_DEFAULT_LEVEL, VPS_IS_RECENT};
#endif

__END_DECLS

#endif
