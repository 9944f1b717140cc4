#include "checks/findings.h"

#include "base/embedded.h"

#include <stdlib.h>
#include <string.h>

extern const vp_embedded vp_manual_files[];

static const char *const ids[VP_FINDING_KINDS] = {
    [VP_UNDERSAMPLED] = "undersampled",
    [VP_LOST_BITS] = "lost-bits",
    [VP_CAPTURE_GLITCH] = "capture-glitch",
    [VP_SPI_MODE] = "spi-mode",
    [VP_SPI_BIT_ORDER] = "spi-bit-order",
    [VP_HELD_IN_RESET] = "held-in-reset",
    [VP_WRONG_I2C_ADDRESS] = "wrong-i2c-address",
    [VP_NOT_ACKNOWLEDGED] = "not-acknowledged",
    [VP_NO_TRAFFIC] = "no-traffic",
    [VP_I2C_CONTROL_BYTE] = "i2c-control-byte",
    [VP_DC_LINE] = "dc-line",
    [VP_WRONG_CONTROLLER] = "wrong-controller",
    [VP_CHIP_LOCKED] = "chip-locked",
    [VP_EXTENDED_SET_NOT_SELECTED] = "extended-set-not-selected",
    [VP_EXTENDED_SET_LEFT_ON] = "extended-set-left-on",
    [VP_ARGUMENT_AS_DATA] = "argument-as-data",
    [VP_MISSING_ARGUMENT] = "missing-argument",
    [VP_I2C_WRITE_TRUNCATED] = "i2c-write-truncated",
    [VP_CHARGE_PUMP_OFF] = "charge-pump-off",
    [VP_POWER_SEQUENCE] = "power-sequence",
    [VP_DISPLAY_NEVER_ON] = "display-never-on",
    [VP_RAM_NOT_SHOWN] = "ram-not-shown",
    [VP_IREF_NOT_SELECTED] = "iref-not-selected",
    [VP_COM_PINS_MISMATCH] = "com-pins-mismatch",
    [VP_MULTIPLEX_MISMATCH] = "multiplex-mismatch",
    [VP_ROW_OFFSET] = "row-offset",
    [VP_MIRRORED] = "mirrored",
    [VP_REMAP_AFTER_WRITE] = "remap-after-write",
    [VP_ADDRESSING_MODE] = "addressing-mode",
    [VP_WINDOW_OUT_OF_RANGE] = "window-out-of-range",
    [VP_WINDOW_REVERSED] = "window-reversed",
    [VP_STALE_WINDOW] = "stale-window",
    [VP_COLUMN_OFFSET] = "column-offset",
    [VP_INCOMPLETE_COLUMN] = "incomplete-column",
    [VP_FRAME_LENGTH] = "frame-length",
    [VP_DATA_LOST] = "data-lost",
    [VP_UNINITIALISED_RAM] = "uninitialised-ram",
    [VP_GREY_TABLE] = "grey-table",
    [VP_LCD_VOLTAGE] = "lcd-voltage",
    [VP_SCROLL_SETUP] = "scroll-setup",
    [VP_WRITE_WHILE_SCROLLING] = "write-while-scrolling",
    [VP_SCROLL_TOO_SOON] = "scroll-too-soon",
    [VP_INVALID_ARGUMENT] = "invalid-argument",
    [VP_UNDEFINED_COMMAND] = "undefined-command",
    [VP_UNSUPPORTED_READ] = "unsupported-read",
    [VP_SHORT_RESET] = "short-reset",
    [VP_CLOCK_TOO_FAST] = "clock-too-fast",
    [VP_TEARING] = "tearing",
    [VP_TOUCH_BOOT] = "touch-boot",
    [VP_TOUCH_CHECKSUM] = "touch-checksum",
    [VP_TOUCH_READ_PAUSE] = "touch-read-pause",
    [VP_TOUCH_LOST] = "touch-lost",
    [VP_NOT_MODELLED] = "not-modelled",
};

int vp_finding_kind_of(const char *id)
{
    for (int kind = 0; kind < VP_FINDING_KINDS; kind++)
        if (vp_same_word(id, ids[kind]))
            return kind;
    return -1;
}

vp_finding *vp_note(vp_findings *findings, vp_finding_kind kind, int key, vp_severity severity,
                    vp_spot spot)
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
    *item = (vp_noted){{ids[kind], severity, spot.time, count}, kind, key, spot.origin};
    snprintf(item->finding.where, sizeof item->finding.where, "%s",
             vp_origin_label(spot.origin).text);
    return &item->finding;
}

void vp_word(vp_finding *finding, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    if (finding)
        vsnprintf(finding->message, sizeof finding->message, format, arguments);
    va_end(arguments);
}

void vp_advise(vp_finding *finding, const char *format, ...)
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
        return (int)a->kind - (int)b->kind;
    return a->finding.time == b->finding.time  ? a->key - b->key
           : a->finding.time < b->finding.time ? -1
                                               : 1;
}

void vp_findings_sort(vp_findings *findings)
{
    qsort(findings->items, (size_t)findings->count, sizeof(vp_noted), compare);
}

/* The text under the manual's heading for an id. */
static const char *entry_of(int kind, int *length)
{
    vp_label heading = vp_label_of("\n### %s\n\n", ids[kind]);
    const char *start = strstr(vp_manual_files->text, heading.text);
    start = start ? start + strlen(heading.text) : "";
    const char *end = strstr(start, "\n#");
    *length = (int)(end ? (size_t)(end - start) : strlen(start));
    return start;
}

bool vp_explain(const char *id, FILE *file)
{
    int wanted = id ? vp_finding_kind_of(id) : -1, length;
    for (int kind = 0; kind < VP_FINDING_KINDS; kind++) {
        const char *entry = entry_of(kind, &length);
        if (!id)
            fprintf(file, "%-26s %.*s\n", ids[kind], (int)strcspn(entry, "\n"), entry);
        else if (kind == wanted)
            fprintf(file, "%s\n\n%.*s", ids[kind], length, entry);
    }
    return !id || wanted >= 0;
}
