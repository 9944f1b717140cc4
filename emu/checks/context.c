#include "checks/context.h"

#include "checks/opcodes.h"

#include <string.h>

#define MIDWAY (50 * VP_MS)

vp_label vp_setting_label(const vp_snapshot *shown, int reg)
{
    vp_call sent = shown->setters[reg].sent.call,
            call = sent.count ? sent : vp_call_for(&shown->chip, reg);
    const vp_field *field = vp_command_field_of(call.command, reg);
    vp_label label =
        vp_label_of("%s%s", sent.count ? "" : "the reset value ", vp_call_label(call).text);
    if (field) {
        vp_append(label.text, sizeof label.text, " (%s ", field->name);
        vp_field_describe(field, shown->chip.reg[reg], label.text, sizeof label.text);
        vp_append(label.text, sizeof label.text, ")");
    }
    return label;
}

vp_location vp_setting_location(const vp_context *context, const vp_snapshot *shown, int reg)
{
    return shown->setters[reg].sent.call.count ? shown->setters[reg].sent.location
                                               : context->first_traffic;
}

bool vp_stopped_midway(const vp_context *context)
{
    return context->cut_short && context->board->chip.now - context->last_traffic < MIDWAY;
}

void vp_take_snapshot(const vp_context *context, vp_snapshot *shown)
{
    shown->chip = context->board->chip;
    memcpy(shown->setters, context->setters, sizeof shown->setters);
    memcpy(shown->stamps, context->stamps,
           (size_t)context->controller->columns * context->controller->lines * sizeof(vp_stamp));
}

/* Drivers switch off and clear as they exit, so the picture to judge is the one before that. */
static void keep_last_lit(vp_context *context, const vp_chip *chip)
{
    if (!chip->reg[VP_REG_ON] || !context->has_lit_pixels)
        return;
    if (!context->last_lit)
        context->last_lit = vp_alloc(sizeof(vp_snapshot));
    vp_take_snapshot(context, context->last_lit);
}

static void record_traffic(vp_context *context)
{
    if (!context->has_commands && !context->has_data)
        context->first_traffic = (vp_location){context->event->time, context->event->origin};
    context->last_traffic = context->board->chip.now;
}

static void record_setters(vp_context *context, const vp_call *call)
{
    const vp_chip *chip = &context->board->chip;
    for (int i = 0; call->command && i < VP_MAX_FIELDS && call->command->fields[i].name; i++) {
        const vp_field *field = &call->command->fields[i];
        /* Some chips keep one four-way display mode where the others have switches. */
        int reg = field->reg >= VP_REG_OWN && call->command->topic == VP_TOPIC_LAYOUT
                      ? VP_REG_ALL_ON
                      : field->reg;
        if (!reg || reg >= VP_REG_OWN)
            continue;
        vp_setter *setter = &context->setters[reg];
        bool changes = chip->reg[field->reg] != vp_field_get(field, call->bytes);
        if (changes && reg == VP_REG_ON)
            keep_last_lit(context, chip);
        if (changes || !setter->sent.call.count || (reg == VP_REG_ON && !chip->reg[reg]))
            setter->sent = context->sent;
        setter->changes_after_picture += changes && context->has_lit_pixels;
    }
}

static void stamp_cells(vp_context *context, const vp_chip *chip, const vp_span *span)
{
    vp_stamp stamp = {context->burst.number,
                      (uint8_t)(chip->reg[VP_REG_SEG_REMAP] | chip->reg[VP_REG_NIBBLE_REMAP] << 1)};
    int first = vp_span_cell(chip, span, 0), last = vp_span_cell(chip, span, span->count - 1);
    if (span->vertical)
        for (int cell = first; cell <= last; cell += context->controller->columns)
            context->stamps[cell] = stamp;
    else
        for (int cell = VP_MIN(first, last), end = VP_MAX(first, last); cell <= end; cell++)
            context->stamps[cell] = stamp;
}

void vp_context_reset(vp_context *context)
{
    keep_last_lit(context, &context->board->chip);
    memset(context->setters, 0, sizeof context->setters);
}

void vp_context_look(vp_context *context)
{
    const vp_chip *chip = &context->board->chip;
    if ((!context->has_unseen_pixels && context->was_lit) || vp_chip_darkness(chip) != VP_SHOWING)
        return;
    context->was_lit = true;
    if (context->has_unseen_pixels && !chip->reg[VP_REG_ALL_ON] && !chip->reg[VP_REG_ALL_OFF]) {
        context->has_unseen_pixels = false;
        context->has_shown_pixels = true;
    }
}

void vp_context_command(vp_context *context, const vp_call *call)
{
    const vp_controller *owner;
    const vp_command *foreign =
        call->command || call->locked_out
            ? NULL
            : vp_foreign_command(context->controller, call->bytes[0], &owner);
    if (context->foreign_arguments)
        context->foreign_arguments--;
    else if (foreign)
        context->foreign_arguments = foreign->arg_count;
    if (call->command && call->command->topic == VP_TOPIC_WINDOW)
        context->last_window = context->sent;
    context->has_shifted |= call->command && call->command->topic == VP_TOPIC_SHIFT;
    record_traffic(context);
    record_setters(context, call);
    context->has_commands = true;
}

void vp_context_data(vp_context *context, const vp_span *span)
{
    bool is_lit = context->span_is_lit;
    record_traffic(context);
    if (!span->lost && !span->refused)
        stamp_cells(context, &context->board->chip, span);
    if (is_lit && !context->has_lit_pixels)
        context->first_lit_pixels = vp_here(context);
    if (is_lit && !context->has_unseen_pixels)
        context->unseen_pixels = vp_here(context);
    context->has_unseen_pixels |= is_lit;
    context->has_lit_pixels |= is_lit;
    context->has_data = true;
    context->last_data = context->board->chip.now;
}
