#include "checks/context.h"

#include <string.h>

#define MIDWAY (50 * VP_MS)

vp_location vp_location_at(const vp_context *context, size_t at)
{
    return (vp_location){vp_event_time_of(context->event, at), context->event->origin,
                         context->earlier_bytes + at, context->position + at};
}

const vp_setup *vp_right_init(const vp_context *context, bool turned)
{
    vp_right_inits *inits = context->right_inits;
    if (!inits->setup[turned]) {
        inits->setup[turned] = vp_reserve(sizeof(vp_setup));
        inits->exists[turned] = vp_panel_setup(context->panel, turned, inits->setup[turned]);
    }
    return inits->exists[turned] ? inits->setup[turned] : NULL;
}

const vp_setup *vp_nearest_init(const vp_context *context, const vp_chip *chip)
{
    const vp_setup *upright = vp_right_init(context, false);
    return upright && upright->chip.reg[VP_REG_COM_REMAP] != chip->reg[VP_REG_COM_REMAP]
               ? vp_right_init(context, true)
               : upright;
}

vp_label vp_setting_label(const vp_shown_state *shown, int reg)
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

vp_location vp_setting_location(const vp_context *context, const vp_shown_state *shown, int reg)
{
    return shown->setters[reg].sent.call.count ? shown->setters[reg].sent.location
                                               : context->first_traffic;
}

bool vp_stopped_midway(const vp_context *context)
{
    return context->cut_short && context->board->chip.now - context->last_traffic < MIDWAY;
}

void vp_context_locate(vp_context *context, int count, size_t end)
{
    if (count != context->locator.count)
        vp_locate_bytes(
            &context->locator,
            (vp_location){0, context->event->origin, context->earlier_bytes, context->position},
            context->event, count, end);
}

vp_rect vp_glass_addresses(const vp_context *context, const vp_chip *chip)
{
    const vp_ram_format *format = context->controller->format;
    /* Where columns run along the scan, scrolling moves them, so the init has to say. */
    bool has_moved =
        format->columns_on_com && (context->setters[VP_REG_START_LINE].changes_after_picture ||
                                   context->setters[VP_REG_OFFSET].changes_after_picture);
    const vp_setup *right = has_moved ? vp_nearest_init(context, chip) : NULL;
    if (right)
        return right->window;
    vp_view view;
    vp_view_of(context->panel, chip, &view);
    return (vp_rect){view.first_column * format->column_bytes,
                     format->columns_on_com ? view.first_address / format->line_pixels : 0,
                     vp_panel_line_bytes(context->panel), vp_panel_lines(context->panel)};
}

void vp_save_state(const vp_context *context, vp_shown_state *shown)
{
    vp_chip_copy(&shown->chip, &context->board->chip);
    memcpy(shown->setters, context->setters, sizeof shown->setters);
    shown->end_of_init = context->init_has_ended ? context->end_of_init
                                                 : (vp_location){.position = VP_END_OF_TRAFFIC};
}

void vp_copy_state(vp_shown_state *to, const vp_shown_state *from)
{
    vp_chip_copy(&to->chip, &from->chip);
    memcpy(to->setters, from->setters, sizeof to->setters);
    to->end_of_init = from->end_of_init;
}

/* Drivers switch off and clear as they exit, so the picture to judge is the one before that. */
static void keep_last_lit(vp_context *context)
{
    if (!context->board->chip.reg[VP_REG_ON] || !context->has_lit_pixels)
        return;
    if (!context->last_lit)
        context->last_lit = vp_reserve(sizeof(vp_shown_state));
    vp_save_state(context, context->last_lit);
}

static void end_init(vp_context *context, vp_location location)
{
    context->end_of_init = context->init_has_ended ? context->end_of_init : location;
    context->init_has_ended = true;
}

static void record_setters(vp_context *context, const vp_call *call)
{
    const vp_chip *chip = &context->board->chip;
    for (int i = 0; i < VP_MAX_FIELDS && call->command->fields[i].name; i++) {
        const vp_field *field = &call->command->fields[i];
        /* Some chips keep one four-way display mode where the others have switches. */
        bool is_display_mode = field->reg >= VP_REG_OWN &&
                               call->command->topic == VP_TOPIC_LAYOUT &&
                               !call->command->arg_count && call->command->run;
        int reg = is_display_mode ? VP_REG_ALL_ON : field->reg;
        if (!reg || reg >= VP_REG_OWN)
            continue;
        vp_setter *setter = &context->setters[reg];
        bool changes = chip->reg[field->reg] != vp_field_get(field, call->bytes);
        if (changes && reg == VP_REG_ON)
            keep_last_lit(context);
        if (changes && reg == VP_REG_ON && !chip->reg[reg])
            end_init(context, context->sent.location);
        if (changes || !setter->sent.call.count || (reg == VP_REG_ON && !chip->reg[reg]))
            setter->sent = context->sent;
        setter->changes_after_picture += changes && context->has_lit_pixels;
    }
}

