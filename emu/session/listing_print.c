/* The text and JSON forms of `vpanel decode`. */
#include "base/memory.h"
#include "session/listing.h"

#include <cJSON.h>
#include <stdlib.h>

enum { BYTES_SHOWN = 8 };

void vp_print_entry(void *file, const vp_entry *entry)
{
    size_t shown = entry->call || entry->count <= BYTES_SHOWN ? entry->count : BYTES_SHOWN - 1;
    vp_label bytes =
        vp_label_of("%s%s", vp_hex(entry->bytes, shown).text, shown < entry->count ? " .." : "");
    vp_label address = vp_label_of(entry->address < 0 ? "" : "@%02X", entry->address);
    fprintf(file, "%11.6f s  %-15s %-7s %-3s  %-23s  %s\n", (double)entry->time / VP_SECOND,
            entry->origin.unit == VP_AT_TIME ? "" : vp_origin_label(entry->origin).text,
            entry->kind, address.text, bytes.text, entry->text);
}

static void add_bytes(cJSON *object, const vp_entry *entry)
{
    char *hex = vp_alloc(3 * entry->count + 2);
    for (size_t i = 0; i < entry->count; i++)
        snprintf(hex + 3 * i, 4, " %02X", entry->bytes[i]);
    cJSON_AddStringToObject(object, "bytes", hex + 1);
    cJSON_AddNumberToObject(object, "count", (double)entry->count);
    free(hex);
}

void vp_print_entry_as_json(void *file, const vp_entry *entry)
{
    cJSON *object = cJSON_CreateObject();
    cJSON_AddNumberToObject(object, "time", (double)entry->time / VP_SECOND);
    cJSON_AddStringToObject(object, "where", vp_origin_label(entry->origin).text);
    cJSON_AddStringToObject(object, "kind", entry->kind);
    if (entry->address >= 0)
        cJSON_AddStringToObject(object, "address", vp_label_of("%02X", entry->address).text);
    add_bytes(object, entry);
    const vp_command *command = entry->call ? entry->call->command : NULL;
    if (command) {
        cJSON_AddStringToObject(object, "name", command->name);
        cJSON *fields = cJSON_AddObjectToObject(object, "fields");
        for (const vp_field *field = command->fields;
             field < command->fields + vp_command_field_count(command); field++)
            if (!field->repeat)
                cJSON_AddNumberToObject(fields, field->name,
                                        vp_field_get(field, entry->call->bytes) + field->bias);
    }
    cJSON_AddStringToObject(object, "text", entry->text);
    char *line = cJSON_PrintUnformatted(object);
    fprintf(file, "%s\n", line ? line : "");
    free(line);
    cJSON_Delete(object);
}
