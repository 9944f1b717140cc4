/* The list of findings. docs/findings.md explains each id. */
#ifndef VP_FINDINGS_H
#define VP_FINDINGS_H

#include "bus/event.h"
#include "vpanel.h"

#define VP_SEVERITY_NAMES "note|warning|error"

/* Causes come before their effects, and reports keep this order. */
#define VP_FINDING_TABLE(ROW)                                                                      \
    ROW(VP_UNDERSAMPLED, "undersampled", VP_GROUP_WIRES)                                           \
    ROW(VP_LOST_BITS, "lost-bits", VP_GROUP_WIRES)                                                 \
    ROW(VP_CAPTURE_GLITCH, "capture-glitch", VP_GROUP_WIRES)                                       \
    ROW(VP_SPI_MODE, "spi-mode", VP_GROUP_WIRES)                                                   \
    ROW(VP_SPI_BIT_ORDER, "spi-bit-order", VP_GROUP_WIRES)                                         \
    ROW(VP_HELD_IN_RESET, "held-in-reset", VP_GROUP_WIRES | VP_IGNORED_TRAFFIC)                    \
    ROW(VP_WRONG_I2C_ADDRESS, "wrong-i2c-address", VP_GROUP_WIRES)                                 \
    ROW(VP_NOT_ACKNOWLEDGED, "not-acknowledged", VP_GROUP_DETAILS)                                 \
    ROW(VP_NO_TRAFFIC, "no-traffic", VP_GROUP_DETAILS)                                             \
    ROW(VP_I2C_CONTROL_BYTE, "i2c-control-byte", VP_GROUP_BYTE_KIND)                               \
    ROW(VP_DC_LINE, "dc-line", VP_GROUP_BYTE_KIND)                                                 \
    ROW(VP_CHIP_LOCKED, "chip-locked", VP_GROUP_BYTE_KIND | VP_IGNORED_TRAFFIC)                    \
    ROW(VP_EXTENDED_SET_NOT_SELECTED, "extended-set-not-selected", VP_GROUP_BYTE_KIND)             \
    ROW(VP_EXTENDED_SET_LEFT_ON, "extended-set-left-on", VP_GROUP_BYTE_KIND | VP_IGNORED_TRAFFIC)  \
    ROW(VP_WRONG_CONTROLLER, "wrong-controller", VP_GROUP_CONTROLLER)                              \
    ROW(VP_ARGUMENT_AS_DATA, "argument-as-data", VP_GROUP_ARGUMENTS)                               \
    ROW(VP_MISSING_ARGUMENT, "missing-argument", VP_GROUP_ARGUMENTS)                               \
    ROW(VP_I2C_WRITE_TRUNCATED, "i2c-write-truncated", VP_GROUP_TRUNCATION | VP_MISPLACES_ZEROS)   \
    ROW(VP_CHARGE_PUMP_OFF, "charge-pump-off", VP_GROUP_DARKNESS)                                  \
    ROW(VP_POWER_SEQUENCE, "power-sequence", VP_GROUP_DARKNESS)                                    \
    ROW(VP_DISPLAY_NEVER_ON, "display-never-on", VP_GROUP_DARKNESS)                                \
    ROW(VP_RAM_NOT_SHOWN, "ram-not-shown", VP_GROUP_DARKNESS)                                      \
    ROW(VP_IREF_NOT_SELECTED, "iref-not-selected", VP_GROUP_SCAN)                                  \
    ROW(VP_COM_PINS_MISMATCH, "com-pins-mismatch", VP_GROUP_SCAN)                                  \
    ROW(VP_MULTIPLEX_MISMATCH, "multiplex-mismatch", VP_GROUP_SCAN)                                \
    ROW(VP_ROW_OFFSET, "row-offset", VP_GROUP_SCAN)                                                \
    ROW(VP_MIRRORED, "mirrored", VP_GROUP_SCAN)                                                    \
    ROW(VP_REMAP_AFTER_WRITE, "remap-after-write", VP_GROUP_PLACEMENT)                             \
    ROW(VP_ADDRESSING_MODE, "addressing-mode", VP_GROUP_PLACEMENT | VP_MISPLACES_ZEROS)            \
    ROW(VP_WINDOW_OUT_OF_RANGE, "window-out-of-range", VP_GROUP_PLACEMENT | VP_MISPLACES_ZEROS)    \
    ROW(VP_WINDOW_REVERSED, "window-reversed", VP_GROUP_PLACEMENT | VP_MISPLACES_ZEROS)            \
    ROW(VP_STALE_WINDOW, "stale-window", VP_GROUP_PLACEMENT)                                       \
    ROW(VP_COLUMN_OFFSET, "column-offset", VP_GROUP_PLACEMENT)                                     \
    ROW(VP_INCOMPLETE_COLUMN, "incomplete-column", VP_GROUP_PLACEMENT)                             \
    ROW(VP_FRAME_LENGTH, "frame-length", VP_GROUP_PLACEMENT)                                       \
    ROW(VP_DATA_LOST, "data-lost", VP_GROUP_PLACEMENT)                                             \
    ROW(VP_UNINITIALISED_RAM, "uninitialised-ram", VP_GROUP_PLACEMENT)                             \
    ROW(VP_GREY_TABLE, "grey-table", VP_GROUP_VALUES)                                              \
    ROW(VP_LCD_VOLTAGE, "lcd-voltage", VP_GROUP_VALUES)                                            \
    ROW(VP_SCROLL_SETUP, "scroll-setup", VP_GROUP_VALUES)                                          \
    ROW(VP_WRITE_WHILE_SCROLLING, "write-while-scrolling", VP_GROUP_VALUES)                        \
    ROW(VP_SCROLL_TOO_SOON, "scroll-too-soon", VP_GROUP_VALUES)                                    \
    ROW(VP_INVALID_ARGUMENT, "invalid-argument", VP_GROUP_VALUES)                                  \
    ROW(VP_UNDEFINED_COMMAND, "undefined-command", VP_GROUP_VALUES)                                \
    ROW(VP_UNSUPPORTED_READ, "unsupported-read", VP_GROUP_VALUES)                                  \
    ROW(VP_SHORT_RESET, "short-reset", VP_GROUP_DETAILS)                                           \
    ROW(VP_CLOCK_TOO_FAST, "clock-too-fast", VP_GROUP_DETAILS)                                     \
    ROW(VP_TEARING, "tearing", VP_GROUP_DETAILS)                                                   \
    ROW(VP_TOUCH_BOOT, "touch-boot", VP_GROUP_DETAILS)                                             \
    ROW(VP_TOUCH_CHECKSUM, "touch-checksum", VP_GROUP_DETAILS)                                     \
    ROW(VP_TOUCH_READ_PAUSE, "touch-read-pause", VP_GROUP_DETAILS)                                 \
    ROW(VP_TOUCH_LOST, "touch-lost", VP_GROUP_DETAILS)                                             \
    ROW(VP_NOT_MODELLED, "not-modelled", VP_GROUP_DETAILS)

