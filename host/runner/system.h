/* All that a runner asks of the operating system, apart from reading its file and the socket. */
#ifndef RUNNER_SYSTEM_H
#define RUNNER_SYSTEM_H

#include <stdint.h>
#include <stdio.h>

/* A gap of vpanel's own ends like bad input. */
enum { RUN_FINE = 0, RUN_BAD_INPUT = 2, RUN_GAP = 2, RUN_CRASHED = 3 };

/* Gives vpanel the reason for its last line. Returns `status`. */
int system_fail(int status, const char *message);

/* If the simulator itself aborts or crashes, the run ends as vpanel's gap. */
void system_catch_crashes(const char *simulator);

/* For the caller to free; NULL if there is no such file. */
char *system_absolute_path(const char *path);

/* The firmware's serial port: standard output, or a pseudo-terminal if vpanel asks for one. What
 * libraries print on standard output is dropped from then on. */
void system_open_serial(void);
void system_write_serial(const uint8_t *bytes, size_t count);
size_t system_read_serial(uint8_t *bytes, size_t most); /* does not wait */

#endif
