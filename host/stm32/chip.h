/* The types from which a family of chips is declared; families.c has the tables. */
#ifndef CHIP_H
#define CHIP_H

#include "runner/chains.h"
#include "timeline.h"

typedef struct peripheral peripheral;

/* One version of one kind of peripheral. Without `read` or `write`, a register keeps its value. */
typedef struct {
    size_t state_size;
    void (*reset)(peripheral *self);
    uint32_t (*read)(peripheral *self, uint32_t offset);
    /* `value` is the whole register, also after a narrower access. */
    void (*write)(peripheral *self, uint32_t offset, uint32_t value);
    void (*ring)(peripheral *self); /* its alarm */
    /* Sees a write that is lost because the clock is off. */
    void (*write_unclocked)(peripheral *self, uint32_t offset, uint32_t value);
    bool is_polled;      /* firmware reads its status while it waits for a byte */
    bool sends;          /* it carries display traffic, so its writes get a call chain */
    bool counts_effects; /* it calls waits_note_effect itself, for the writes that change something
                          */
} peripheral_model;

/* The RCC register that holds a peripheral's enable bit. */
typedef enum { ALWAYS_ON, APB1, APB1_HIGH, APB2, AHB, PORTS, CLOCK_BUS_COUNT } clock_bus;

typedef struct {
    const char *name;
    uint32_t base;
    clock_bus bus;
    uint8_t enable_bit;
    const peripheral_model *model; /* NULL if it is not modelled, and only has a name */
    uint8_t irqs[8]; /* I2C: events, errors. Timer: update, compare. DMA: one for each channel */
    /* SCL and SDA, or SCK and MOSI: "B6:4 B8:4" is PB6 or PB8 in alternate function 4. On the F1
     * the number is the value of the remap bit. */
    const char *pins[2];
    /* Where its requests to send go: "16" is DMA1 channel or stream 6, "16:3" is the same with
     * request 3 selected, and ":17" is any channel with request 17 in the DMAMUX. */
    const char *dma_routes;
    uint32_t remap_bit;
} placement;

enum { REGISTER_COUNT = 256, PERIPHERAL_SIZE = 4 * REGISTER_COUNT };
enum { TO_SEND, TO_RECEIVE };

struct peripheral {
    const placement *at;
    const peripheral_model *model;
    uint32_t base;
    void *state;
    timed_alarm alarm;
    bool irq_levels[8];
    bool dma_requests[2];
    bool is_clocked, has_lost_writes, is_written;
    uint32_t access_size;       /* in bytes, of the read or write under way */
    unsigned connected_version; /* of the pins' modes, when it was last seen to have its pins */
    const char *missing_part;   /* which the firmware has switched on, and vpanel lacks */
    site_id site;               /* of the code that last told it to send */
    uint32_t registers[REGISTER_COUNT];
};

#define REG(self, offset) ((self)->registers[(offset) / 4])

/* Stands in for the status bits of a peripheral that is not modelled: whenever the register at
 * `cause` has all bits of `when`, the bits of `clear` go off at `address`, and those of `set` on.
 */
typedef struct {
    uint32_t address, when, clear, set, cause;
} status_rule;

typedef struct {
    uint8_t offset, on_bit, ready_bit;
} oscillator;

typedef struct {
    /* The system clock for a source of the clock switch, given the RCC and the crystal. */
    double (*system_hertz)(const peripheral *rcc, unsigned source, double crystal);
    uint32_t fastest;
    uint8_t configuration, switch_bits, ahb_shift, apb_shifts[2]; /* CFGR and its fields */
    uint8_t enables[CLOCK_BUS_COUNT]; /* the offsets of those registers */
    uint8_t reset_distance;      /* how far each reset register lies before its enable register */
    uint8_t i2c_selector;        /* the offset of CFGR3 or CCIPR */
    uint32_t reset_values[3][2]; /* offset and value */
    oscillator oscillators[10];
} clock_tree;

typedef enum { CORTEX_M0, CORTEX_M3, CORTEX_M4 } core_kind;

typedef struct {
    const char *name; /* "STM32F1" */
    core_kind core;
    uint32_t ram_size, ccm_size, flash_size; /* of its largest chips */
    bool dma_reaches_ccm, pins_start_analog;
    int least_irqs; /* in a full vector table, if that tells it from a family that looks the same */
    const clock_tree *clocks;
    placement first_port;
    int port_count;
    const placement *peripherals; /* both lists end with zeros */
    const status_rule *rules;
} chip_family;

#endif
