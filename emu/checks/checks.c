/* Calls the rules, and leaves out the findings that only follow from garbled bytes. */
#include "checks/checks.h"

#include "checks/rule.h"

#include <stdlib.h>
#include <string.h>

extern const vp_rule vp_capture_rule, vp_power_rule, vp_rows_rule, vp_columns_rule, vp_window_rule,
    vp_i2c_buffer_rule, vp_placement_rule, vp_noise_rule, vp_length_rule, vp_greys_rule,
    vp_arguments_rule, vp_controller_rule, vp_bus_rule, vp_i2c_address_rule,
    vp_command_or_data_rule, vp_scroll_rule, vp_tearing_rule, vp_touch_rule;

/* A rule's `finish` sees the findings of the rules before it. */
static const vp_rule *const rules[] = {
    &vp_capture_rule,   &vp_power_rule,       &vp_rows_rule,
    &vp_columns_rule,   &vp_window_rule,      &vp_i2c_buffer_rule,
    &vp_placement_rule, &vp_noise_rule,       &vp_length_rule,
    &vp_greys_rule,     &vp_arguments_rule,   &vp_controller_rule,
    &vp_bus_rule,       &vp_i2c_address_rule, &vp_command_or_data_rule,
    &vp_scroll_rule,    &vp_tearing_rule,     &vp_touch_rule};

#define CALL_RULES(checks, hook, ...)                                                              \
    for (size_t i = 0; i < VP_COUNT(rules); i++)                                                   \
        if (rules[i]->hook)                                                                        \
    rules[i]->hook((checks)->states[i], __VA_ARGS__)

struct vp_checks {
    vp_context context;
    void *states[VP_COUNT(rules)];
};

vp_checks *vp_checks_new(const vp_panel *panel, const vp_board *board, bool after_init,
                         vp_findings *findings)
{
    vp_checks *checks = vp_alloc(sizeof *checks);
    checks->context.panel = panel;
    checks->context.controller = vp_panel_controller(panel);
    checks->context.findings = findings;
    checks->context.after_init = after_init;
    checks->context.burst.number = 1;
    for (size_t i = 0; i < VP_COUNT(rules); i++)
        checks->states[i] = rules[i]->size ? vp_alloc(rules[i]->size) : NULL;
    return checks;
}

void vp_checks_free(vp_checks *checks)
{
    if (!checks)
        return;
    for (size_t i = 0; i < VP_COUNT(rules); i++)
        free(checks->states[i]);
    free(checks->context.last_lit);
    free(checks);
}

static vp_context *context_at(vp_checks *checks, const vp_moment *moment)
{
    checks->context.board = moment->board;
    checks->context.event = moment->event;
    checks->context.at = moment->at;
    return &checks->context;
}

static void end_burst(vp_checks *checks, bool is_cut)
{
    vp_context *context = &checks->context;
    const vp_controller *controller = context->controller;
    vp_burst *burst = &context->burst;
    if (!burst->bytes)
        return;
    vp_burst_end(burst);
    vp_burst_case t = {context,
                       &context->board->chip,
                       burst,
                       context->stamps,
                       is_cut,
                       (size_t)burst->window.width * (size_t)burst->window.height,
                       .glass_lines =
                           (context->panel->com.count - 1) / vp_rows_per_line(controller) + 1,
                       .bytes_per_column = vp_ram_bytes_per_column(controller),
                       .line_name = vp_ram_line_name(controller)};
    t.line_bytes = (size_t)VP_MAX(
        context->panel->seg.count * t.bytes_per_column / vp_pixels_per_column(controller), 1);
    t.glass_bytes = t.line_bytes * (size_t)t.glass_lines;
    /* A capture that begins after the init may begin anywhere in a frame. */
    bool is_done = context->after_init && !burst->by_window && !burst->by_pointer;
    for (size_t i = 0; i < VP_COUNT(rules) && !is_done; i++)
        is_done = rules[i]->burst && rules[i]->burst(checks->states[i], &t);
    *burst = (vp_burst){.number = (uint16_t)(burst->number % UINT16_MAX + 1)};
}

static void on_before(void *checks, const vp_moment *moment)
{
    vp_context *context = context_at(checks, moment);
    const vp_event *event = moment->event;
    if (event->kind == VP_EVENT_WAIT)
        return;
    CALL_RULES((vp_checks *)checks, before, context);
    if (vp_event_is_transfer(event) && vp_board_target(moment->board, event) == VP_TO_DISPLAY)
        context->over_i2c = vp_event_is_i2c(event);
    if (vp_is_reset(event)) {
        end_burst(checks, true);
        vp_context_reset(context);
    }
}

