/* The kinds of finding, and a list of findings. docs/findings.md explains each id. */
#ifndef VP_FINDINGS_H
#define VP_FINDINGS_H

#include "checks/edit.h"
#include "vpanel.h"

#define VP_SEVERITY_NAMES "note|warning|error"

/* The fixed properties of a kind. */
enum {
    VP_INDEPENDENT = 1 << 0,  /* it holds whatever the bytes mean, so it is never a consequence */
    VP_GARBLES = 1 << 1,      /* as an error, it makes the findings after it meaningless */
    VP_PICTURE = 1 << 2,      /* it says that the picture is wrong */
    VP_SYMPTOM = 1 << 3,      /* it describes the glass, so it holds for garbled bytes too */
    VP_TONES = 1 << 4,        /* it may change the brightness of the levels, and not the levels */
    VP_MAY_BE_MEANT = 1 << 5, /* some working drivers do it on purpose */
    VP_GLASS = 1 << 6,        /* it depends on the size and the wiring of the glass */
};

/* Causes come before their effects. The judge tries them in this order, and reports keep it. */
#define VP_FINDING_TABLE(ROW)                                                                      \
    ROW(VP_PERIPHERAL_SETUP, "peripheral-setup", VP_INDEPENDENT | VP_GARBLES)                      \
    ROW(VP_DMA_SETUP, "dma-setup", VP_INDEPENDENT | VP_GARBLES)                                    \
    ROW(VP_BUS_BUSY, "bus-busy", VP_INDEPENDENT | VP_GARBLES)                                      \
    ROW(VP_SDK_MISUSE, "sdk-misuse", VP_INDEPENDENT)                                               \
    ROW(VP_DEADLOCK, "deadlock", VP_INDEPENDENT | VP_GARBLES)                                      \
    ROW(VP_ABSENT_DEVICE, "absent-device", VP_INDEPENDENT | VP_GARBLES)                            \
    ROW(VP_UNDERSAMPLED, "undersampled", VP_INDEPENDENT | VP_GARBLES)                              \
    ROW(VP_LOST_BITS, "lost-bits", VP_INDEPENDENT)                                                 \
    ROW(VP_CAPTURE_GLITCH, "capture-glitch", VP_INDEPENDENT)                                       \
    ROW(VP_SPI_MODE, "spi-mode", VP_INDEPENDENT)                                                   \
    ROW(VP_SPI_BIT_ORDER, "spi-bit-order", VP_GARBLES)                                             \
    ROW(VP_HELD_IN_RESET, "held-in-reset", 0)                                                      \
    ROW(VP_WRONG_I2C_ADDRESS, "wrong-i2c-address", 0)                                              \
    ROW(VP_NOT_ACKNOWLEDGED, "not-acknowledged", VP_INDEPENDENT)                                   \
    ROW(VP_EXTENDED_SET_NOT_SELECTED, "extended-set-not-selected", VP_GARBLES | VP_TONES)          \
    ROW(VP_I2C_CONTROL_BYTE, "i2c-control-byte", VP_GARBLES)                                       \
    ROW(VP_DC_LINE, "dc-line", VP_GARBLES)                                                         \
    ROW(VP_UNKNOWN_CONTROLLER, "unknown-controller", 0)                                            \
    ROW(VP_NO_TRAFFIC, "no-traffic", 0)                                                            \
    ROW(VP_CHIP_LOCKED, "chip-locked", VP_GARBLES)                                                 \
    ROW(VP_EXTENDED_SET_LEFT_ON, "extended-set-left-on", VP_GARBLES)                               \
    ROW(VP_WRONG_CONTROLLER, "wrong-controller", VP_GARBLES)                                       \
    ROW(VP_ARGUMENT_AS_DATA, "argument-as-data", VP_GARBLES)                                       \
    ROW(VP_ARGUMENT_AS_COMMAND, "argument-as-command", VP_GARBLES)                                 \
    ROW(VP_MISSING_ARGUMENT, "missing-argument", 0)                                                \
    ROW(VP_MISTYPED_COMMAND, "mistyped-command", 0)                                                \
    ROW(VP_I2C_WRITE_TRUNCATED, "i2c-write-truncated", 0)                                          \
    ROW(VP_POWER_SEQUENCE, "power-sequence", VP_PICTURE | VP_SYMPTOM)                              \
    ROW(VP_CHARGE_PUMP_OFF, "charge-pump-off", VP_PICTURE | VP_SYMPTOM)                            \
    ROW(VP_DISPLAY_NEVER_ON, "display-never-on", VP_PICTURE | VP_SYMPTOM)                          \
    ROW(VP_RAM_NOT_SHOWN, "ram-not-shown", VP_PICTURE | VP_SYMPTOM)                                \
    ROW(VP_IREF_NOT_SELECTED, "iref-not-selected", VP_PICTURE | VP_TONES)                          \
    ROW(VP_COM_PINS_MISMATCH, "com-pins-mismatch", VP_GLASS | VP_PICTURE | VP_MAY_BE_MEANT)        \
    ROW(VP_MULTIPLEX_MISMATCH, "multiplex-mismatch", VP_GLASS | VP_PICTURE | VP_MAY_BE_MEANT)      \
    ROW(VP_ROW_OFFSET, "row-offset", VP_GLASS | VP_PICTURE | VP_MAY_BE_MEANT)                      \
    ROW(VP_MIRRORED, "mirrored", VP_GLASS | VP_PICTURE | VP_MAY_BE_MEANT)                          \
    ROW(VP_REMAP_AFTER_WRITE, "remap-after-write", VP_PICTURE | VP_MAY_BE_MEANT)                   \
    ROW(VP_ADDRESSING_MODE, "addressing-mode", VP_PICTURE | VP_MAY_BE_MEANT)                       \
    ROW(VP_WINDOW_OUT_OF_RANGE, "window-out-of-range", VP_PICTURE)                                 \
    ROW(VP_WINDOW_REVERSED, "window-reversed", VP_PICTURE)                                         \
    ROW(VP_WINDOW_SIZE, "window-size", VP_GLASS | VP_PICTURE | VP_MAY_BE_MEANT)                    \
    ROW(VP_STALE_WINDOW, "stale-window", VP_PICTURE | VP_MAY_BE_MEANT)                             \
    ROW(VP_POINTER_UNDONE, "pointer-undone", VP_PICTURE | VP_MAY_BE_MEANT)                         \
    ROW(VP_COLUMN_OFFSET, "column-offset", VP_GLASS | VP_PICTURE | VP_MAY_BE_MEANT)                \
    ROW(VP_INCOMPLETE_COLUMN, "incomplete-column", VP_PICTURE)                                     \
    ROW(VP_FRAME_LENGTH, "frame-length", VP_PICTURE)                                               \
    ROW(VP_DATA_LOST, "data-lost", VP_PICTURE)                                                     \
    ROW(VP_UNINITIALISED_RAM, "uninitialised-ram", VP_GLASS | VP_PICTURE | VP_SYMPTOM)             \
    ROW(VP_GREY_TABLE, "grey-table", VP_PICTURE | VP_TONES)                                        \
    ROW(VP_WRONG_PIXELS, "wrong-pixels", VP_INDEPENDENT)                                           \
    ROW(VP_LCD_VOLTAGE, "lcd-voltage", 0)                                                          \
    ROW(VP_SCROLL_SETUP, "scroll-setup", 0)                                                        \
    ROW(VP_WRITE_WHILE_SCROLLING, "write-while-scrolling", 0)                                      \
    ROW(VP_SCROLL_TOO_SOON, "scroll-too-soon", 0)                                                  \
    ROW(VP_INVALID_ARGUMENT, "invalid-argument", 0)                                                \
    ROW(VP_UNDEFINED_COMMAND, "undefined-command", 0)                                              \
    ROW(VP_UNSUPPORTED_READ, "unsupported-read", 0)                                                \
    ROW(VP_SHORT_RESET, "short-reset", VP_INDEPENDENT)                                             \
    ROW(VP_CLOCK_TOO_FAST, "clock-too-fast", VP_INDEPENDENT)                                       \
    ROW(VP_TEARING, "tearing", VP_INDEPENDENT)                                                     \
    ROW(VP_TOUCH_BOOT, "touch-boot", VP_INDEPENDENT)                                               \
    ROW(VP_TOUCH_CHECKSUM, "touch-checksum", VP_INDEPENDENT)                                       \
    ROW(VP_TOUCH_READ_PAUSE, "touch-read-pause", VP_INDEPENDENT)                                   \
    ROW(VP_TOUCH_LOST, "touch-lost", VP_INDEPENDENT)                                               \
    ROW(VP_NOT_MODELLED, "not-modelled", VP_INDEPENDENT)

