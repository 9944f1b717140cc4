/* Keeps the records that the rules share, calls them, and weighs their findings at the end. */
#include "checks/rules.h"

#include <stdlib.h>
#include <string.h>

#define MIDWAY (50 * VP_MS)

vp_checks *vp_checks_new(const vp_panel *panel, const vp_board *board, bool after_init,
                         vp_findings *findings)
{
    vp_checks *checks = vp_alloc(sizeof *checks);
    checks->panel = panel;
    checks->controller = vp_panel_controller(panel);
    checks->findings = findings;
    checks->after_init = after_init;
    vp_bursts_start(checks);
    return checks;
}

void vp_checks_free(vp_checks *checks)
{
    if (checks)
        free(checks->last_lit);
    free(checks);
}

bool vp_has_error(const vp_checks *checks, vp_finding_kind first, vp_finding_kind last)
{
    for (int i = 0; i < checks->findings->count; i++) {
        const vp_noted *noted = &checks->findings->items[i];
        if (noted->kind >= first && noted->kind <= last && noted->finding.severity == VP_ERROR)
            return true;
    }
    return false;
}

vp_label vp_setting_label(const vp_state *state, int reg)
{
    vp_call sent = state->setters[reg].sent.call,
            call = sent.count ? sent : vp_call_for(&state->chip, reg);
    const vp_field *field = vp_command_field_of(call.command, reg);
    vp_label label =
        vp_label_of("%s%s", sent.count ? "" : "the reset value ", vp_call_label(call).text);
    if (field) {
        vp_append(label.text, sizeof label.text, " (%s ", field->name);
        vp_field_describe(field, state->chip.reg[reg], label.text, sizeof label.text);
        vp_append(label.text, sizeof label.text, ")");
    }
    return label;
}

vp_spot vp_setting_spot(const vp_checks *checks, const vp_state *state, int reg)
{
    return state->setters[reg].sent.call.count ? state->setters[reg].sent.spot
                                               : checks->first_traffic;
}

bool vp_stopped_midway(const vp_checks *checks, const vp_board *board)
{
    return checks->cut_short && board->chip.now - checks->last_traffic < MIDWAY;
}

static void save_state(const vp_checks *checks, const vp_chip *chip, vp_state *state)
{
    state->chip = *chip;
    memcpy(state->setters, checks->setters, sizeof state->setters);
    memcpy(state->stamps, checks->stamps,
           (size_t)checks->controller->columns * checks->controller->lines * sizeof(vp_stamp));
}

/* Drivers switch off and clear as they exit, and the picture to judge is the one before. */
static void keep_last_lit(vp_checks *checks, const vp_chip *chip)
{
    if (!chip->reg[VP_REG_ON] || !checks->any_ink)
        return;
    if (!checks->last_lit)
        checks->last_lit = vp_alloc(sizeof(vp_state));
    save_state(checks, chip, checks->last_lit);
}

static void before(void *context, const vp_moment *moment)
{
    vp_checks *checks = context;
    const vp_event *event = moment->event;
    if (event->kind == VP_EVENT_WAIT)
        return;
    if (event->kind == VP_EVENT_FLAW)
        vp_capture_flaw(checks, event);
    vp_bus_before(checks, moment);
    vp_noise_before(checks, moment);
    if (checks->controller->has_touch)
        vp_touch_rules_before(checks, moment);
    if (event->kind == VP_EVENT_RESET ||
        (event->kind == VP_EVENT_PIN && event->pin == VP_PIN_RES && !event->level)) {
        vp_power_before(checks, moment);
        vp_bursts_end(checks, &moment->board->chip, true);
        keep_last_lit(checks, &moment->board->chip);
        memset(checks->setters, 0, sizeof checks->setters);
    }
}

static void control(void *context, const vp_moment *moment)
{
    vp_bus_control(context, moment);
}

static void note_traffic(vp_checks *checks, const vp_moment *moment)
{
    if (!checks->any_command && !checks->any_data)
        checks->first_traffic = (vp_spot){moment->event->time, moment->event->origin};
    checks->last_traffic = moment->board->chip.now;
}

