/* The bytes that wait to leave or to reach the firmware's UART. */
#ifndef RUNNER_SERIAL_H
#define RUNNER_SERIAL_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

void serial_print(uint8_t byte);
void serial_queue_input(const uint8_t *bytes, size_t count);
bool serial_has_input(void);
uint8_t serial_take_input(void);

/* Writes what was printed, and queues what the user has sent. */
void serial_exchange(void);

#endif
