#include "serial.h"

#include "base/memory.h"
#include "system.h"

#include <string.h>

static uint8_t output[4096];
static size_t output_count;
static struct {
    uint8_t *bytes;
    size_t taken, count, capacity;
} input;

void serial_print(uint8_t byte)
{
    if (output_count == sizeof output)
        serial_exchange();
    output[output_count++] = byte;
}

void serial_queue_input(const uint8_t *bytes, size_t count)
{
    if (!count)
        return;
    if (!serial_has_input())
        input.taken = input.count = 0;
    input.bytes = vp_grow(input.bytes, &input.capacity, input.count + count, 1);
    memcpy(input.bytes + input.count, bytes, count);
    input.count += count;
}

bool serial_has_input(void)
{
    return input.taken < input.count;
}

uint8_t serial_take_input(void)
{
    return input.bytes[input.taken++];
}

void serial_exchange(void)
{
    uint8_t bytes[4096];
    system_write_serial(output, output_count);
    output_count = 0;
    if (!serial_has_input())
        serial_queue_input(bytes, system_read_serial(bytes, sizeof bytes));
}
