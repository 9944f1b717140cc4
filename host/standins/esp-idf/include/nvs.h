/* Non-volatile storage. It is empty at the start of each run. */
#ifndef VPS_NVS_H
#define VPS_NVS_H

#include <esp_err.h>

__BEGIN_DECLS

typedef uint32_t nvs_handle_t, nvs_handle;
typedef enum { NVS_READONLY, NVS_READWRITE } nvs_open_mode_t, nvs_open_mode;
#define NVS_KEY_NAME_MAX_SIZE 16
#define NVS_DEFAULT_PART_NAME "nvs"

esp_err_t nvs_flash_init(void);
esp_err_t nvs_flash_erase(void);
#define nvs_flash_deinit() vps_result(ESP_OK)
esp_err_t nvs_open(const char *space, nvs_open_mode_t mode, nvs_handle_t *handle);
#define nvs_commit(handle) vps_result(ESP_OK, handle)
#define nvs_close(handle) ((void)(handle))
esp_err_t nvs_erase_key(nvs_handle_t handle, const char *key);
#define nvs_erase_all(handle) nvs_erase_key(handle, NULL)

/* A value is found only under the `type` that it was stored with. */
esp_err_t vps_nvs_set(nvs_handle_t handle, const char *key, const char *type, const void *value,
                      size_t size);
esp_err_t vps_nvs_get(nvs_handle_t handle, const char *key, const char *type, void *value,
                      size_t *size);
#define nvs_set_blob(handle, key, ...) vps_nvs_set(handle, key, "blob", __VA_ARGS__)
#define nvs_get_blob(handle, key, ...) vps_nvs_get(handle, key, "blob", __VA_ARGS__)
#define nvs_get_str(handle, key, ...) vps_nvs_get(handle, key, "str", __VA_ARGS__)
esp_err_t nvs_set_str(nvs_handle_t handle, const char *key, const char *text);

#define VPS_NVS_NUMBER(setter, getter, type)                                                       \
    static inline esp_err_t setter(nvs_handle_t handle, const char *key, type value)               \
    {                                                                                              \
        return vps_nvs_set(handle, key, #type, &value, sizeof value);                              \
    }                                                                                              \
    static inline esp_err_t getter(nvs_handle_t handle, const char *key, type *value)              \
    {                                                                                              \
        size_t size = sizeof *value;                                                               \
        return vps_nvs_get(handle, key, #type, value, &size);                                      \
    }

VPS_NVS_NUMBER(nvs_set_i8, nvs_get_i8, int8_t)
VPS_NVS_NUMBER(nvs_set_u8, nvs_get_u8, uint8_t)
VPS_NVS_NUMBER(nvs_set_i16, nvs_get_i16, int16_t)
VPS_NVS_NUMBER(nvs_set_u16, nvs_get_u16, uint16_t)
VPS_NVS_NUMBER(nvs_set_i32, nvs_get_i32, int32_t)
VPS_NVS_NUMBER(nvs_set_u32, nvs_get_u32, uint32_t)
VPS_NVS_NUMBER(nvs_set_i64, nvs_get_i64, int64_t)
VPS_NVS_NUMBER(nvs_set_u64, nvs_get_u64, uint64_t)

__END_DECLS

#endif
