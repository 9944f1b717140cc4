/* An opcode in the init that is one bit away from a command that the init lacks. */
#include "checks/opcodes.h"
#include "checks/rule.h"

#include <string.h>

enum { LEAST_EVIDENCE = 2, MOST_EVIDENCE = 6 };

typedef struct {
    const vp_context *context;
    const vp_init_bytes *init;
    int uses[UINT8_MAX + 1];     /* of each command, by its first opcode */
    int was_sent[UINT8_MAX + 1]; /* how often each opcode */
    bool starts_command[VP_INIT_BYTES];
    int oddness[VP_INIT_BYTES]; /* of the command that starts there */
} survey;

static vp_call call_at(const survey *s, int at, int set)
{
    return vp_parse_call(s->context->controller, set, s->init->bytes + at,
                         (size_t)(s->init->count - at));
}

static bool is_display_switch(const vp_command *command)
{
    return vp_command_field_of(command, VP_REG_ON);
}

static bool is_suspected(const survey *s, int at)
{
    const vp_findings *findings = s->context->findings;
    for (int i = 0; i < findings->count; i++)
        if (findings->items[i].location.position == s->context->init_locations[at].position &&
            !findings->items[i].is_hunch)
            return true;
    return false;
}

static void survey_init(survey *s)
{
    bool has_arguments = s->context->controller->argument_dc == VP_COMMAND;
    for (int at = 0, set = 0; at < s->init->count;) {
        vp_call call = call_at(s, at, set);
        const vp_field *selects = vp_command_field_of(call.command, VP_REG_COMMAND_SET);
        s->starts_command[at] = !set;
        s->was_sent[call.bytes[0]] += !set;
        if (call.command && !set)
            s->uses[is_display_switch(call.command) ? call.bytes[0] : call.command->first]++;
        set = selects && has_arguments ? vp_field_get(selects, call.bytes) : set;
        at += has_arguments ? call.count : 1;
    }
    for (int at = 0; at < s->init->count; at++) {
        const vp_command *command =
            vp_controller_command(s->context->controller, 0, s->init->bytes[at]);
        const vp_command *next =
            at + 1 < s->init->count
                ? vp_controller_command(s->context->controller, 0, s->init->bytes[at + 1])
                : NULL;
        bool stands_alone =
            at + 1 < s->init->count &&
            (!next || (next->topic != VP_TOPIC_POINTER && next->topic != VP_TOPIC_WINDOW) ||
             next == command);
        if (!command)
            s->oddness[at] = LEAST_EVIDENCE + 1;
        else if (command->topic == VP_TOPIC_POINTER)
            s->oddness[at] = stands_alone && !s->init->data_after[at] ? LEAST_EVIDENCE : 0;
        else if (command->topic == VP_TOPIC_CONTROL || command->topic == VP_TOPIC_SCROLL)
            s->oddness[at] =
                command->topic == VP_TOPIC_CONTROL || is_suspected(s, at) ? LEAST_EVIDENCE : 0;
        else if (command->topic != VP_TOPIC_WINDOW && !is_suspected(s, at))
            s->oddness[at] =
                s->uses[is_display_switch(command) ? s->init->bytes[at] : command->first] > 1
                    ? LEAST_EVIDENCE
                    : 0;
    }
}

static bool is_in_right_init(const vp_context *context, const vp_call *call)
{
    for (int turned = 0; turned < 2; turned++) {
        const vp_setup *right = vp_right_init(context, turned);
        vp_call there = right ? vp_call_from_registers(&right->chip, call->command) : (vp_call){0};
        const vp_field *on = vp_command_field_of(call->command, VP_REG_ON);
        if (on ? vp_field_get(on, call->bytes) : memcmp(there.bytes, call->bytes, call->count) == 0)
            return true;
    }
    return false;
}