static bool init_is_open(const vp_context *context)
{
    return context->init.count < VP_INIT_BYTES &&
           !(context->has_shown_pixels && context->init_has_frame);
}

static void count_data_in_init(vp_init_bytes *init, size_t count)
{
    if (init->count)
        init->data_after[init->count - 1] =
            (uint8_t)VP_MIN(init->data_after[init->count - 1] + count, UINT8_MAX);
}

/* Adds the bytes of a command that are not yet in the init. Data may interrupt a command. */
static void record_init(vp_context *context, const uint8_t *bytes, int count)
{
    vp_init_bytes *init = &context->init;
    for (int i = context->bytes_in_init; i < count && init->count < VP_INIT_BYTES; i++) {
        context->init_locations[init->count] = context->locator.of[VP_MIN(i, VP_LOCATED_BYTES - 1)];
        init->bytes[init->count++] = bytes[i];
    }
    context->bytes_in_init = count;
}

static void log_call(vp_proposals *log, const vp_sent_call *sent)
{
    log->calls = vp_grow(log->calls, &log->call_capacity, log->call_count + 1, sizeof *log->calls);
    log->calls[log->call_count++] = (struct vp_logged_call){sent->location.position, sent->call};
}

void vp_context_reset(vp_context *context)
{
    keep_last_lit(context);
    memset(context->setters, 0, sizeof context->setters);
    context->windows[0].call.count = context->windows[1].call.count = 0;
    context->init_has_ended = false;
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
    const vp_command *command = call->command;
    const vp_controller *owner;
    if (context->foreign_arguments) {
        context->foreign_arguments--;
    } else if (!command && !call->locked_out && !call->cut_short) {
        const vp_command *foreign = vp_foreign_command(context->controller, call->bytes[0], &owner);
        context->foreign_arguments = foreign ? foreign->arg_count : 0;
    }
    if (!context->has_commands && !context->has_data)
        context->first_traffic = context->sent.location;
    context->has_commands = true;
    context->last_traffic = context->board->chip.now;
    if (init_is_open(context)) {
        int count = context->controller->argument_dc == VP_DATA ? 1 : call->count;
        record_init(context, call->bytes, count);
        count_data_in_init(&context->init, (size_t)(call->count - count));
    }
    context->bytes_in_init = 0;
    if (!command)
        return;
    if (context->proposals && command->topic != VP_TOPIC_POINTER)
        log_call(context->proposals, &context->sent);
    if (vp_window_axis(command) >= 0)
        context->windows[vp_window_axis(command)] = context->sent;
    if (command->opens_ram)
        end_init(context, context->sent.location);
    context->has_shifted |= command->topic == VP_TOPIC_SHIFT;
    record_setters(context, call);
}

void vp_context_data(vp_context *context, const vp_span *span)
{
    bool is_lit = context->span_is_lit && !span->closed;
    if (!context->has_commands && !context->has_data)
        context->first_traffic = vp_here(context);
    if (!context->init_has_ended && !span->closed)
        end_init(context, context->burst.by_window || context->burst.by_pointer
                              ? context->burst.first_positioning
                              : vp_here(context));
    if (init_is_open(context)) {
        record_init(context, context->board->chip.pending, context->board->chip.pending_count);
        count_data_in_init(&context->init, span->count);
    }
    context->init_has_frame |=
        context->init.count &&
        context->init.data_after[context->init.count - 1] > 2 * VP_MAX_COMMAND;
    if (is_lit && !context->has_lit_pixels)
        context->first_lit_pixels = vp_here(context);
    if (is_lit && !context->has_unseen_pixels)
        context->unseen_pixels = vp_here(context);
    context->has_unseen_pixels |= is_lit;
    context->has_lit_pixels |= is_lit;
    context->has_data = true;
    context->last_traffic = context->last_data = context->board->chip.now;
}
