#include "checks/findings.h"

#include "base/embedded.h"

#include <stdlib.h>
#include <string.h>

extern const vp_embedded vp_manual_files[];

/* Causes come before their effects, and reports keep this order. */
static const struct row {
    vp_finding_kind kind;
    const char *id;
    unsigned properties;
} table[VP_FINDING_KINDS] = {
    {VP_UNDERSAMPLED, "undersampled", VP_GROUP_WIRES},
    {VP_LOST_BITS, "lost-bits", VP_GROUP_WIRES},
    {VP_CAPTURE_GLITCH, "capture-glitch", VP_GROUP_WIRES},
    {VP_SPI_MODE, "spi-mode", VP_GROUP_WIRES},
    {VP_SPI_BIT_ORDER, "spi-bit-order", VP_GROUP_WIRES},
    {VP_HELD_IN_RESET, "held-in-reset", VP_GROUP_WIRES | VP_IGNORED_TRAFFIC},
    {VP_WRONG_I2C_ADDRESS, "wrong-i2c-address", VP_GROUP_WIRES},
    {VP_NOT_ACKNOWLEDGED, "not-acknowledged", VP_GROUP_DETAILS},
    {VP_NO_TRAFFIC, "no-traffic", VP_GROUP_DETAILS},
    {VP_I2C_CONTROL_BYTE, "i2c-control-byte", VP_GROUP_BYTE_KIND},
    {VP_DC_LINE, "dc-line", VP_GROUP_BYTE_KIND},
    {VP_CHIP_LOCKED, "chip-locked", VP_GROUP_BYTE_KIND | VP_IGNORED_TRAFFIC},
    {VP_EXTENDED_SET_NOT_SELECTED, "extended-set-not-selected", VP_GROUP_BYTE_KIND},
    {VP_EXTENDED_SET_LEFT_ON, "extended-set-left-on", VP_GROUP_BYTE_KIND | VP_IGNORED_TRAFFIC},
    {VP_WRONG_CONTROLLER, "wrong-controller", VP_GROUP_CONTROLLER},
    {VP_ARGUMENT_AS_DATA, "argument-as-data", VP_GROUP_ARGUMENTS},
    {VP_MISSING_ARGUMENT, "missing-argument", VP_GROUP_ARGUMENTS},
    {VP_I2C_WRITE_TRUNCATED, "i2c-write-truncated", VP_GROUP_TRUNCATION | VP_MISPLACES_ZEROS},
    {VP_CHARGE_PUMP_OFF, "charge-pump-off", VP_GROUP_DARKNESS},
    {VP_POWER_SEQUENCE, "power-sequence", VP_GROUP_DARKNESS},
    {VP_DISPLAY_NEVER_ON, "display-never-on", VP_GROUP_DARKNESS},
    {VP_RAM_NOT_SHOWN, "ram-not-shown", VP_GROUP_DARKNESS},
    {VP_IREF_NOT_SELECTED, "iref-not-selected", VP_GROUP_SCAN},
    {VP_COM_PINS_MISMATCH, "com-pins-mismatch", VP_GROUP_SCAN},
    {VP_MULTIPLEX_MISMATCH, "multiplex-mismatch", VP_GROUP_SCAN},
    {VP_ROW_OFFSET, "row-offset", VP_GROUP_SCAN},
    {VP_MIRRORED, "mirrored", VP_GROUP_SCAN},
    {VP_REMAP_AFTER_WRITE, "remap-after-write", VP_GROUP_PLACEMENT},
    {VP_ADDRESSING_MODE, "addressing-mode", VP_GROUP_PLACEMENT | VP_MISPLACES_ZEROS},
    {VP_WINDOW_OUT_OF_RANGE, "window-out-of-range", VP_GROUP_PLACEMENT | VP_MISPLACES_ZEROS},
    {VP_WINDOW_REVERSED, "window-reversed", VP_GROUP_PLACEMENT | VP_MISPLACES_ZEROS},
    {VP_STALE_WINDOW, "stale-window", VP_GROUP_PLACEMENT},
    {VP_COLUMN_OFFSET, "column-offset", VP_GROUP_PLACEMENT},
    {VP_INCOMPLETE_COLUMN, "incomplete-column", VP_GROUP_PLACEMENT},
    {VP_FRAME_LENGTH, "frame-length", VP_GROUP_PLACEMENT},
    {VP_DATA_LOST, "data-lost", VP_GROUP_PLACEMENT},
    {VP_UNINITIALISED_RAM, "uninitialised-ram", VP_GROUP_PLACEMENT},
    {VP_GREY_TABLE, "grey-table", VP_GROUP_VALUES},
    {VP_LCD_VOLTAGE, "lcd-voltage", VP_GROUP_VALUES},
    {VP_SCROLL_SETUP, "scroll-setup", VP_GROUP_VALUES},
    {VP_WRITE_WHILE_SCROLLING, "write-while-scrolling", VP_GROUP_VALUES},
    {VP_SCROLL_TOO_SOON, "scroll-too-soon", VP_GROUP_VALUES},
    {VP_INVALID_ARGUMENT, "invalid-argument", VP_GROUP_VALUES},
    {VP_UNDEFINED_COMMAND, "undefined-command", VP_GROUP_VALUES},
    {VP_UNSUPPORTED_READ, "unsupported-read", VP_GROUP_VALUES},
    {VP_SHORT_RESET, "short-reset", VP_GROUP_DETAILS},
    {VP_CLOCK_TOO_FAST, "clock-too-fast", VP_GROUP_DETAILS},
    {VP_TEARING, "tearing", VP_GROUP_DETAILS},
    {VP_TOUCH_BOOT, "touch-boot", VP_GROUP_DETAILS},
    {VP_TOUCH_CHECKSUM, "touch-checksum", VP_GROUP_DETAILS},
    {VP_TOUCH_READ_PAUSE, "touch-read-pause", VP_GROUP_DETAILS},
    {VP_TOUCH_LOST, "touch-lost", VP_GROUP_DETAILS},
    {VP_NOT_MODELLED, "not-modelled", VP_GROUP_DETAILS},
};