static bool is_well_formed(const vp_chip *chip, const vp_call *call)
{
    for (int at = 1; call->command && at < call->count; at++)
        if (vp_stray_bits(chip->controller, call, at) && call->bytes[at] != UINT8_MAX)
            return false;
    return call->command && !vp_call_bad_field(call);
}

/* How much speaks for another opcode at this place. */
static int evidence_for(const survey *s, int at, uint8_t opcode, const vp_chip *chip,
                        vp_call *meant)
{
    const vp_controller *controller = s->context->controller;
    const vp_command *command = vp_controller_command(controller, 0, opcode);
    if (!command || command->topic == VP_TOPIC_POINTER ||
        s->was_sent[opcode] > (command->topic == VP_TOPIC_CONTROL))
        return 0;
    *meant = (vp_call){command, {opcode}, 1};
    if (controller->argument_dc == VP_DATA && command->arg_count)
        return s->init->data_after[at] == command->arg_count ? s->oddness[at] + 1 : 0;
    vp_call sent = call_at(s, at, 0);
    memcpy(meant->bytes + 1, s->init->bytes + at + 1,
           (size_t)VP_MIN(s->init->count - at - 1, command->arg_count));
    meant->count += command->arg_count;
    if (at + meant->count > s->init->count || !is_well_formed(chip, meant) ||
        (sent.count > 1 && sent.count != meant->count && is_well_formed(chip, &sent) &&
         !s->oddness[at]))
        return 0;
    bool is_needed = (command->topic != VP_TOPIC_ANALOG && vp_call_changes(chip, meant)) &&
                     is_in_right_init(s->context, meant);
    if (!command->arg_count)
        return is_needed ? s->oddness[at] + 1 : 0;
    int evidence = is_needed ? LEAST_EVIDENCE + 1 : 0;
    for (int i = 1; i < meant->count && s->oddness[at]; i++)
        if (s->starts_command[at + i] &&
            (is_suspected(s, at + i) || s->oddness[at + i] > LEAST_EVIDENCE))
            evidence += LEAST_EVIDENCE;
    return evidence ? VP_MIN(evidence + s->oddness[at], MOST_EVIDENCE) : 0;
}

static void on_finish(void *self, const vp_context *context, const vp_shown_state *shown)
{
    if (!vp_picture_is_suspect(context->findings))
        return;
    survey s = {context, &context->init};
    struct {
        int evidence, at;
        vp_call meant;
    } best[VP_FINDINGS_A_KIND + 1] = {0};
    survey_init(&s);
    for (int at = 0; at < s.init->count; at++)
        for (int bit = 0; s.starts_command[at] && bit < 8; bit++) {
            vp_call meant;
            int evidence =
                evidence_for(&s, at, (uint8_t)(s.init->bytes[at] ^ 1 << bit), &shown->chip, &meant);
            if (evidence < LEAST_EVIDENCE)
                continue;
            int place = VP_FINDINGS_A_KIND;
            for (; place && best[place - 1].evidence < evidence; place--)
                best[place] = best[place - 1];
            best[place].evidence = evidence;
            best[place].at = at;
            best[place].meant = meant;
        }
    for (int i = 0; i < VP_FINDINGS_A_KIND && best[i].evidence; i++) {
        /* The judge tries hunches in the order of their numbers. */
        uint8_t sent = s.init->bytes[best[i].at], opcode = best[i].meant.bytes[0];
        vp_location location = context->init_locations[best[i].at];
        vp_finding *f =
            vp_hunch(context, VP_MISTYPED_COMMAND,
                     (MOST_EVIDENCE - best[i].evidence) << 16 | sent << 8 | opcode, location);
        vp_set_message(f, "%02X differs in one bit from %02X (%s), which the init never sends",
                       sent, opcode, best[i].meant.command->name);
        vp_set_fix(f, "send %02X instead of %02X", opcode, sent);
        vp_propose(context, vp_command_edit(location, 1, (vp_call){.bytes = {opcode}, .count = 1}));
    }
}

const vp_rule vp_typos_rule = {.finish = on_finish};
