#include "checks/runner.h"

#include "checks/opcodes.h"
#include "checks/rule.h"

#include <stdlib.h>
#include <string.h>

extern const vp_rule vp_capture_rule, vp_bus_rule, vp_i2c_address_rule, vp_command_or_data_rule,
    vp_controller_rule, vp_command_set_rule, vp_arguments_rule, vp_values_rule, vp_power_rule,
    vp_rows_rule, vp_window_rule, vp_i2c_buffer_rule, vp_placement_rule, vp_window_size_rule,
    vp_length_rule, vp_columns_rule, vp_noise_rule, vp_greys_rule, vp_scroll_rule, vp_tearing_rule,
    vp_touch_rule, vp_typos_rule;

/* Only the first rule that explains a burst reports it, and `finish` sees earlier suspicions. */
static const vp_rule *const rules[] = {
    &vp_capture_rule,    &vp_bus_rule,         &vp_i2c_address_rule, &vp_command_or_data_rule,
    &vp_controller_rule, &vp_command_set_rule, &vp_arguments_rule,   &vp_values_rule,
    &vp_power_rule,      &vp_rows_rule,        &vp_window_rule,      &vp_i2c_buffer_rule,
    &vp_placement_rule,  &vp_window_size_rule, &vp_length_rule,      &vp_columns_rule,
    &vp_noise_rule,      &vp_greys_rule,       &vp_scroll_rule,      &vp_tearing_rule,
    &vp_touch_rule,      &vp_typos_rule};

#define CALL_RULES(runner, hook, ...)                                                              \
    for (const uint8_t *i = (runner)->with.hook; *i < VP_COUNT(rules); i++)                        \
    rules[*i]->hook((runner)->states[*i], __VA_ARGS__)

typedef uint8_t rule_list[VP_COUNT(rules) + 1]; /* indexes; one past the rules ends it */

struct vp_runner {
    vp_context context;
    vp_right_inits right_inits;
    size_t last_count; /* of the last event's bytes */
    vp_rect glass;
    bool glass_is_known; /* no command has changed the layout since it was worked out */
    void *states[VP_COUNT(rules)];
    struct {
        rule_list before, control, command, data, after, finish;
    } with;
};

#define LIST_RULES_WITH(runner, hook)                                                              \
    for (size_t i = 0, count = 0; i <= VP_COUNT(rules); i++)                                       \
        if (i == VP_COUNT(rules) || rules[i]->hook)                                                \
    (runner)->with.hook[count++] = (uint8_t)i

vp_runner *vp_runner_new(const vp_panel *panel, bool after_init, vp_findings *findings)
{
    vp_runner *runner = vp_alloc(sizeof *runner);
    runner->context.panel = panel;
    runner->context.controller = vp_panel_controller(panel);
    runner->context.right_inits = &runner->right_inits;
    runner->context.findings = findings;
    runner->context.after_init = after_init;
    for (size_t i = 0; i < VP_COUNT(rules); i++)
        runner->states[i] = rules[i]->size ? vp_alloc(rules[i]->size) : NULL;
    LIST_RULES_WITH(runner, before);
    LIST_RULES_WITH(runner, control);
    LIST_RULES_WITH(runner, command);
    LIST_RULES_WITH(runner, data);
    LIST_RULES_WITH(runner, after);
    LIST_RULES_WITH(runner, finish);
    return runner;
}

vp_runner *vp_runner_copy(const vp_runner *runner, vp_findings *findings, vp_proposals *proposals)
{
    vp_runner *copy = memcpy(vp_reserve(sizeof *copy), runner, sizeof *copy);
    copy->right_inits = (vp_right_inits){0};
    copy->context.findings = findings;
    copy->context.proposals = proposals;
    for (size_t i = 0; i < VP_COUNT(rules); i++)
        if (rules[i]->size)
            copy->states[i] = memcpy(vp_reserve(rules[i]->size), runner->states[i], rules[i]->size);
    if (runner->context.last_lit) {
        copy->context.last_lit = vp_reserve(sizeof(vp_shown_state));
        vp_copy_state(copy->context.last_lit, runner->context.last_lit);
    }
    return copy;
}

void vp_runner_free(vp_runner *runner)
{
    if (!runner)
        return;
    for (size_t i = 0; i < VP_COUNT(rules); i++)
        free(runner->states[i]);
    free(runner->right_inits.setup[0]);
    free(runner->right_inits.setup[1]);
    free(runner->context.last_lit);
    free(runner);
}

static vp_context *context_at(vp_runner *runner, const vp_moment *moment)
{
    runner->context.board = moment->board;
    runner->context.event = moment->event;
    runner->context.at = moment->at;
    return &runner->context;
}

static void end_burst(vp_runner *runner, bool is_cut)
{
    vp_context *context = &runner->context;
    const vp_chip *chip = &context->board->chip;
    vp_burst *burst = &context->burst;
    if (!burst->bytes)
        return;
    vp_burst_end(burst);
    if (!runner->glass_is_known)
        runner->glass = vp_glass_addresses(context, chip);
    runner->glass_is_known = true;
    vp_rect glass = runner->glass;
    vp_burst_case t = {context,
                       chip,
                       burst,
                       is_cut,
                       (size_t)burst->window.width * (size_t)burst->window.height,
                       glass,
                       (size_t)glass.width,
                       (size_t)glass.width * (size_t)glass.height,
                       vp_ram_bytes_per_column(context->controller),
                       vp_ram_line_name(context->controller)};
    /* A capture that begins after the init may begin anywhere in a frame. */
    bool is_done = context->after_init && !burst->by_window && !burst->by_pointer;
    for (size_t i = 0; i < VP_COUNT(rules) && !is_done; i++)
        is_done = rules[i]->burst && rules[i]->burst(runner->states[i], &t);
    *burst = (vp_burst){.number = burst->number + 1};
}

