#include "controllers/command.h"

#include "base/text.h"

#include <stdio.h>

int vp_command_field_count(const vp_command *command)
{
    int count = 0;
    while (count < VP_MAX_FIELDS && command->fields[count].name)
        count++;
    return count;
}

const vp_field *vp_command_field_of(const vp_command *command, int reg)
{
    for (int i = 0; command && i < VP_MAX_FIELDS && command->fields[i].name; i++)
        if (command->fields[i].reg == reg)
            return &command->fields[i];
    return NULL;
}

static int shift_of(const vp_field *field)
{
    return __builtin_ctz(field->mask);
}

uint8_t vp_field_get(const vp_field *field, const uint8_t *bytes)
{
    return (bytes[field->byte] & field->mask) >> shift_of(field);
}

void vp_field_put(const vp_field *field, uint8_t *bytes, int value)
{
    bytes[field->byte] =
        (bytes[field->byte] & ~field->mask) | (value << shift_of(field) & field->mask);
}

int vp_field_largest(const vp_field *field)
{
    return field->mask >> shift_of(field);
}

bool vp_field_allows(const vp_field *field, int value)
{
    return value >= field->min && value <= (field->max ? field->max : vp_field_largest(field));
}

void vp_field_describe(const vp_field *field, int value, char *text, size_t size)
{
    vp_label label = vp_word_at(field->labels ? field->labels : "", value);
    if (label.text[0])
        vp_append(text, size, "%s", label.text);
    else
        vp_append(text, size, "%d", value + field->bias);
}

void vp_call_describe(const vp_call *call, char *text, size_t size)
{
    if (!call->command) {
        snprintf(text, size,
                 call->locked_out  ? "ignored: the chip is locked"
                 : call->cut_short ? "ignored: the next command came before its arguments"
                                   : "undefined command");
        return;
    }
    snprintf(text, size, "%s", call->command->name);
    for (int i = 0; i < vp_command_field_count(call->command); i++) {
        const vp_field *field = &call->command->fields[i];
        vp_append(text, size, "%s %s", i ? "," : ":", field->name);
        for (int n = 0; n == 0 || n < field->repeat; n++) {
            int value = vp_field_get(field, call->bytes + n);
            vp_append(text, size, " ");
            vp_field_describe(field, value, text, size);
            if (!vp_field_allows(field, value))
                vp_append(text, size, " (invalid)");
        }
    }
}

vp_area vp_call_area(const vp_call *call)
{
    uint8_t values[VP_MAX_FIELDS] = {0};
    for (int i = 0; i < vp_command_field_count(call->command); i++)
        values[i] = vp_field_get(&call->command->fields[i], call->bytes);
    return call->command->area(values);
}

const vp_field *vp_call_bad_field(const vp_call *call)
{
    for (int i = 0; call->command && i < vp_command_field_count(call->command); i++) {
        const vp_field *field = &call->command->fields[i];
        if (!vp_field_allows(field, vp_field_get(field, call->bytes)))
            return field;
    }
    return NULL;
}
