/* Lists registers with their names from the command tables, and overrides their values. */
#include "inspect/inspector.h"

#include "base/memory.h"
#include "glass/setup.h"

#include <string.h>

enum { MAX_EXTRA_ROWS = 4 };

static int override_of(const vp_overrides *overrides, int reg)
{
    for (int i = 0; i < overrides->count; i++)
        if (overrides->held[i].reg == reg)
            return i;
    return -1;
}

/* Holding a lock or a command set would change what every later byte means. */
static bool can_try(const vp_field *field)
{
    return !field->repeat && field->reg != VP_REG_LOCKED && field->reg != VP_REG_COMMAND_SET &&
           field->reg != VP_REG_TOUCH_ADDRESS;
}

static void describe(const vp_inspector *inspector, const vp_command *command,
                     const vp_field *field, vp_register *out)
{
    const vp_chip *chip = &inspector->cursor.board.chip;
    const char *name = command->name;
    if (vp_starts_with(name, "Set ") || vp_starts_with(name, "Select "))
        name = strchr(name, ' ') + 1;
    *out = (vp_register){.id = field->reg,
                         .changed = VP_NEVER,
                         .can_try = can_try(field),
                         .is_tried = override_of(&inspector->overrides, field->reg) >= 0};
    snprintf(out->name, sizeof out->name, "%s", name);
    if (vp_command_field_count(command) > 1)
        vp_append(out->name, sizeof out->name, ": %s", field->name);
    for (int n = 0; n == 0 || n < field->repeat; n++) {
        vp_time changed = inspector->cursor.changes.time[field->reg + n];
        if (changed != VP_NEVER && (out->changed == VP_NEVER || changed > out->changed))
            out->changed = changed;
        vp_append(out->value, sizeof out->value, n ? " " : "");
        vp_field_describe(field, chip->reg[field->reg + n], out->value, sizeof out->value);
    }
    snprintf(out->bytes, sizeof out->bytes, "%s",
             vp_call_label(vp_call_from_registers(chip, command)).text);
}

static vp_register state_row(const char *name, vp_label value)
{
    vp_register row = {.changed = VP_NEVER};
    snprintf(row.name, sizeof row.name, "%s", name);
    snprintf(row.value, sizeof row.value, "%s", value.text);
    return row;
}

/* What the chip keeps outside the registers of its command tables. */
static int list_extra_state(const vp_board *board, vp_register *list)
{
    const vp_chip *chip = &board->chip;
    const vp_scroll *scroll = &chip->scroll;
    const vp_touch *touch = &chip->touch;
    int count = 0;
    if (scroll->configured)
        list[count++] = state_row(
            "Scroll", vp_label_of("%s, %ss %d-%d", scroll->running ? "running" : "stopped",
                                  vp_ram_line_name(vp_controller_of(chip)), scroll->area.first_line,
                                  scroll->area.last_line));
    if (!vp_controller_of(chip)->has_touch)
        return count;
    list[count++] = state_row("Touch CPU", vp_label_of(touch->held        ? "held by TRES"
                                                       : !touch->running  ? "not started"
                                                       : touch->low_power ? "low power"
                                                                          : "running"));
    list[count++] = state_row("Touch reports waiting", vp_label_of("%d", touch->queued));
    list[count++] =
        state_row("Touch IRQ", vp_label_of(vp_board_pin(board, VP_PIN_IRQ) ? "high" : "low"));
    return count;
}

int vp_inspect_registers(vp_inspector *inspector, vp_register list[VP_INSPECT_REGISTERS])
{
    static const vp_topic order[] = {VP_TOPIC_POWER,  VP_TOPIC_LAYOUT, VP_TOPIC_WINDOW,
                                     VP_TOPIC_TONE,   VP_TOPIC_ANALOG, VP_TOPIC_SCROLL,
                                     VP_TOPIC_CONTROL};
    const vp_controller *controller = vp_controller_of(vp_inspector_chip(inspector));
    const vp_command *command;
    bool listed[VP_REG_COUNT] = {[VP_REG_NONE] = true};
    int count = 0;
    for (size_t topic = 0; topic < VP_COUNT(order); topic++)
        for (int i = 0; (command = vp_controller_command_at(controller, 0, i)); i++)
            for (int n = 0; command->topic == order[topic] && n < vp_command_field_count(command);
                 n++) {
                const vp_field *field = &command->fields[n];
                if (!listed[field->reg] && count < VP_INSPECT_REGISTERS - MAX_EXTRA_ROWS)
                    describe(inspector, command, field, &list[count++]);
                listed[field->reg] = true;
            }
    return count + list_extra_state(&inspector->cursor.board, list + count);
}