#define VP_KIND_OF_ROW(kind, id, properties) kind,
typedef enum { VP_FINDING_TABLE(VP_KIND_OF_ROW) VP_FINDING_KINDS } vp_finding_kind;

/* The properties of a kind. Each kind is in one group. */
enum {
    VP_GROUP_WIRES = 1 << 0,
    VP_GROUP_BYTE_KIND = 1 << 1, /* bytes are ignored, or taken for another kind of byte */
    VP_GROUP_CONTROLLER = 1 << 2,
    VP_GROUP_ARGUMENTS = 1 << 3,
    VP_GROUP_TRUNCATION = 1 << 4,
    VP_GROUP_DARKNESS = 1 << 5,
    VP_GROUP_SCAN = 1 << 6,
    VP_GROUP_PLACEMENT = 1 << 7,
    VP_GROUP_VALUES = 1 << 8,
    VP_GROUP_DETAILS = 1 << 9,
    VP_PICTURE_GROUPS = VP_GROUP_DARKNESS | VP_GROUP_SCAN | VP_GROUP_PLACEMENT,
    VP_IGNORED_TRAFFIC = 1 << 10,
    VP_MISPLACES_ZEROS = 1 << 11 /* it can explain why clearing RAM failed */
};

/* Past this many of a kind, different ones are counted as repeats too. */
enum { VP_FINDINGS_A_KIND = 4 };

/* A place in the traffic. */
typedef struct {
    vp_time time;
    vp_origin origin;
} vp_location;

typedef struct {
    vp_finding finding;
    vp_finding_kind kind;
    int key;
    vp_origin origin;
} vp_noted;

typedef struct {
    const bool *disabled; /* by kind */
    int count;
    vp_noted items[VP_FINDING_KINDS * VP_FINDINGS_A_KIND];
} vp_findings;

int vp_finding_kind_of(const char *id); /* or -1 */

/* A new finding that needs its message and fix, or NULL if it is switched off or repeats one with
 * the same key. A repeat that is more severe replaces the finding. */
vp_finding *vp_add_finding(vp_findings *findings, vp_finding_kind kind, int key,
                           vp_severity severity, vp_location location);

void vp_set_message(vp_finding *finding, const char *format, ...) VP_PRINTF(2);
void vp_set_fix(vp_finding *finding, const char *format, ...) VP_PRINTF(2);

/* The first of a kind, or NULL. */
vp_finding *vp_findings_get(vp_findings *findings, vp_finding_kind kind);

bool vp_has_error(vp_findings *findings, vp_finding_kind kind);
bool vp_has_error_in(const vp_findings *findings, unsigned groups);

/* Makes errors of the findings that have this property and at least this severity. */
void vp_escalate(vp_findings *findings, unsigned property, vp_severity from);

void vp_drop_groups(vp_findings *findings, unsigned groups);
void vp_findings_drop(vp_findings *findings, vp_finding_kind kind);
void vp_findings_sort(vp_findings *findings);

#endif
