#include "checks/rule.h"

#include <string.h>

vp_finding *vp_hunch(const vp_context *context, vp_finding_kind kind, int number,
                     vp_location location)
{
    vp_findings *findings = context->findings;
    vp_finding *finding = vp_suspect(context, kind, number, VP_NOTE, location);
    if (finding) {
        findings->latest->is_hunch = true;
    } else if (findings->latest &&
               (!findings->latest->is_hunch || findings->latest->key.number != number)) {
        findings->latest->finding.count--; /* a hunch adds nothing to another suspicion */
        findings->latest = NULL;
    }
    return finding;
}

vp_finding *vp_suspect_burst(const vp_burst_case *t, vp_finding_kind kind, int number,
                             vp_location location)
{
    return vp_suspect(t->context, kind, number, t->burst->has_lit_pixels ? VP_WARNING : VP_NOTE,
                      location);
}

void vp_propose(const vp_context *context, vp_edit edit)
{
    vp_finding_entry *entry = context->findings->latest;
    vp_proposals *list = context->proposals;
    if (entry)
        entry->has_edit = true;
    if (!entry || !list)
        return;
    list->items = vp_grow(list->items, &list->capacity, list->count + 1, sizeof *list->items);
    list->items[list->count++] = (struct vp_proposal){entry->key, edit};
}

void vp_propose_call(const vp_context *context, const vp_sent_call *sent, vp_call call)
{
    vp_finding_entry *entry = context->findings->latest;
    int same = 0;
    while (same < VP_MIN(sent->call.count, VP_LOCATED_BYTES) - 1 && same < call.count &&
           call.bytes[same] == sent->call.bytes[same])
        same++;
    if (entry && entry->location.position == sent->location.position)
        entry->fault = sent->of[same];
    vp_propose(context, vp_command_edit(sent->location, sent->call.count, call));
}

void vp_propose_setting(const vp_context *context, const vp_shown_state *shown, int reg,
                        vp_call call)
{
    const vp_sent_call *sent = &shown->setters[reg].sent;
    const vp_proposals *log = context->proposals;
    if (!call.count)
        return;
    if (!sent->call.count) {
        vp_propose(context, vp_command_edit(shown->end_of_init, 0, call));
        return;
    }
    vp_propose_call(context, sent, call);
    for (size_t i = 0; log && i < log->call_count; i++)
        if (log->calls[i].position > sent->location.position &&
            log->calls[i].call.command == sent->call.command &&
            memcmp(log->calls[i].call.bytes, sent->call.bytes, sent->call.count) == 0)
            vp_propose(context, vp_command_edit((vp_location){.position = log->calls[i].position},
                                                sent->call.count, call));
}

void vp_propose_in_burst(const vp_burst_case *t, size_t skip, vp_call call)
{
    vp_edit edit = vp_command_edit(t->burst->location, 0, call);
    edit.skip = skip;
    if (call.count)
        vp_propose(t->context, edit);
}

vp_call vp_window_call(const vp_chip *chip, int axis, vp_rect window)
{
    int bytes = vp_ram_bytes_per_column(chip->controller);
    vp_call call = vp_call_for(chip, axis ? VP_REG_FIRST_LINE : VP_REG_FIRST_COLUMN);
    call.bytes[1] = (uint8_t)(axis ? window.y : window.x / bytes);
    call.bytes[2] =
        (uint8_t)(axis ? window.y + window.height - 1 : (window.x + window.width - 1) / bytes);
    return call;
}

vp_call vp_column_call(const vp_chip *chip, int column)
{
    enum { HIGH_NIBBLE = 0x10 };
    const vp_command *high = vp_controller_command(chip->controller, 0, HIGH_NIBBLE);
    int address = column / vp_ram_bytes_per_column(chip->controller);
    return (vp_call){.bytes = {address & 15, (uint8_t)(HIGH_NIBBLE | address >> 4)},
                     .count = high && high->topic == VP_TOPIC_POINTER ? 2 : 0};
}