static void on_control(void *checks, const vp_moment *moment)
{
    vp_context *context = context_at(checks, moment);
    CALL_RULES((vp_checks *)checks, control, context);
}

static void on_command(void *checks, const vp_moment *moment, const vp_call *call)
{
    vp_context *context = context_at(checks, moment);
    context->sent =
        (vp_sent_call){*call, {moment->board->command_time, moment->board->command_origin}};
    if (vp_ends_burst(&moment->board->chip, call)) {
        end_burst(checks, false);
        vp_burst_command(&context->burst, context->controller, &context->sent);
    }
    if (call->command && call->command->topic == VP_TOPIC_POWER)
        vp_context_look(context);
    CALL_RULES((vp_checks *)checks, command, context, call);
    vp_context_command(context, call);
}

static void on_data(void *checks, const vp_moment *moment, const vp_span *span)
{
    vp_context *context = context_at(checks, moment);
    const uint8_t *bytes = moment->event->bytes + moment->at;
    uint8_t lit = 0;
    for (size_t i = 0; i < span->count; i++)
        lit |= bytes[i];
    context->span_is_lit = lit;
    CALL_RULES((vp_checks *)checks, data, context, span);
    if (!span->refused)
        vp_burst_data(&context->burst, moment, span, lit, moment->event->time - context->last_data);
    vp_context_data(context, span);
}

static void on_after(void *checks, const vp_moment *moment, const vp_answer *answer)
{
    vp_context *context = context_at(checks, moment);
    if (answer->target == VP_TO_DISPLAY)
        vp_context_look(context);
    CALL_RULES((vp_checks *)checks, after, context, answer);
}

vp_watcher vp_checks_watcher(vp_checks *checks)
{
    return (vp_watcher){checks, on_before, on_control, on_command, on_data, on_after};
}

void vp_checks_frame(vp_checks *checks, const vp_board *board)
{
    checks->context.frames++;
}

static void drop_consequences(vp_findings *findings)
{
    if (vp_findings_get(findings, VP_EXTENDED_SET_NOT_SELECTED)) { /* it looks like pixels */
        vp_findings_drop(findings, VP_I2C_CONTROL_BYTE);
        vp_findings_drop(findings, VP_DC_LINE);
    }
    if (vp_findings_get(findings, VP_UNDERSAMPLED) || vp_findings_get(findings, VP_SPI_BIT_ORDER)) {
        vp_drop_groups(findings, ~(VP_GROUP_WIRES | VP_MISPLACES_ZEROS));
        vp_findings_drop(findings, VP_WRONG_I2C_ADDRESS);
    } else if (vp_has_error_in(findings, VP_GROUP_BYTE_KIND)) {
        vp_drop_groups(findings, VP_GROUP_CONTROLLER | VP_GROUP_ARGUMENTS | VP_GROUP_TRUNCATION |
                                     VP_GROUP_SCAN | VP_GROUP_PLACEMENT | VP_GROUP_VALUES);
    } else if (vp_has_error(findings, VP_WRONG_CONTROLLER)) {
        vp_drop_groups(findings, VP_GROUP_VALUES);
    }
}

void vp_checks_finish(vp_checks *checks, const vp_board *board, bool cut_short)
{
    vp_context *context = context_at(checks, &(vp_moment){board});
    context->cut_short = cut_short;
    end_burst(checks, vp_stopped_midway(context));
    vp_snapshot *shown = vp_alloc(sizeof *shown);
    if (context->last_lit && !board->chip.reg[VP_REG_ON])
        *shown = *context->last_lit;
    else
        vp_take_snapshot(context, shown);
    CALL_RULES(checks, finish, context, shown);
    drop_consequences(context->findings);
    vp_findings_sort(context->findings);
    free(shown);
}

void vp_checks_preview(const vp_checks *checks, const vp_board *board, vp_findings *findings)
{
    vp_checks *copy = vp_checks_new(checks->context.panel, board, false, findings);
    copy->context = checks->context;
    copy->context.findings = findings;
    *findings = *checks->context.findings;
    for (size_t i = 0; i < VP_COUNT(rules); i++)
        if (rules[i]->size)
            memcpy(copy->states[i], checks->states[i], rules[i]->size);
    vp_checks_finish(copy, board, true);
    copy->context.last_lit = NULL; /* it belongs to the original */
    vp_checks_free(copy);
}
