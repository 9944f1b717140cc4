/* Non-volatile storage, kept in memory. A handle is twice the number of its namespace, plus one if
 * it may write. */
#include "esp_internal.h"

#include <nvs.h>
#include <string.h>

enum { NAMESPACES = 0 /* the namespace whose values are the numbers of the others */ };

typedef struct entry {
    uint32_t space;
    char key[NVS_KEY_NAME_MAX_SIZE];
    const char *type;
    size_t size;
    struct entry *next;
    uint8_t value[];
} entry;

static entry *entries;
static bool initialised;

/* A NULL key matches every key. */
static entry **find(uint32_t space, const char *key)
{
    entry **place = &entries;
    while (*place && ((*place)->space != space || (key && strcmp((*place)->key, key) != 0)))
        place = &(*place)->next;
    return place;
}

static void erase(entry **place)
{
    entry *erased = *place;
    *place = erased->next;
    free(erased);
}

static esp_err_t store(uint32_t space, const char *key, const char *type, const void *value,
                       size_t size)
{
    if (strlen(key) >= NVS_KEY_NAME_MAX_SIZE)
        return ESP_ERR_NVS_KEY_TOO_LONG;
    entry **old = find(space, key);
    if (*old)
        erase(old);
    entry *added = vps_allocate(sizeof *added + size);
    *added = (entry){space, "", type, size, entries};
    memcpy(added->key, key, strlen(key));
    memcpy(added->value, value, size);
    entries = added;
    return ESP_OK;
}

esp_err_t nvs_flash_init(void)
{
    initialised = true;
    return ESP_OK;
}

esp_err_t nvs_flash_erase(void)
{
    while (entries)
        erase(&entries);
    initialised = false;
    return ESP_OK;
}

esp_err_t nvs_open(const char *space, nvs_open_mode_t mode, nvs_handle_t *handle)
{
    static uint32_t last_number;
    if (!initialised)
        return ESP_ERR_NVS_NOT_INITIALIZED;
    if (!*find(NAMESPACES, space) && mode == NVS_READONLY)
        return ESP_ERR_NVS_NOT_FOUND;
    if (!*find(NAMESPACES, space))
        store(NAMESPACES, space, "", &(uint32_t){++last_number}, sizeof last_number);
    const entry *found = *find(NAMESPACES, space);
    if (!found)
        return ESP_ERR_NVS_KEY_TOO_LONG;
    memcpy(handle, found->value, sizeof *handle);
    *handle = *handle * 2 + (mode == NVS_READWRITE);
    return ESP_OK;
}

static esp_err_t check_writable(nvs_handle_t handle)
{
    return handle < 2 ? ESP_ERR_NVS_INVALID_HANDLE : handle % 2 ? ESP_OK : ESP_ERR_NVS_READ_ONLY;
}

esp_err_t nvs_erase_key(nvs_handle_t handle, const char *key)
{
    if (check_writable(handle) != ESP_OK)
        return check_writable(handle);
    if (key && !*find(handle / 2, key))
        return ESP_ERR_NVS_NOT_FOUND;
    for (entry **place; *(place = find(handle / 2, key));)
        erase(place);
    return ESP_OK;
}

esp_err_t vps_nvs_set(nvs_handle_t handle, const char *key, const char *type, const void *value,
                      size_t size)
{
    esp_err_t result = check_writable(handle);
    return result == ESP_OK ? store(handle / 2, key, type, value, size) : result;
}

esp_err_t nvs_set_str(nvs_handle_t handle, const char *key, const char *text)
{
    return vps_nvs_set(handle, key, "str", text, strlen(text) + 1);
}

esp_err_t vps_nvs_get(nvs_handle_t handle, const char *key, const char *type, void *value,
                      size_t *size)
{
    if (handle < 2)
        return ESP_ERR_NVS_INVALID_HANDLE;
    const entry *found = *find(handle / 2, key);
    if (!found || strcmp(found->type, type) != 0)
        return ESP_ERR_NVS_NOT_FOUND;
    bool fits = found->size <= *size;
    *size = found->size;
    if (value && fits)
        memcpy(value, found->value, found->size);
    return fits || !value ? ESP_OK : ESP_ERR_NVS_INVALID_LENGTH;
}
