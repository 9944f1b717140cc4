/* The core of every stand-in: virtual time, interrupts, pins, buses and a serial port. A platform
 * translates its SDK's names to these. Programs never include this file. */
#ifndef VPS_STANDIN_H
#define VPS_STANDIN_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define VPS_COUNT(array) (sizeof(array) / sizeof((array)[0]))
#define VPS_WEAK __attribute__((weak))

/* What a platform gives to the core. Any function but `name_pin` may be NULL. */

enum { VPS_PINS = 256, VPS_NAME_SIZE = 16 };

typedef struct {
    void (*name_pin)(int pin, char name[VPS_NAME_SIZE]);
    void (*pin_changed)(int pin, bool level); /* no program code may run in it */
    void (*settle)(void);                     /* applies what the program wrote to registers */
} vps_platform_hooks;

extern const vps_platform_hooks vps_platform;

/* The file that defines vps_platform also calls vps_start, from a function that is marked
 * VPS_POWER_ON. That runs before the program's own constructors, which may already drive pins. */
#define VPS_POWER_ON __attribute__((constructor(101)))
void vps_start(void (*set_up)(void));

/* Time, in nanoseconds since power-on. */

typedef int64_t vps_time;

#define VPS_US ((vps_time)1000)
#define VPS_MS (1000 * VPS_US)
#define VPS_SECOND (1000 * VPS_MS)
#define VPS_FOREVER (VPS_SECOND * 86400 * 365 * 50)

static inline vps_time vps_microseconds(uint64_t count)
{
    return count < VPS_FOREVER / VPS_US ? (vps_time)count * VPS_US : VPS_FOREVER;
}

extern double vps_cpu_hertz;

vps_time vps_now(void);

/* Returns the time to the program. Each call takes time, so a loop that polls the clock ends. */
vps_time vps_poll(void);

/* Interrupts run during these. vps_sleep returns early, with true, once one has fallen due. */
void vps_wait(vps_time duration);
void vps_wait_until(vps_time time);
bool vps_sleep(vps_time until);
bool vps_wait_for_input(vps_time until); /* the same, but a masked interrupt does not end it */

/* Adds the time of an SDK call that drives an output. No interrupt runs during it. */
void vps_spend(int cycles);

/* For a program that holds a pointer to a register: from now on `settle` runs at each of its
 * branches, and not only at its calls. */
void vps_watch_registers(void);

/* Interrupts, and what hardware does by itself. */

typedef struct vps_task {
    void (*run)(void *context);
    void *context;
    bool hardware; /* runs on time whatever is masked, and calls no program code */
    bool queued;
    vps_time due;
    struct vps_task *next;
} vps_task;

void vps_schedule(vps_task *task, vps_time due);
void vps_raise(vps_task *task); /* now, unless it is already waiting */
void vps_cancel(vps_task *task);

/* Returns the previous setting. */
bool vps_mask_interrupts(bool masked);
bool vps_interrupts_masked(void);
bool vps_in_interrupt(void);

/* These nest. They mask interrupts, and keep the other core out. */
void vps_enter_critical(void);
void vps_exit_critical(void);

/* Ends a vps_sleep on either core, as an input does. */
void vps_note_input(void);

/* Threads, on a processor with two cores. The program starts as a thread on core 0. */

enum { VPS_CORES = 2 };

typedef struct vps_thread vps_thread;

/* `stack_size` is the size on the board, or 0. If `entry` returns, the thread waits for ever. */
vps_thread *vps_thread_new(void (*entry)(void *), void *argument, size_t stack_size);
void vps_thread_free(vps_thread *thread); /* of a thread that will not run again */
vps_thread *vps_thread_self(void);
int vps_core(void);
void vps_run_on_second_core(vps_thread *thread); /* from core 0; NULL stops the core */

/* `choose` gives the core its next thread, as soon as an interrupt could run there. It must take no
 * time. It may return NULL for core 1. */
void vps_request_switch(int core, vps_thread *(*choose)(int core));

/* Pins. A number outside 0 to VPS_PINS - 1 is a pin that is not connected. */

typedef enum { VPS_LOW, VPS_HIGH, VPS_FLOATING } vps_drive;

