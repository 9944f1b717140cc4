#include "esp_internal.h"

#include <string.h>

enum { CONSOLE_BAUD = 115200, FIFO_SIZE = 128 };

/* Applies when no source of the program includes a header of ESP-IDF. */
VPS_WEAK vps_sdk_settings vps_sdk = {"esp32", 160, 3584, ESP_LOG_INFO};

typedef struct tag_level {
    esp_log_level_t level;
    struct tag_level *next;
    char tag[];
} tag_level;

static tag_level *levels;

static tag_level *find(const char *tag)
{
    tag_level *entry = levels;
    while (entry && strcmp(entry->tag, tag) != 0)
        entry = entry->next;
    return entry;
}

void esp_log_level_set(const char *tag, esp_log_level_t level)
{
    if (strcmp(tag, "*") == 0) {
        vps_sdk.log_level = level;
        for (tag_level *next; levels; levels = next) {
            next = levels->next;
            free(levels);
        }
        return;
    }
    tag_level *entry = find(tag);
    if (!entry) {
        entry = vps_allocate(sizeof *entry + strlen(tag) + 1);
        memcpy(entry->tag, tag, strlen(tag) + 1);
        entry->next = levels;
        levels = entry;
    }
    entry->level = level;
}

esp_log_level_t esp_log_level_get(const char *tag)
{
    const tag_level *entry = tag ? find(tag) : NULL;
    return entry ? entry->level : (esp_log_level_t)vps_sdk.log_level;
}

uint32_t esp_log_timestamp(void)
{
    return (uint32_t)(vps_poll() / VPS_MS);
}

void vps_console_write(double baud, const void *bytes, size_t count)
{
    vps_wait_until(vps_serial_write(baud, bytes, count) - (vps_time)(FIFO_SIZE * 1e10 / baud));
}

void vps_log(esp_log_level_t level, const char *tag, const char *format, ...)
{
    if (level > esp_log_level_get(tag))
        return;
    char *message, *line;
    va_list arguments;
    va_start(arguments, format);
    int length = vasprintf(&message, format, arguments);
    va_end(arguments);
    if (length < 0)
        return;
    length = asprintf(&line, "%c (%u) %s: %s\n", " EWIDV"[level], (unsigned)esp_log_timestamp(),
                      tag, message);
    free(message);
    if (length < 0)
        return;
    vps_console_write(CONSOLE_BAUD, line, (size_t)length);
    free(line);
}

void vps_log_bytes(const char *tag, const void *bytes, size_t count, esp_log_level_t level)
{
    enum { PER_LINE = 16 };
    char line[3 * PER_LINE + 1];
    for (size_t i = 0; i < count; i++) {
        snprintf(line + i % PER_LINE * 3, 4, "%02x ", ((const uint8_t *)bytes)[i]);
        if (i % PER_LINE == PER_LINE - 1 || i + 1 == count)
            vps_log(level, tag, "%s", line);
    }
}
