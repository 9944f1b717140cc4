/* The touch side of the SSD7317: its loader, registers, report queue and IRQ. A value, like the
 * chip that holds it. The uploaded firmware is stored and summed, never executed. */
#ifndef VP_TOUCH_H
#define VP_TOUCH_H

#include "vpanel_types.h"

enum { VP_REPORT_SIZE = 6, VP_TOUCH_QUEUE = 32, VP_TOUCH_REGISTERS = 256, VP_BANK_BYTES = 16384 };

typedef enum { VP_BANK_CONTROL, VP_BANK_PM, VP_BANK_DM, VP_BANK_TM, VP_BANK_COUNT } vp_bank;
typedef enum { VP_TOUCH_NOBODY, VP_TOUCH_MAIN, VP_TOUCH_LOADER } vp_touch_port;

/* Main registers, then offsets in the control bank. */
enum {
    VP_TOUCH_LOW_POWER = 0x0037,
    VP_TOUCH_CLEAR_IRQ = 0x0043,
    VP_TOUCH_ENABLES = 0x005D,
    VP_TOUCH_STATUS = 0x0AF0,
    VP_TOUCH_REPORT = 0x0AF1,
    VP_LOADER_CPU = 0x80,
    VP_LOADER_LENGTH = 0x81,
    VP_LOADER_TRIGGER = 0x83
};

typedef enum {
    VP_TOUCH_QUEUED,
    VP_TOUCH_NOT_RUNNING,
    VP_TOUCH_FILTERED,
    VP_TOUCH_FULL
} vp_touch_fate;

/* What the touch side needs to know of the display's time. */
typedef struct {
    vp_time now, frame_period;
    vp_time next_fr_rise; /* VP_NEVER while the display is off */
} vp_touch_clock;

typedef struct {
    bool held; /* TRES is low */
    bool running, low_power;
    bool announcing_boot; /* the CPU has started, and the host has not yet taken notice */

    vp_touch_port port;   /* of the transfer in progress */
    uint32_t position;    /* bytes into it */
    uint16_t reg, offset; /* the main and the loader address */
    uint8_t low_byte;
    uint16_t registers[VP_TOUCH_REGISTERS];

    vp_bank bank;
    uint8_t memory[VP_BANK_BYTES];    /* PM, DM and TM, in that order */
    uint32_t uploaded[VP_BANK_COUNT]; /* bytes since reset */
    uint8_t cpu_control;
    uint16_t length, checksum;

    uint8_t queue[VP_TOUCH_QUEUE][VP_REPORT_SIZE];
    int queued;
    uint8_t outgoing[VP_REPORT_SIZE]; /* the report that is being read */
    bool owes_clear;                  /* a report was read, so the next 0043 is about that one */
    vp_time ready_time;               /* from when the first report of the queue can be read */
    vp_time irq_time;                 /* IRQ is low from then on; VP_NEVER once released */
} vp_touch;

void vp_touch_reset(vp_touch *touch, vp_time now);
void vp_touch_set_tres(vp_touch *touch, bool level, vp_time now);

/* Which side an address belongs to; `alternative` is bit 0 of display command 35. */
vp_touch_port vp_touch_port_of(uint8_t address, bool alternative);

void vp_touch_start(vp_touch *touch, vp_touch_port port);
void vp_touch_write(vp_touch *touch, const vp_touch_clock *clock, uint8_t byte);
uint8_t vp_touch_read(vp_touch *touch, const vp_touch_clock *clock);

vp_touch_fate vp_touch_sense(vp_touch *touch, const vp_touch_clock *clock, vp_gesture gesture);

/* IRQ is active low. */
bool vp_touch_irq(const vp_touch *touch, vp_time now);

int vp_touch_bank_size(vp_bank bank);
const char *vp_touch_bank_name(vp_bank bank);
vp_bank vp_touch_bank_of_trigger(uint8_t trigger); /* VP_BANK_CONTROL for none */

/* CRC-16/UMTS. */
uint16_t vp_touch_checksum(const uint8_t *bytes, size_t count);

#endif