static void on_before(void *self, const vp_moment *moment)
{
    vp_runner *runner = self;
    vp_context *context = context_at(runner, moment);
    const vp_event *event = moment->event;
    if (event->kind == VP_EVENT_WAIT)
        return;
    if (vp_event_is_transfer(event)) {
        context->earlier_bytes = event->continues ? context->earlier_bytes + runner->last_count : 0;
        runner->last_count = event->count;
    }
    context->over_i2c |= vp_event_is_i2c(event) && vp_board_may_own(moment->board, event->address);
    CALL_RULES(runner, before, context);
    if (vp_is_reset(event)) {
        end_burst(runner, true);
        vp_context_reset(context);
        runner->glass_is_known = false;
    }
}

static void on_control(void *self, const vp_moment *moment)
{
    vp_runner *runner = self;
    vp_context *context = context_at(runner, moment);
    vp_context_locate(context, moment->board->chip.pending_count, moment->at);
    CALL_RULES(runner, control, context);
}

static bool changes_layout(const vp_chip *chip, const vp_call *call)
{
    return call->command &&
           (call->command->topic == VP_TOPIC_CONTROL
                ? !call->command->opens_ram
                : call->command->topic == VP_TOPIC_LAYOUT && vp_call_changes(chip, call));
}

static void on_command(void *self, const vp_moment *moment, const vp_call *call)
{
    vp_runner *runner = self;
    vp_context *context = context_at(runner, moment);
    context->sent.call = *call;
    vp_context_locate(context, call->count, moment->at + !call->cut_short);
    memcpy(context->sent.of, context->locator.of,
           VP_MIN(call->count, VP_LOCATED_BYTES) * sizeof(vp_location));
    context->locator.count = 0;
    bool ends_burst = vp_ends_burst(&moment->board->chip, call);
    if (ends_burst)
        end_burst(runner, vp_command_field_of(call->command, VP_REG_MUX));
    if (call->command && call->command->topic == VP_TOPIC_POWER)
        vp_context_look(context);
    CALL_RULES(runner, command, context, call);
    if (ends_burst)
        vp_burst_command(&context->burst, context->controller, &context->sent);
    runner->glass_is_known &= !changes_layout(&moment->board->chip, call);
    vp_context_command(context, call);
}

static void on_data(void *self, const vp_moment *moment, const vp_span *span)
{
    vp_runner *runner = self;
    vp_context *context = context_at(runner, moment);
    const uint8_t *bytes = moment->event->bytes + moment->at;
    uint8_t lit = 0;
    for (size_t i = 0; i < span->count; i++)
        lit |= bytes[i];
    context->span_is_lit = lit;
    CALL_RULES(runner, data, context, span);
    if (!context->burst.bytes)
        context->burst.location = vp_here(context);
    if (!span->refused)
        vp_burst_data(&context->burst, moment, span, lit, moment->event->time - context->last_data);
    vp_context_data(context, span);
}

static void on_after(void *self, const vp_moment *moment, const vp_answer *answer)
{
    vp_runner *runner = self;
    vp_context *context = context_at(runner, moment);
    vp_context_locate(context, moment->board->chip.pending_count, moment->at);
    if (answer->target == VP_TO_DISPLAY)
        vp_context_look(context);
    CALL_RULES(runner, after, context, answer);
    context->position += vp_positions_of(moment->event);
}

vp_watcher vp_runner_watcher(vp_runner *runner)
{
    return (vp_watcher){runner, on_before, on_control, on_command, on_data, on_after};
}

void vp_runner_set_proposals(vp_runner *runner, vp_proposals *proposals)
{
    runner->context.proposals = proposals;
}

void vp_runner_count_frame(vp_runner *runner)
{
    runner->context.frames++;
}

void vp_runner_finish(vp_runner *runner, const vp_board *board, bool cut_short, vp_glass *glass)
{
    vp_context *context = context_at(runner, &(vp_moment){board});
    context->cut_short = cut_short;
    end_burst(runner, vp_stopped_midway(context));
    vp_shown_state *shown = vp_reserve(sizeof *shown);
    if (context->last_lit && !board->chip.reg[VP_REG_ON])
        vp_copy_state(shown, context->last_lit);
    else
        vp_save_state(context, shown);
    CALL_RULES(runner, finish, context, shown);
    if (glass) {
        /* Pixels that were never shown leave the glass as it is at the end, not as it was. */
        const vp_chip *chip = context->has_unseen_pixels ? &board->chip : &shown->chip;
        vp_panel_picture(context->panel, chip, &glass->picture);
        vp_chip_tones(chip, glass->tones);
        glass->ends_switched_on = board->chip.reg[VP_REG_ON];
        glass->should_show_pixels = context->has_lit_pixels || vp_chip_darkness(chip) != VP_SHOWING;
    }
    free(shown);
}
