/* The list of findings. docs/findings.md explains each id. */
#ifndef VP_FINDINGS_H
#define VP_FINDINGS_H

#include "bus/event.h"
#include "vpanel.h"

#define VP_SEVERITY_NAMES "note|warning|error"

typedef enum {
    VP_UNDERSAMPLED,
    VP_LOST_BITS,
    VP_CAPTURE_GLITCH,
    VP_SPI_MODE,
    VP_SPI_BIT_ORDER,
    VP_HELD_IN_RESET,
    VP_WRONG_I2C_ADDRESS,
    VP_NOT_ACKNOWLEDGED,
    VP_NO_TRAFFIC,
    VP_I2C_CONTROL_BYTE,
    VP_DC_LINE,
    VP_CHIP_LOCKED,
    VP_EXTENDED_SET_NOT_SELECTED,
    VP_EXTENDED_SET_LEFT_ON,
    VP_WRONG_CONTROLLER,
    VP_ARGUMENT_AS_DATA,
    VP_MISSING_ARGUMENT,
    VP_I2C_WRITE_TRUNCATED,
    VP_CHARGE_PUMP_OFF,
    VP_POWER_SEQUENCE,
    VP_DISPLAY_NEVER_ON,
    VP_RAM_NOT_SHOWN,
    VP_IREF_NOT_SELECTED,
    VP_COM_PINS_MISMATCH,
    VP_MULTIPLEX_MISMATCH,
    VP_ROW_OFFSET,
    VP_MIRRORED,
    VP_REMAP_AFTER_WRITE,
    VP_ADDRESSING_MODE,
    VP_WINDOW_OUT_OF_RANGE,
    VP_WINDOW_REVERSED,
    VP_STALE_WINDOW,
    VP_COLUMN_OFFSET,
    VP_INCOMPLETE_COLUMN,
    VP_FRAME_LENGTH,
    VP_DATA_LOST,
    VP_UNINITIALISED_RAM,
    VP_GREY_TABLE,
    VP_LCD_VOLTAGE,
    VP_SCROLL_SETUP,
    VP_WRITE_WHILE_SCROLLING,
    VP_SCROLL_TOO_SOON,
    VP_INVALID_ARGUMENT,
    VP_UNDEFINED_COMMAND,
    VP_UNSUPPORTED_READ,
    VP_SHORT_RESET,
    VP_CLOCK_TOO_FAST,
    VP_TEARING,
    VP_TOUCH_BOOT,
    VP_TOUCH_CHECKSUM,
    VP_TOUCH_READ_PAUSE,
    VP_TOUCH_LOST,
    VP_NOT_MODELLED,
    VP_FINDING_KINDS
} vp_finding_kind;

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
