/* Declarations that the files of the core share. Each file uses only those above it. */
#ifndef VPS_CORE_INTERNAL_H
#define VPS_CORE_INTERNAL_H

#include "standin.h"

#include <setjmp.h>

/* The hooks then reach variables directly, and not through the table of a shared library. */
#pragma GCC visibility push(hidden)

#define VPS_MIN(a, b) ((a) < (b) ? (a) : (b))
#define VPS_MAX(a, b) ((a) > (b) ? (a) : (b))

/* socket.c. A program may have functions of its own named read, write, send or poll, so the core
 * uses readv, sendmsg and ppoll. */
void vps_socket_open(void);
void vps_put(const char *text);
void vps_put_number(int64_t number);
void vps_put_bytes(const uint8_t *bytes, size_t count);
char *vps_next_line(void); /* first flushes the output */
_Noreturn void vps_quit(int status);
bool vps_is_first_use(const char *format);

/* stacks.c */
typedef struct {
    jmp_buf place;
    const void *bottom;
    size_t size;
    void (*entry)(void);
    bool is_fresh;
    void *fake_stack; /* AddressSanitizer's */
} vps_stack;

void vps_stack_prepare(vps_stack *stack, void (*entry)(void)); /* `entry` must not return */
void vps_stack_switch(vps_stack *from, vps_stack *to);

/* clock.c */
extern vps_time vps_clock;
extern vps_task *vps_first_task; /* of a list that is sorted by time */

/* link.c */
typedef struct {
    void (*gpio)(const char *name, vps_drive drive);
    void (*wire)(const char *role, const char *name);
    void (*serial)(const uint8_t *bytes, size_t count);
} vps_link_listener;

void vps_link_open(const vps_link_listener *inputs);
void vps_link_read_wiring(void);
bool vps_probe(uint8_t address); /* an ACK is cached until vps_forget_acks */
void vps_forget_acks(void);

/* A line starts with its line feed, so more can still be added to the last one. */
void vps_begin_i2c_line(const char *verb, uint8_t address);
void vps_begin_line(const char *verb);
uint64_t vps_lines_begun(void);
void vps_line_lasts_until(vps_time end);
char *vps_answer(void);
vps_time vps_link_advance(vps_time target); /* returns early when an input changes */
extern vps_time vps_link_free_until;        /* time before this needs no vps_link_advance */
void vps_link_refresh(void);
void vps_link_expect_quick_answers(void);
size_t vps_parse_bytes(const char *text, uint8_t *bytes, size_t most);

/* cpu.c */
typedef enum {
    VPS_HOLD,    /* no interrupt runs */
    VPS_OVERDUE, /* only those that have been held for long */
    VPS_DELIVER,
    VPS_WAKE /* interrupts run; the first one, or any new input, ends the step */
} vps_delivery;

enum { VPS_STRETCH = 256 /* blocks */ };

/* What one thread or one interrupt handler has been doing. */
typedef struct {
    int blocks, charged;
    int unwatched, watched, quiet, busy; /* counts of stretches, for hooks.c */
    bool advanced, advanced_before;      /* this stretch, or the last, compared something new */
    bool drove, polled, informed_before;
    unsigned events;
    vps_time stretch_start, waiting_since, last_call, last_output;
    const void *stack_top; /* NULL on the process's own stack */
    size_t stack_size;     /* on the board; 0 if unknown */
} vps_activity;

extern vps_activity vps_running;
extern int vps_unchecked_blocks; /* a stretch, or 0 while registers are watched */
extern unsigned vps_events;      /* counts interrupts and changes of inputs */

void vps_settle(void);
bool vps_advance(vps_time until, vps_delivery delivery); /* true if it was woken */
void vps_catch_up(void); /* adds the time of the code that ran since the last call */
void vps_note_output(void);

/* hooks.c */
uint64_t vps_progress(void);

/* call_sites.c */
void vps_send_from(unsigned site);

/* watchdog.c */
void vps_watchdog_start(void);

/* bit_bang.c */
typedef enum { VPS_SCL, VPS_SDA, VPS_CLK, VPS_MOSI, VPS_DC, VPS_CS, VPS_ROLES } vps_role;

extern int vps_wired[VPS_ROLES]; /* the pin of each, or -1 */
extern bool vps_sda_is_pulled;   /* by a device on the bus that is shifted here */

extern bool vps_is_shifted[VPS_PINS]; /* its changes go to vps_shift, and not to vpanel */
void vps_shift(int pin, bool clock, bool data);
void vps_note_reported_pin(int pin, bool level, bool scl);
void vps_set_shifted(bool shifted); /* says which kind the next transfer is */

/* pins.c */
void vps_pins_start(void); /* the roles that come later are inferred */
void vps_name_bus(const char *bus, bool begins_request);
bool vps_device_is_selected(const char *bus);
void vps_pin_from_outside(const char *name, vps_drive drive);
void vps_pin_wired(const char *role, const char *name);

/* serial.c */
void vps_serial_start(void);
void vps_serial_receive(const uint8_t *bytes, size_t count);

#pragma GCC visibility pop

#endif