static void play_again(vp_inspector *inspector)
{
    vp_point here = vp_player_point(&inspector->cursor);
    inspector->cursor.is_placed = inspector->persistence.player.is_placed = false;
    vp_player_seek(&inspector->cursor, here);
}

/* The next value that the chip accepts. After the largest comes the smallest. */
static int next_value(const vp_chip *chip, const vp_field *field, int value, int direction)
{
    int values = vp_field_largest(field) + 1;
    vp_chip copy = *chip;
    for (int i = 1; i < values; i++) {
        int next = (value + i * direction + values) % values;
        if (vp_field_allows(field, next) && vp_set_register(&copy, field->reg, next))
            return next;
    }
    return value;
}

void vp_inspect_try(vp_inspector *inspector, int id, int change)
{
    if (id <= VP_REG_NONE || id >= VP_REG_COUNT || !vp_inspector_catch_up(inspector))
        return;
    const vp_chip *chip = &inspector->cursor.board.chip;
    const vp_command *command = vp_call_for(chip, id).command;
    const vp_field *field = vp_command_field_of(command, id);
    if (!field || !can_try(field))
        return;
    int value = chip->reg[id], direction = change < 0 ? -1 : 1;
    for (; change; change -= direction)
        value = next_value(chip, field, value, direction);

    vp_overrides *overrides = &inspector->overrides;
    int at = override_of(overrides, id);
    if (at >= 0)
        overrides->held[at] = overrides->held[--overrides->count];
    vp_player *untried = &inspector->scratch_player;
    vp_player_start(untried, &inspector->journal, NULL);
    vp_player_seek(untried, vp_player_point(&inspector->cursor));
    /* The override ends when it is back at the driver's own value. */
    if (value != untried->board.chip.reg[id]) {
        overrides->held[overrides->count].reg = (uint8_t)id;
        overrides->held[overrides->count++].value = (uint8_t)value;
    }
    play_again(inspector);
}

void vp_inspect_end_trials(vp_inspector *inspector)
{
    inspector->overrides.count = 0;
    if (vp_inspector_catch_up(inspector))
        play_again(inspector);
}

void vp_inspect_test_line(vp_inspector *inspector, char *text, size_t size)
{
    static const int switches[] = {VP_REG_SUPPLY, VP_REG_ALL_ON, VP_REG_ON};
    vp_chip chip;
    vp_panel_power_on(&inspector->module->panel, &chip, 0);
    snprintf(text, size, "cmd");
    for (size_t i = 0; i < VP_COUNT(switches); i++) {
        vp_call call = vp_call_setting(&chip, switches[i], UINT8_MAX);
        vp_chip_execute(&chip, &call);
        vp_append(text, size, call.count ? " %s" : "", vp_call_label(call).text);
    }
    if (!chip.reg[VP_REG_ALL_ON] || vp_chip_darkness(&chip) != VP_SHOWING)
        *text = '\0';
}

void vp_inspect_trial_bytes(vp_inspector *inspector, char *text, size_t size)
{
    const vp_chip *chip = vp_inspector_chip(inspector);
    const vp_overrides *overrides = &inspector->overrides;
    *text = '\0';
    for (int i = 0; i < overrides->count; i++) {
        vp_call call = vp_call_for(chip, overrides->held[i].reg);
        bool said = false;
        for (int earlier = 0; earlier < i; earlier++)
            said |= vp_command_field_of(call.command, overrides->held[earlier].reg) != NULL;
        if (!said)
            vp_append(text, size, "%s%s", *text ? ", " : "", vp_call_label(call).text);
    }
}
