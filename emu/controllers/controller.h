/* The contract between a controller and the rest of the program: the state of a chip (vp_chip) and
 * the description of its type (vp_controller). Everything that differs between chips is in the
 * description.
 *
 * A chip is a value. It has no I/O, allocation, globals or wall clock, so a copy is a snapshot.
 *
 * "Unverified" marks behaviour that no datasheet or hardware report confirms. Each chip's page in
 * docs/controllers lists it. */
#ifndef VP_CONTROLLER_H
#define VP_CONTROLLER_H

#include "controllers/command.h"
#include "controllers/ram_format.h"
#include "controllers/touch.h"

enum {
    VP_RAM_BYTES = 128 * 240,
    VP_RAM_BYTES_WITH_TOUCH = 4096,
    VP_MAX_SEGS = 480,
    VP_MAX_COMS = 129,
    VP_MAX_TABLES = 5,
    VP_NOT_SCANNED = -1
};

/* The common registers. They mean the same on every chip, but a chip may lack any of them: ask
 * vp_controller_setter first. Column registers count addresses. */
enum {
    VP_REG_NONE,
    VP_REG_ON,
    VP_REG_ALL_ON,
    VP_REG_ALL_OFF,
    VP_REG_INVERSE,
    VP_REG_CONTRAST,
    VP_REG_SUPPLY,
    VP_REG_IREF,
    VP_REG_MODE,
    VP_REG_FIRST_COLUMN,
    VP_REG_LAST_COLUMN,
    VP_REG_FIRST_LINE,
    VP_REG_LAST_LINE,
    VP_REG_SEG_REMAP,
    VP_REG_NIBBLE_REMAP,
    VP_REG_COM_REMAP,
    VP_REG_PIN_SPLIT,
    VP_REG_PIN_SWAP,
    VP_REG_MUX,
    VP_REG_OFFSET,
    VP_REG_START_LINE,
    VP_REG_ZOOM,
    VP_REG_FIXED_ROWS,
    VP_REG_SCROLL_ROWS,
    VP_REG_FADE_MODE,
    VP_REG_FADE_INTERVAL,
    VP_REG_DIVIDER,
    VP_REG_OSCILLATOR,
    VP_REG_PHASE_1,
    VP_REG_PHASE_2,
    VP_REG_LOCKED,
    VP_REG_RAM_ASLEEP,
    VP_REG_COMMAND_SET,
    VP_REG_TOUCH_ADDRESS,
    VP_REG_OWN, /* from here on each chip numbers its own */
    VP_REG_COUNT = VP_REG_OWN + 80
};

typedef enum { VP_HORIZONTAL, VP_VERTICAL, VP_PAGE_MODE } vp_mode;
typedef enum { VP_COMMAND, VP_DATA } vp_dc;

/* What the pointer does after the last column. */
typedef enum { VP_COLUMN_WRAPS, VP_COLUMN_LEAVES_RAM, VP_COLUMN_STAYS } vp_line_end;

typedef enum {
    VP_SHOWING,
    VP_DARK_OFF,
    VP_DARK_NO_SUPPLY,
    VP_DARK_NO_OSCILLATOR,
    VP_DARK_POWER_SAVE,
    VP_DARK_FADED
} vp_darkness;

/* The settings that the module's wiring fixes. */
typedef struct {
    bool external_supply;
    bool no_iref_resistor;
    uint8_t mode;        /* the level of a MODE pin */
    uint8_t status_id;   /* the low nibble of the status byte */
    uint8_t scan_rows;   /* on a chip without a multiplex command; 0 for all rows */
    bool supply_by_gpio; /* the chip's GPIO pin enables the module's converter */
} vp_straps;

/* RAM is lines of bytes ("cells"). They are stored after the remap, so in the order of the pads. */
typedef struct {
    uint8_t cells[VP_RAM_BYTES];
    uint8_t written[VP_RAM_BYTES]; /* the bits that no longer hold power-on noise */
} vp_ram;

typedef struct {
    bool configured, running;
    int8_t direction; /* pixels per step towards higher addresses; may be 0 or negative */
    vp_area area;
    uint16_t frames_per_step;
    uint8_t rows_per_step, row_position;
    vp_time elapsed; /* since the last step */
} vp_scroll;

/* A frame is the scan of its rows, then blanking. */
typedef struct {
    vp_time scan, blank;
} vp_timing;

typedef struct vp_controller vp_controller;

struct vp_chip {
    const vp_controller *controller;
    vp_straps straps;
    uint16_t segs, coms, columns; /* in use under these straps; columns counts bytes */
    uint8_t reg[VP_REG_COUNT];

