#include "glass/setup.h"

#include "base/memory.h"

#include <string.h>

static void copy_template(const vp_controller *controller, vp_call *call)
{
    uint8_t bytes[256];
    size_t count = vp_bytes_of_hex(controller->reset, bytes, sizeof bytes);
    for (size_t at = 0; at < count;) {
        const vp_command *command = vp_controller_command(controller, 0, bytes[at]);
        if (command == call->command && at + call->count <= count)
            memcpy(call->bytes, bytes + at, call->count);
        at += command ? command->arg_count + 1 : 1;
    }
}

vp_call vp_call_from_registers(const vp_chip *chip, const vp_command *command)
{
    vp_call call = {command, {command->first}, command->arg_count + 1};
    copy_template(vp_controller_of(chip), &call);
    for (int i = 0; i < vp_command_field_count(command); i++) {
        const vp_field *field = &command->fields[i];
        for (int n = 0; field->reg && (n == 0 || n < field->repeat); n++)
            vp_field_put(field, call.bytes + n, chip->reg[field->reg + n]);
    }
    call.command = vp_controller_command(vp_controller_of(chip), 0, call.bytes[0]);
    return call;
}

vp_call vp_call_for(const vp_chip *chip, int reg)
{
    const vp_command *command = vp_controller_setter(chip->controller, reg);
    return command ? vp_call_from_registers(chip, command) : (vp_call){0};
}

vp_call vp_call_setting(const vp_chip *chip, int reg, int value)
{
    vp_call call = vp_call_for(chip, reg);
    if (call.count)
        vp_field_put(vp_command_field_of(call.command, reg), call.bytes, value);
    return call;
}

static int pad_at(const vp_axis *axis, int at, bool turned)
{
    return axis->pad[turned ? axis->count - 1 - at : at];
}

static bool columns_fit(const vp_panel *panel, const vp_chip *chip, bool turned)
{
    int paired = panel->seg.paired, first = vp_address_on_pad(chip, pad_at(&panel->seg, 0, turned));
    for (int at = 1; at < panel->seg.count; at++)
        if (vp_address_on_pad(chip, pad_at(&panel->seg, at, turned)) != first + (at << paired))
            return false;
    return true;
}

static bool rows_fit(const vp_panel *panel, const vp_chip *chip, bool turned)
{
    int steps = chip->controller->scan_steps(chip), shown = 0;
    if (steps < panel->com.count || steps > chip->coms)
        return false;
    for (int i = 0; i < steps; i++) {
        vp_scan_step step = chip->controller->scan(chip, i);
        if (step.row < 0 || step.row >= panel->com.count)
            continue;
        int pad = pad_at(&panel->com, step.row, turned);
        if (step.com != pad && !(step.second_com && step.second_com == pad))
            return false;
        shown++;
    }
    return shown == panel->com.count;
}

static bool find_offset(const vp_panel *panel, vp_chip *chip, int reg, bool turned)
{
    for (int offset = 0; offset < (reg ? chip->coms : 1); offset++) {
        chip->reg[reg] = (uint8_t)offset;
        if (rows_fit(panel, chip, turned))
            return true;
    }
    return false;
}

static bool find_scan(const vp_panel *panel, vp_chip *chip, bool turned)
{
    const vp_controller *controller = chip->controller;
    const vp_field *mux =
        vp_command_field_of(vp_controller_setter(controller, VP_REG_MUX), VP_REG_MUX);
    int offset = vp_controller_setter(controller, VP_REG_OFFSET)       ? VP_REG_OFFSET
                 : vp_controller_setter(controller, VP_REG_START_LINE) ? VP_REG_START_LINE
                                                                       : VP_REG_NONE;
    if (!mux)
        return find_offset(panel, chip, offset, turned);
    for (int rows = panel->com.count - 1; rows <= chip->coms; rows++) {
        chip->reg[VP_REG_MUX] = (uint8_t)rows;
        if (vp_field_allows(mux, rows) && find_offset(panel, chip, offset, turned))
            return true;
    }
    return false;
}