#define VP_KIND_OF_ROW(kind, id, properties) kind,
typedef enum { VP_FINDING_TABLE(VP_KIND_OF_ROW) VP_FINDING_KINDS } vp_finding_kind;

/* Past this many of a kind, different ones are counted as repeats too. */
enum { VP_FINDINGS_A_KIND = 4 };

/* Names one finding, also in a replay of changed traffic. The rule chooses the number. */
typedef struct {
    vp_finding_kind kind;
    int number;
} vp_finding_key;

/* A suspicion before the judge has seen it, and a finding after. */
typedef struct {
    vp_finding finding;
    vp_finding_key key;
    vp_location location; /* of the command or the data; `finding.where` is its text */
    vp_location fault;    /* the byte that is wrong, such as one argument of that command */
    bool has_edit;
    bool is_hunch;             /* it is reported only if it explains a wrong picture */
    bool suggests_other_glass; /* the traffic would be right for a module that is not built in */
    bool is_common; /* many working drivers do it, so no other fault is sought as its cause */
    bool proved;    /* a replay with the fix has removed it */
    bool is_consequence;
    vp_finding_key cause;
} vp_finding_entry;

typedef struct {
    const bool *disabled; /* by kind */
    int count;
    vp_finding_entry *latest; /* that vp_add_finding added or counted, or NULL */
    vp_finding_entry items[VP_FINDING_KINDS * VP_FINDINGS_A_KIND];
} vp_findings;