    uint16_t column; /* counts bytes, not addresses */
    uint8_t line;
    vp_line_end line_end;
    vp_ram_access ram_access; /* what the last command opened RAM for */
    uint8_t held_byte;        /* the first half of a column that is stored as a whole */
    bool read_primed;         /* the dummy read has been made */
    bool modifying;           /* read-modify-write */
    uint16_t modify_column;
    uint8_t modify_line;

    uint8_t pending[VP_MAX_COMMAND]; /* a command whose arguments are still arriving */
    uint8_t pending_count, pending_size;
    uint16_t data_run; /* bytes still to come of an announced run on a bus without D/C */

    vp_time now, frame_start;
    vp_time fr_fell;           /* the last falling edge of a captured FR, or 0 */
    vp_timing nominal, timing; /* from the registers; as measured on a captured FR */
    uint64_t frames, fade_start;
    vp_scroll scroll;

    /* Only a chip with has_touch has a touch unit. It uses memory that other chips use as RAM, so
     * never write to RAM beyond vp_ram_size. */
    union {
        vp_ram ram;
        struct {
            uint8_t ram_beside_touch[VP_RAM_BYTES + VP_RAM_BYTES_WITH_TOUCH];
            vp_touch touch;
        };
    };
};

/* The RAM row that one step of the scan reads (or VP_NOT_SCANNED), and the pad that it drives. */
typedef struct {
    int row, com;
    int second_com; /* another pad that is driven in the same way; 0 for none */
} vp_scan_step;

/* A demand of the datasheet that the registers do not meet, and that the levels do not show. */
typedef struct {
    int reg; /* the register at fault, or VP_REG_NONE if all is well */
    const char *problem, *fix;
} vp_unmet_demand;

struct vp_controller {
    const char *name, *alias; /* the alias is optional */
    const char *usual_panel;  /* the name of its most common built-in panel */
    uint16_t segs, coms;
    bool is_lcd;

    /* RAM and its pointer. */
    const vp_ram_format *format;
    uint16_t columns, lines;         /* columns counts bytes */
    uint16_t column_mask, line_mask; /* the widths of the two counters */
    vp_line_end line_end;            /* after a reset */
    bool page_mode_is_full_width;    /* page mode ignores the column window */
    bool vertical_mode_keeps_column;
    bool stores_byte_pairs; /* the first byte of a column waits for the second */

    /* Buses. */
    uint8_t first_address, last_address; /* 0 if the chip has no I2C */
    bool reads_ram_over_i2c, reads_status_over_i2c;
    bool three_wire_runs; /* 3-wire SPI announces data runs instead of sending a ninth bit */
    uint32_t max_spi_hz, max_three_wire_hz;
    vp_time min_reset;

    /* The level of D/C for arguments. With VP_DATA, every byte with D/C low starts a command, and
     * data reaches RAM only after a command with `opens_ram`. */
    vp_dc argument_dc;

    /* Extra parts. */
    bool has_touch, has_fr, has_serial_protocol;

    /* For each command set, the tables to search in order. */
    const vp_command *tables[2][VP_MAX_TABLES];

    /* Commands in hex. `reset` gives the datasheet's reset values. `power_up` is all that a driver
     * has to send apart from the geometry, the picture and "display on". */
    const char *reset, *power_up;

    /* Optional, for telling relatives apart: commands that drivers for this chip often send, as in
     * "D5 A0|8D". An opcode that the chip lacks may be listed too. */
    const char *habits;

    int (*scan_steps)(const vp_chip *chip);
    vp_scan_step (*scan)(const vp_chip *chip, int step);
    vp_timing (*timing)(const vp_chip *chip);
    void (*tones)(const vp_chip *chip, float tones[VP_LEVELS]);

    /* These are optional. */
    void (*after_reset)(vp_chip *chip);
    int (*seg_pad)(const vp_chip *chip, int seg);
    vp_darkness (*darkness)(const vp_chip *chip); /* called only while the display is on */
    uint8_t (*status)(const vp_chip *chip);
    vp_unmet_demand (*unmet_demand)(const vp_chip *chip);
};

static inline const vp_controller *vp_controller_of(const vp_chip *chip)
{
    return chip->controller;
}

const vp_command *vp_controller_command(const vp_controller *controller, int set, uint8_t opcode);

/* The commands of a set in table order. Returns NULL when `index` is past the last. */
const vp_command *vp_controller_command_at(const vp_controller *controller, int set, int index);

/* The command that sets a register, or NULL if the chip lacks that register. */
const vp_command *vp_controller_setter(const vp_controller *controller, int reg);

/* The command that has to come before pixels. Its count is 0 if the chip needs none. */
vp_call vp_call_opening_ram(const vp_controller *controller);

#endif