static const struct row *row_of(vp_finding_kind kind)
{
    const struct row *row = table;
    while (row->kind != kind)
        row++;
    return row;
}

int vp_finding_kind_of(const char *id)
{
    for (const struct row *row = table; row < table + VP_FINDING_KINDS; row++)
        if (vp_same_word(id, row->id))
            return row->kind;
    return -1;
}

vp_finding *vp_add_finding(vp_findings *findings, vp_finding_kind kind, int key,
                           vp_severity severity, vp_location location)
{
    if (findings->disabled[kind])
        return NULL;
    vp_noted *item = NULL;
    for (int i = 0, of_kind = 0; i < findings->count && !item; i++)
        if (findings->items[i].kind == kind &&
            (findings->items[i].key == key || ++of_kind == VP_FINDINGS_A_KIND))
            item = &findings->items[i];
    uint64_t count = item ? ++item->finding.count : 1;
    if (item && item->finding.severity >= severity)
        return NULL;
    if (!item)
        item = &findings->items[findings->count++];
    *item =
        (vp_noted){{row_of(kind)->id, severity, location.time, count}, kind, key, location.origin};
    snprintf(item->finding.where, sizeof item->finding.where, "%s",
             vp_origin_label(location.origin).text);
    return &item->finding;
}

void vp_set_message(vp_finding *finding, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    if (finding)
        vsnprintf(finding->message, sizeof finding->message, format, arguments);
    va_end(arguments);
}

void vp_set_fix(vp_finding *finding, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    if (finding)
        vsnprintf(finding->fix, sizeof finding->fix, format, arguments);
    va_end(arguments);
}

vp_finding *vp_findings_get(vp_findings *findings, vp_finding_kind kind)
{
    for (int i = 0; i < findings->count; i++)
        if (findings->items[i].kind == kind)
            return &findings->items[i].finding;
    return NULL;
}

bool vp_has_error(vp_findings *findings, vp_finding_kind kind)
{
    for (const vp_noted *item = findings->items; item < findings->items + findings->count; item++)
        if (item->kind == kind && item->finding.severity == VP_ERROR)
            return true;
    return false;
}

bool vp_has_error_in(const vp_findings *findings, unsigned groups)
{
    for (const vp_noted *item = findings->items; item < findings->items + findings->count; item++)
        if (row_of(item->kind)->properties & groups && item->finding.severity == VP_ERROR)
            return true;
    return false;
}

void vp_escalate(vp_findings *findings, unsigned property, vp_severity from)
{
    for (vp_noted *item = findings->items; item < findings->items + findings->count; item++)
        if (row_of(item->kind)->properties & property && item->finding.severity >= from)
            item->finding.severity = VP_ERROR;
}

void vp_drop_groups(vp_findings *findings, unsigned groups)
{
    for (const struct row *row = table; row < table + VP_FINDING_KINDS; row++)
        if (row->properties & groups)
            vp_findings_drop(findings, row->kind);
}

void vp_findings_drop(vp_findings *findings, vp_finding_kind kind)
{
    int kept = 0;
    for (int i = 0; i < findings->count; i++)
        if (findings->items[i].kind != kind)
            findings->items[kept++] = findings->items[i];
    findings->count = kept;
}

static int compare(const void *first, const void *second)
{
    const vp_noted *a = first, *b = second;
    if (a->finding.severity != b->finding.severity)
        return (int)b->finding.severity - (int)a->finding.severity;
    if (a->kind != b->kind)
        return (int)(row_of(a->kind) - row_of(b->kind));
    return a->finding.time == b->finding.time  ? a->key - b->key
           : a->finding.time < b->finding.time ? -1
                                               : 1;
}

void vp_findings_sort(vp_findings *findings)
{
    qsort(findings->items, (size_t)findings->count, sizeof(vp_noted), compare);
}

/* The text under the manual's heading for an id. */
static const char *entry_of(const char *id, int *length)
{
    vp_label heading = vp_label_of("\n### %s\n\n", id);
    const char *start = strstr(vp_manual_files->text, heading.text);
    start = start ? start + strlen(heading.text) : "";
    const char *end = strstr(start, "\n#");
    *length = (int)(end ? (size_t)(end - start) : strlen(start));
    return start;
}

bool vp_explain(const char *id, FILE *file)
{
    int wanted = id ? vp_finding_kind_of(id) : -1, length;
    for (const struct row *row = table; row < table + VP_FINDING_KINDS; row++) {
        const char *entry = entry_of(row->id, &length);
        if (!id)
            fprintf(file, "%-26s %.*s\n", row->id, (int)strcspn(entry, "\n"), entry);
        else if ((int)row->kind == wanted)
            fprintf(file, "%s\n\n%.*s", row->id, length, entry);
    }
    return !id || wanted >= 0;
}