static void note_setters(vp_checks *checks, const vp_moment *moment, const vp_call *call)
{
    const vp_chip *chip = &moment->board->chip;
    for (int i = 0; call->command && i < VP_MAX_FIELDS && call->command->fields[i].name; i++) {
        const vp_field *field = &call->command->fields[i];
        /* The SSD1327 keeps one four-way mode where the others have switches. */
        int reg = field->reg >= VP_REG_OWN && call->command->topic == VP_TOPIC_LAYOUT
                      ? VP_REG_ALL_ON
                      : field->reg;
        if (!reg || reg >= VP_REG_OWN)
            continue;
        vp_setter *setter = &checks->setters[reg];
        bool changes = chip->reg[field->reg] != vp_field_get(field, call->bytes);
        if (changes && reg == VP_REG_ON)
            keep_last_lit(checks, chip);
        if (changes || !setter->sent.call.count || (reg == VP_REG_ON && !chip->reg[reg]))
            setter->sent = vp_sent_of(moment, call);
        setter->changes_under_a_picture += changes && checks->any_ink;
        checks->power.glass_is_clean &= !changes || call->command->topic != VP_TOPIC_LAYOUT;
    }
}

static void command(void *context, const vp_moment *moment, const vp_call *call)
{
    vp_checks *checks = context;
    note_traffic(checks, moment);
    vp_bus_command(checks, moment, call);
    vp_bursts_command(checks, moment, call);
    vp_dialect_command(checks, moment, call);
    vp_arguments_command(checks, moment, call);
    vp_power_command(checks, moment, call);
    vp_motion_command(checks, moment, call);
    note_setters(checks, moment, call);
    checks->any_command = true;
}

static void stamp_cells(vp_checks *checks, const vp_chip *chip, const vp_span *span)
{
    vp_stamp stamp = {checks->bursts.now.number,
                      (uint8_t)(chip->reg[VP_REG_SEG_REMAP] | chip->reg[VP_REG_NIBBLE_REMAP] << 1)};
    int first = vp_span_cell(chip, span, 0), last = vp_span_cell(chip, span, span->count - 1);
    if (span->vertical)
        for (int cell = first; cell <= last; cell += checks->controller->columns)
            checks->stamps[cell] = stamp;
    else
        for (int cell = VP_MIN(first, last), end = VP_MAX(first, last); cell <= end; cell++)
            checks->stamps[cell] = stamp;
}

static void data(void *context, const vp_moment *moment, const vp_span *span)
{
    vp_checks *checks = context;
    const uint8_t *bytes = moment->event->bytes + moment->at;
    uint8_t ink = 0;
    for (size_t i = 0; i < span->count; i++)
        ink |= bytes[i];
    note_traffic(checks, moment);
    vp_bus_data(checks, moment, span);
    vp_arguments_data(checks, moment, span);
    vp_dialect_data(checks, moment, span);
    vp_motion_data(checks, moment, span);
    vp_bursts_data(checks, moment, span, ink);
    if (!span->lost && !span->refused)
        stamp_cells(checks, &moment->board->chip, span);
    if (ink && !checks->any_ink)
        checks->first_ink = vp_spot_of(moment);
    if (ink && !checks->power.ink_unseen)
        checks->power.unseen_ink = vp_spot_of(moment);
    checks->power.ink_unseen |= ink != 0;
    checks->any_ink |= ink != 0;
    checks->any_data = true;
    checks->last_data = moment->board->chip.now;
}

static void after(void *context, const vp_moment *moment, const vp_answer *answer)
{
    vp_checks *checks = context;
    vp_bus_after(checks, moment, answer);
    if (answer->target == VP_TO_DISPLAY)
        vp_power_after(checks, moment->board);
    if (checks->controller->has_touch)
        vp_touch_rules_after(checks, moment, answer);
}

vp_watcher vp_checks_watcher(vp_checks *checks)
{
    return (vp_watcher){checks, before, control, command, data, after};
}

void vp_checks_frame(vp_checks *checks, const vp_board *board)
{
    checks->motion.torn = false;
}

