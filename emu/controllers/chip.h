/* A display controller as a value: no I/O, allocation, globals or wall clock, so a copy is a
 * snapshot. What tells one chip from another is its vp_controller.
 *
 * "Unverified" marks behaviour that no datasheet or hardware report confirms; each chip's page in
 * docs/controllers lists it. */
#ifndef VP_CHIP_H
#define VP_CHIP_H

#include "controllers/command.h"
#include "controllers/touch.h"

enum {
    VP_RAM_BYTES = 17 * 640,
    VP_MAX_SEGS = 160,
    VP_MAX_COMS = 129,
    VP_LEVELS = 16,
    VP_FULL = VP_LEVELS - 1,
    VP_NOT_SCANNED = -1
};

/* Registers that mean the same on every chip that has them. */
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

typedef enum {
    VP_LAYOUT_PAGES,   /* a byte is 8 rows of one SEG */
    VP_LAYOUT_NIBBLES, /* a byte is two SEGs of one row */
    VP_LAYOUT_PLANES   /* four bytes are the four bits of 8 rows of one SEG */
} vp_layout;

typedef enum {
    VP_SHOWING,
    VP_DARK_OFF,
    VP_DARK_NO_SUPPLY,
    VP_DARK_NO_OSCILLATOR,
    VP_DARK_POWER_SAVE,
    VP_DARK_FADED
} vp_darkness;

/* What the module's wiring fixes. */
typedef struct {
    bool external_supply;
    bool no_iref_resistor;
    uint8_t mode;      /* the ST7528's MODE pin */
    uint8_t status_id; /* the low nibble of the status byte */
} vp_straps;

/* RAM is lines of bytes, in the order of the SEG outputs. A line is a page or a row. */
typedef struct {
    uint8_t cells[VP_RAM_BYTES];
    uint8_t written[VP_RAM_BYTES]; /* the bits that no longer hold power-on noise */
} vp_ram;

/* Inclusive, in addresses. */
typedef struct {
    uint8_t first_line, last_line, first_column, last_column;
} vp_area;

typedef struct {
    bool configured, running;
    int8_t direction; /* +1 to higher addresses, -1 to lower, 0 for no column movement */
    vp_area area;
    uint16_t frames_per_step;
    uint8_t rows_per_step, row_position;
    vp_time elapsed; /* since the last step */
} vp_scroll;

/* A frame is the scan of its rows, then blanking. */
typedef struct {
    vp_time scan, blank;
} vp_timing;

struct vp_chip {
    uint8_t model; /* its place in the registry */
    vp_straps straps;
    uint16_t segs, coms, columns; /* in use under these straps; columns counts bytes */
    uint8_t reg[VP_REG_COUNT];

    uint16_t column; /* counts bytes, so on the ST7528 it is four times the column */
    uint8_t line;
    bool read_primed; /* the dummy read has been made */
    bool modifying;   /* read-modify-write */
    uint16_t modify_column;

    uint8_t pending[VP_MAX_COMMAND]; /* a command whose arguments are still arriving */
    uint8_t pending_count, pending_size;
    uint16_t data_run; /* bytes still to come of an announced run on a bus without D/C */

    vp_time now, frame_start;
    vp_time fr_fell;           /* the last falling edge of a captured FR, or 0 */
    vp_timing nominal, timing; /* from the registers; as measured on a captured FR */
    uint64_t frames, fade_start;
    vp_scroll scroll;

    vp_ram ram;
    vp_touch touch;
};

/* Where one step of the scan reads, and which pad it drives. */
typedef struct {
    int row, com;
} vp_scan_step;

typedef struct {
    const char *name;
    vp_layout layout;
    uint16_t segs, coms;
    uint16_t columns, lines;         /* of RAM; columns counts bytes */
    uint16_t column_mask, line_mask; /* the widths of the pointers */
    bool column_sticks;              /* the pointer stops behind the last column */
    bool page_mode_is_full_width;    /* page mode takes no notice of the column window */
    bool is_lcd, has_touch, has_fr;
    bool reads_ram_over_i2c, reads_status_over_i2c;
    bool three_wire_runs; /* 3-wire SPI announces data runs instead of sending a ninth bit */
    uint8_t first_address, last_address;
    uint32_t max_spi_hz, max_three_wire_hz;
    vp_time min_reset;

    /* For each command set, the tables to search in order. */
    const vp_command *tables[2][3];

    /* Command bytes in hex. `reset` gives the datasheet's reset values; `power_up` is all that a
     * driver has to send apart from the geometry, the picture and "display on". */
    const char *reset, *power_up;

    void (*after_reset)(vp_chip *chip); /* optional */
    int (*scan_steps)(const vp_chip *chip);
    vp_scan_step (*scan)(const vp_chip *chip, int step);
    int (*seg_pad)(const vp_chip *chip, int seg); /* optional */
    vp_timing (*timing)(const vp_chip *chip);
    vp_darkness (*darkness)(const vp_chip *chip); /* asked only while the display is on */
    void (*tones)(const vp_chip *chip, float tones[VP_LEVELS]);
    uint8_t (*status)(const vp_chip *chip); /* optional */
} vp_controller;

/* The registry. */
extern const vp_controller *const vp_controllers[];
int vp_controller_count(void);
int vp_controller_find(const char *name); /* or -1 */

static inline const vp_controller *vp_controller_at(int model)
{
    return vp_controllers[model];
}

static inline const vp_controller *vp_controller_of(const vp_chip *chip)
{
    return vp_controller_at(chip->model);
}

const vp_command *vp_controller_command(const vp_controller *controller, int set, uint8_t opcode);

/* The commands of a set in table order, and NULL behind the last. */
const vp_command *vp_controller_command_at(const vp_controller *controller, int set, int index);

void vp_chip_power_on(vp_chip *chip, int model, vp_straps straps, uint32_t noise_seed);
void vp_chip_reset(vp_chip *chip);

/* Takes any bytes, as the silicon does. Judging them is the checks' job. */
void vp_chip_write(vp_chip *chip, vp_dc dc, const uint8_t *bytes, size_t count);
void vp_chip_write_hex(vp_chip *chip, const char *commands);

/* The two halves of a command byte, for callers that want to look in between. */
bool vp_chip_collect(vp_chip *chip, uint8_t byte, vp_call *call);
void vp_chip_execute(vp_chip *chip, const vp_call *call);

uint8_t vp_chip_read(vp_chip *chip, vp_dc dc);

vp_darkness vp_chip_darkness(const vp_chip *chip);

/* The light (or, on an LCD, the darkness) of each level, from 0 to 1. */
void vp_chip_tones(const vp_chip *chip, float tones[VP_LEVELS]);

#endif
