/* What the files of the core share. */
#ifndef VPS_INSIDE_H
#define VPS_INSIDE_H

#include "standin.h"

#define VPS_MIN(a, b) ((a) < (b) ? (a) : (b))
#define VPS_MAX(a, b) ((a) > (b) ? (a) : (b))

/* socket.c. A program may have functions of its own named read, write, send or poll, so the core
 * calls their less common relatives. */
void vps_socket_open(void);
void vps_put(const char *text);
void vps_put_number(int64_t number);
void vps_put_bytes(const uint8_t *bytes, size_t count);
char *vps_next_line(void); /* sends what was put, first */
_Noreturn void vps_quit(int status);
_Noreturn void vps_fail(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* link.c. Each line is put with a line feed in front, so the last one can still grow. */
void vps_begin_line(const char *verb);
uint64_t vps_lines_begun(void);
void vps_line_lasts_until(vps_time end);
char *vps_answer(void);
vps_time vps_link_advance(vps_time target); /* returns early when an input changes */
void vps_link_refresh(void);
void vps_link_expect_quick_answers(void);
size_t vps_parse_bytes(const char *text, uint8_t *bytes, size_t most);

/* clock.c */
typedef enum {
    VPS_HOLD,    /* no interrupt runs */
    VPS_OVERDUE, /* only those that have been held for long */
    VPS_DELIVER,
    VPS_WAKE /* they run, and the first of them, or any new input, ends the step */
} vps_delivery;

bool vps_advance(vps_time until, vps_delivery delivery); /* true if it was woken */
void vps_note_input(void);

/* pace.c */
void vps_catch_up(void); /* charges for the code that ran since the last call */
void vps_note_output(void);
void vps_run_handler(vps_task *task);
uint64_t vps_progress(void);

/* watchdog.c */
void vps_watchdog_start(void);

/* pins.c */
void vps_pin_from_outside(const char *name, vps_drive drive);
void vps_pin_wired(const char *role, const char *name);

/* buses.c */
void vps_forget_acks(void);

/* serial.c */
void vps_serial_start(void);
void vps_serial_arrive(const uint8_t *bytes, size_t count);

#endif