static void escalate(vp_checks *checks, vp_finding_kind kind)
{
    vp_finding *finding = vp_findings_get(checks->findings, kind);
    if (finding && finding->severity == VP_WARNING)
        finding->severity = VP_ERROR;
}

/* Misplaced data is a warning once it has been overwritten, and an error while it stays. */
static void weigh_misplaced_data(vp_checks *checks, const vp_state *state)
{
    bool stays[VP_FINDING_KINDS + 1] = {0};
    for (int cell = 0; cell < checks->controller->columns * checks->controller->lines; cell++)
        stays[state->stamps[cell].blame] = true;
    for (int kind = 0; kind < VP_FINDING_KINDS; kind++)
        if (stays[kind + 1])
            escalate(checks, (vp_finding_kind)kind);
}

/* Lost traffic is an error if something is then missing from the picture. */
static void weigh_lost_traffic(vp_checks *checks)
{
    static const vp_finding_kind losses[] = {VP_HELD_IN_RESET, VP_CHIP_LOCKED,
                                             VP_EXTENDED_SET_LEFT_ON};
    bool harmed =
        vp_has_error(checks, VP_CHARGE_PUMP_OFF, VP_UNINITIALISED_RAM) || !checks->any_ink;
    for (size_t i = 0; harmed && i < VP_COUNT(losses); i++)
        escalate(checks, losses[i]);
}

/* Where the bytes themselves are garbled, all that follows from them is noise. */
static void drop_echoes(vp_checks *checks)
{
    if (vp_findings_get(checks->findings,
                        VP_EXTENDED_SET_NOT_SELECTED)) { /* it looks like pixels */
        vp_findings_drop(checks->findings, VP_I2C_CONTROL_BYTE);
        vp_findings_drop(checks->findings, VP_DC_LINE);
    }
    vp_finding_kind first =
        vp_findings_get(checks->findings, VP_UNDERSAMPLED) ||
                vp_findings_get(checks->findings, VP_SPI_BIT_ORDER)
            ? VP_HELD_IN_RESET
        : vp_has_error(checks, VP_I2C_CONTROL_BYTE, VP_EXTENDED_SET_LEFT_ON) ? VP_WRONG_CONTROLLER
        : vp_has_error(checks, VP_WRONG_CONTROLLER, VP_WRONG_CONTROLLER)     ? VP_GREY_TABLE
                                                                             : VP_FINDING_KINDS;
    for (int kind = first; kind < VP_FINDING_KINDS; kind++) {
        bool is_symptom =
            kind >= VP_CHARGE_PUMP_OFF && kind <= VP_RAM_NOT_SHOWN && first != VP_HELD_IN_RESET;
        if (!is_symptom && (kind < VP_SHORT_RESET || first == VP_HELD_IN_RESET))
            vp_findings_drop(checks->findings, (vp_finding_kind)kind);
    }
}

void vp_checks_finish(vp_checks *checks, const vp_board *board, bool cut_short)
{
    checks->cut_short = cut_short;
    vp_bursts_end(checks, &board->chip, vp_stopped_midway(checks, board));
    vp_state *state = vp_alloc(sizeof *state);
    if (checks->last_lit && !board->chip.reg[VP_REG_ON])
        *state = *checks->last_lit;
    else
        save_state(checks, &board->chip, state);
    if (checks->any_command || checks->any_data) {
        vp_power_finish(checks, board, state);
        vp_rows_finish(checks, state);
        vp_columns_finish(checks, state);
        weigh_misplaced_data(checks, state);
        vp_noise_finish(checks, board, state);
        vp_tones_finish(checks, state);
        vp_arguments_finish(checks, board, state);
        vp_dialect_finish(checks);
    }
    weigh_lost_traffic(checks);
    vp_bus_finish(checks, board);
    drop_echoes(checks);
    vp_findings_sort(checks->findings);
    free(state);
}

void vp_checks_preview(const vp_checks *checks, const vp_board *board, vp_findings *findings)
{
    vp_checks *copy = vp_alloc(sizeof *copy);
    *copy = *checks;
    *findings = *checks->findings;
    copy->findings = findings;
    vp_checks_finish(copy, board, true);
    free(copy);
}
