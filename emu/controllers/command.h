/* A command is one row of a table. Execution, the listing, the checks and the repair all read it.
 */
#ifndef VP_COMMAND_H
#define VP_COMMAND_H

#include "vpanel_types.h"

enum { VP_MAX_FIELDS = 8, VP_MAX_COMMAND = 16 };

typedef struct vp_chip vp_chip;

typedef struct {
    const char *name; /* as listings and findings print it */
    uint8_t byte;     /* which byte holds it; 0 is the opcode */
    uint8_t mask;
    uint8_t reg;        /* the register that keeps it, or VP_REG_NONE */
    const char *labels; /* "off|on": a name for each value */
    uint8_t min, max;   /* what the datasheet allows; a max of 0 allows the whole mask */
    uint8_t bias;       /* added for printing: a multiplex of 3F is 64 rows */
    uint8_t repeat;     /* this many bytes fill as many registers */
    bool ignores_bad;   /* a value out of range leaves the register as it was */
    bool by_handler;    /* the handler stores it, because the straps decide the range */
    bool is_pixels;     /* the byte is written to RAM */
} vp_field;

typedef enum {
    VP_TOPIC_ANALOG,  /* voltages and timing: the levels stay as they are */
    VP_TOPIC_POINTER, /* moves the pointer and leaves the window */
    VP_TOPIC_WINDOW,
    VP_TOPIC_LAYOUT, /* how bytes become pixels, and where those lie on the glass */
    VP_TOPIC_POWER,
    VP_TOPIC_TONE,    /* contrast and grey tables */
    VP_TOPIC_SCROLL,  /* sets up, starts or stops continuous scrolling */
    VP_TOPIC_SHIFT,   /* moves RAM once */
    VP_TOPIC_CONTROL, /* locks, command sets, resets, no-ops, and opening RAM */
    VP_TOPIC_DRAW     /* writes an area of RAM without data bytes */
} vp_topic;

typedef enum { VP_RAM_CLOSED, VP_RAM_WRITE, VP_RAM_READ } vp_ram_access;

/* Inclusive, in addresses. */
typedef struct {
    uint8_t first_line, last_line, first_column, last_column;
} vp_area;

typedef struct {
    uint8_t first, last; /* opcode range */
    uint8_t arg_count;
    vp_topic topic;
    const char *name; /* NULL ends a table */
    vp_field fields[VP_MAX_FIELDS];
    /* Runs after the fields are stored, if there is more to do. values[i] belongs to fields[i]. */
    void (*run)(vp_chip *chip, const uint8_t *values);
    vp_ram_access opens_ram;                /* until the next command */
    vp_area (*area)(const uint8_t *values); /* what a VP_TOPIC_DRAW command writes */
} vp_command;

/* A complete command as it arrived. */
typedef struct {
    const vp_command *command; /* NULL if the opcode is undefined, locked out or cut short */
    uint8_t bytes[VP_MAX_COMMAND];
    uint8_t count;
    bool locked_out;
    bool cut_short; /* the next opcode came before all arguments had come as data */
} vp_call;

int vp_command_field_count(const vp_command *command);
const vp_field *vp_command_field_of(const vp_command *command, int reg);

uint8_t vp_field_get(const vp_field *field, const uint8_t *bytes);
void vp_field_put(const vp_field *field, uint8_t *bytes, int value);
int vp_field_largest(const vp_field *field); /* that the mask can hold */
bool vp_field_allows(const vp_field *field, int value);
void vp_field_describe(const vp_field *field, int value, char *text, size_t size);

/* "Set Multiplex Ratio: rows 64" */
void vp_call_describe(const vp_call *call, char *text, size_t size);

/* The addresses that a VP_TOPIC_DRAW command writes. They may reach beyond the RAM. */
vp_area vp_call_area(const vp_call *call);

/* The first field whose value the datasheet forbids, or NULL. */
const vp_field *vp_call_bad_field(const vp_call *call);

#endif