static bool find_layout(const vp_panel *panel, vp_chip *chip, bool turned)
{
    static const int switches[] = {VP_REG_SEG_REMAP, VP_REG_COM_REMAP, VP_REG_NIBBLE_REMAP,
                                   VP_REG_PIN_SPLIT, VP_REG_PIN_SWAP};
    unsigned absent = 0;
    for (size_t i = 0; i < VP_COUNT(switches); i++)
        absent |= (unsigned)!vp_controller_setter(chip->controller, switches[i]) << i;
    for (unsigned choice = 0; choice < 1u << VP_COUNT(switches); choice++) {
        for (size_t i = 0; i < VP_COUNT(switches); i++)
            chip->reg[switches[i]] = choice >> i & 1;
        if (!(choice & absent) && columns_fit(panel, chip, turned) &&
            find_scan(panel, chip, turned))
            return true;
    }
    return false;
}

static vp_rect window_of(const vp_panel *panel, const vp_chip *chip)
{
    const vp_ram_format *format = chip->controller->format;
    vp_view view;
    vp_view_of(panel, chip, &view);
    int first = format->columns_on_com ? view.first_address / format->line_pixels : 0;
    int last =
        (format->columns_on_com ? view.last_address : panel->com.count - 1) / format->line_pixels;
    return (vp_rect){view.first_column * format->column_bytes, first,
                     (view.last_column - view.first_column + 1) * format->column_bytes,
                     last - first + 1};
}

static void choose_addressing(const vp_panel *panel, vp_chip *chip, vp_rect window)
{
    int bytes = vp_ram_bytes_per_column(chip->controller);
    if (!vp_controller_setter(chip->controller, VP_REG_MODE))
        return;
    /* In both modes the bytes follow the rows of the upright glass. */
    chip->reg[VP_REG_MODE] = panel->portrait ? VP_VERTICAL : VP_HORIZONTAL;
    chip->reg[VP_REG_FIRST_COLUMN] = (uint8_t)(window.x / bytes);
    chip->reg[VP_REG_LAST_COLUMN] = (uint8_t)((window.x + window.width) / bytes - 1);
    chip->reg[VP_REG_LAST_LINE] = (uint8_t)(window.height - 1);
}

static void append(vp_setup *setup, vp_call call)
{
    memcpy(setup->bytes + setup->count, call.bytes, call.count);
    setup->count += call.count;
}

bool vp_panel_setup(const vp_panel *panel, bool turned, vp_setup *setup)
{
    static const int stated[] = {VP_REG_MUX,       VP_REG_OFFSET,       VP_REG_START_LINE,
                                 VP_REG_SEG_REMAP, VP_REG_COM_REMAP,    VP_REG_PIN_SPLIT,
                                 VP_REG_MODE,      VP_REG_FIRST_COLUMN, VP_REG_FIRST_LINE};
    vp_chip *chip = &setup->chip;
    vp_panel_power_on(panel, chip, 0);
    setup->count =
        vp_bytes_of_hex(vp_controller_of(chip)->power_up, setup->bytes, sizeof setup->bytes);
    vp_chip_write_commands(chip, setup->bytes, setup->count);
    bool found = find_layout(panel, chip, turned);
    if (!found)
        vp_chip_reset(chip);
    setup->window = found ? window_of(panel, chip)
                          : (vp_rect){0, 0, chip->columns, vp_controller_of(chip)->lines};
    choose_addressing(panel, chip, setup->window);
    if (panel->straps.supply_by_gpio)
        append(setup, vp_call_setting(chip, VP_REG_SUPPLY, UINT8_MAX));
    if (panel->straps.no_iref_resistor)
        append(setup, vp_call_setting(chip, VP_REG_IREF, 1));
    for (size_t i = 0; i < VP_COUNT(stated); i++) {
        vp_call call = vp_call_for(chip, stated[i]);
        bool covered = false;
        for (size_t earlier = 0; earlier < i; earlier++)
            covered |= vp_command_field_of(call.command, stated[earlier]) != NULL;
        if (!covered)
            append(setup, call);
    }
    vp_panel_power_on(panel, chip, 0);
    vp_chip_write_commands(chip, setup->bytes, setup->count);
    return found;
}