void vps_pin_drive(int pin, vps_drive drive);
void vps_pin_pull_down(int pin, bool down); /* otherwise a floating pin reads 1 */
bool vps_pin_sample(int pin);               /* takes no time; call vps_poll first */
void vps_pin_alias(const char *name, int pin);
int vps_select_pin(void); /* the one that --map names as cs, or -1 */
int vps_clock_pin(void);  /* as clk or scl */

/* Buses. vpanel finds out which peripheral leads to the panel. */

typedef struct {
    bool i2c;
    double hertz;
    const uint8_t *bytes;
    size_t count; /* of bytes, or of words where those are wider */

    uint8_t address; /* I2C */
    uint8_t head[2], head_count;
    bool continues;

    uint8_t word_bits, mode; /* SPI; words of 9 to 16 bits lie in memory as uint16_t */
    bool lsb_first, selects; /* the peripheral drives chip select itself */

    unsigned site; /* from vps_call_site; 0 stands for the present caller */

    const char *bus; /* the SPI peripheral's name, or NULL; it must stay valid */
    uint8_t *answer; /* gets the words that come on MISO, or NULL; it may be `bytes` */
    /* For DMA that is set up wrongly: the same word each time, or this many bytes skipped. */
    bool repeats;
    uint8_t gap;
} vps_transfer;

/* Names the present chain of calls, for traffic that hardware will send later. */
unsigned vps_call_site(void);

typedef enum { VPS_DONE, VPS_NACK, VPS_TIMED_OUT } vps_outcome;

/* Returns when the transfer is over; what does not fit into `limit` is not sent. */
vps_outcome vps_send(const vps_transfer *transfer, vps_time limit);
vps_outcome vps_i2c_read(double hertz, uint8_t address, uint8_t *bytes, size_t count);

/* For hardware: sends the traffic without waiting, and says when it will be over. */
vps_outcome vps_shift_out(const vps_transfer *transfer, vps_time *end);

/* A transfer that runs beside the program, as with DMA. It takes its bytes from memory as it goes,
 * and then raises `done`. It raises `half` midway, if that has a function. */
typedef struct {
    vps_transfer rest;
    vps_task pump, done;
    vps_outcome outcome;
    vps_task half;
    size_t sent;
} vps_job;

void vps_job_start(vps_job *job, const vps_transfer *transfer);
void vps_job_stop(vps_job *job);

/* While an SPI job runs, a change of D/C or chip select is a finding. For a FIFO to call. */
void vps_note_spi_job(const vps_job *job, bool is_running);

/* The serial port. */

/* `on_input` may be NULL. It runs as hardware, for each byte and when the line becomes idle. */
void vps_serial_listen(double baud, void (*on_input)(bool idle));
size_t vps_serial_available(void);
bool vps_serial_wait(vps_time deadline); /* for a byte */
int vps_serial_peek(void);               /* -1 if there is nothing */
int vps_serial_take(void);

/* Returns when the last byte will have left. */
vps_time vps_serial_write(double baud, const uint8_t *bytes, size_t count);

/* Messages, and the ways to fail. */

#define VPS_FORMAT(position) __attribute__((format(printf, position, position + 1)))

#define VPS_MISUSE "warning sdk-misuse"

/* A warning on standard error, or a finding at the caller's line; once for each format string. A
 * finding is an error, unless "warning " or "note " stands before its id. */
void vps_warn(const char *format, ...) VPS_FORMAT(1);
void vps_finding(const char *id, const char *fix, const char *format, ...) VPS_FORMAT(3);
void vps_finding_at(unsigned site, const char *id, const char *fix, const char *message);

/* These end the run: for a gap of vpanel's or bad input, and for what would crash the board. */
void vps_fail(const char *format, ...) VPS_FORMAT(1) __attribute__((noreturn));
void vps_fault(const char *format, ...) VPS_FORMAT(1) __attribute__((noreturn));

bool vps_has_ended(void); /* the run is over, and the program is on its way out */

void *vps_allocate(size_t size); /* zeroed; never NULL */

#ifdef __cplusplus
}
#endif

#endif