int vp_finding_kind_of(const char *id); /* or -1 */
const char *vp_finding_id(vp_finding_kind kind);
bool vp_kind_has(vp_finding_kind kind, unsigned properties); /* any of them */
bool vp_kind_precedes(vp_finding_kind first, vp_finding_kind second);

static inline vp_finding_entry *vp_findings_end(vp_findings *findings)
{
    return findings->items + findings->count;
}

/* An empty list, for free(). */
vp_findings *vp_findings_new(const bool *disabled);
void vp_findings_copy(vp_findings *to, const vp_findings *from);

/* A new finding that needs its message and fix, or NULL if it is switched off or repeats one with
 * the same key. A repeat that is more severe replaces the finding. */
vp_finding *vp_add_finding(vp_findings *findings, vp_finding_key key, vp_severity severity,
                           vp_location location);

/* Both accept NULL. A message that describes the glass reads "FACT, so EFFECT". */
void vp_set_message(vp_finding *finding, const char *format, ...) VP_PRINTF(2);
void vp_set_fix(vp_finding *finding, const char *format, ...) VP_PRINTF(2);

/* Replaces the ", so EFFECT" of a message, when the effect has turned out not to be there. */
void vp_replace_effect(vp_finding *finding, const char *text);

/* Both return NULL if there is none. */
vp_finding_entry *vp_findings_find(vp_findings *findings, vp_finding_key key);
vp_finding_entry *vp_findings_get(vp_findings *findings, vp_finding_kind kind);

bool vp_is_unknown_controller(const vp_findings *findings);

/* Whether it says that the final picture may be wrong in a way that another fault could explain. */
bool vp_suspects_picture(const vp_finding_entry *entry);
bool vp_picture_is_suspect(const vp_findings *findings);

void vp_findings_remove(vp_findings *findings, vp_finding_entry *entry);

/* By the table, and then by place. Hunches follow the others of their kind, by number. */
void vp_findings_sort_by_kind(vp_findings *findings);

/* The most severe first, and each followed by its consequences. */
void vp_findings_sort(vp_findings *findings);

#endif
