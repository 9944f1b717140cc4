/* Port registers are plain memory. Writes to them take effect at the next branch or call. */
#include "arduino_internal.h"

enum { WIDTH = 8, PORTS = VPS_PINS / WIDTH + 2, WRITE_CYCLES = 2 };
enum { UNO_FIRST_OF_PORT_C = 14, UNO_GAP = 2 };

static struct port_state {
    volatile uint32_t registers[3];
    uint32_t applied[2]; /* output and mode, as they were last applied */
    bool is_read;
} ports[PORTS];

static int ports_in_use;

/* A pin's place among the bits of all ports. The Uno's port B has six pins. */
static int place_of(uint8_t pin)
{
    bool has_gap = vps_board.first_analog_pin == UNO_FIRST_OF_PORT_C && pin >= UNO_FIRST_OF_PORT_C;
    return WIDTH + pin + (has_gap ? UNO_GAP : 0);
}

uint8_t digitalPinToPort(uint8_t pin)
{
    return static_cast<uint8_t>(place_of(pin) / WIDTH);
}

uint8_t digitalPinToBitMask(uint8_t pin)
{
    return static_cast<uint8_t>(1 << place_of(pin) % WIDTH);
}

static bool is_set(uint8_t pin, vps_port_register which)
{
    return ports[digitalPinToPort(pin)].registers[which] & digitalPinToBitMask(pin);
}

static void set(uint8_t pin, vps_port_register which, bool on)
{
    port_state &port = ports[digitalPinToPort(pin)];
    uint32_t mask = digitalPinToBitMask(pin), bits = on ? mask : 0;
    port.registers[which] = (port.registers[which] & ~mask) | bits;
    if (which != VPS_PORT_INPUT)
        port.applied[which] = (port.applied[which] & ~mask) | bits;
}

void vps_port_from_pin(uint8_t pin, bool output, bool high)
{
    set(pin, VPS_PORT_MODE, output);
    set(pin, VPS_PORT_OUTPUT, high);
}

void vps_port_input_changed(uint8_t pin, bool level)
{
    set(pin, VPS_PORT_INPUT, level);
}

static int pins_in_use()
{
    return min(ports_in_use * WIDTH, int{VPS_PINS});
}

static void sample_inputs()
{
    for (int pin = 0; pin < pins_in_use(); pin++)
        if (ports[digitalPinToPort(pin)].is_read)
            set(pin, VPS_PORT_INPUT, vps_pin_sample(pin));
}

static uint32_t changes_of(const port_state &port)
{
    return (port.registers[VPS_PORT_OUTPUT] ^ port.applied[VPS_PORT_OUTPUT]) |
           (port.registers[VPS_PORT_MODE] ^ port.applied[VPS_PORT_MODE]);
}

/* The order of writes between two branches is unknown, so they are applied in the order that
 * works: the clock falls, other pins change, the clock rises, and chip select rises. */
static int phase_of(uint8_t pin)
{
    bool high = is_set(pin, VPS_PORT_OUTPUT) || !is_set(pin, VPS_PORT_MODE);
    if (pin == vps_clock_pin())
        return high ? 2 : 0;
    return pin == vps_select_pin() && high ? 3 : 1;
}

void vps_ports_settle(void (*write_pin)(uint8_t pin, bool output, bool high))
{
    uint32_t changes = 0;
    for (int port = 1; port <= ports_in_use; port++)
        changes |= changes_of(ports[port]);
    if (!changes)
        return;
    vps_spend(WRITE_CYCLES);
    for (int phase = 0; phase < 4; phase++)
        for (int pin = 0; pin < pins_in_use(); pin++)
            if (changes_of(ports[digitalPinToPort(pin)]) & digitalPinToBitMask(pin) &&
                phase_of(pin) == phase)
                write_pin(pin, is_set(pin, VPS_PORT_MODE), is_set(pin, VPS_PORT_OUTPUT));
    for (port_state &port : ports) { /* bits that no pin has */
        port.applied[VPS_PORT_OUTPUT] = port.registers[VPS_PORT_OUTPUT];
        port.applied[VPS_PORT_MODE] = port.registers[VPS_PORT_MODE];
    }
    sample_inputs();
}

volatile uint32_t *vps_port(uint8_t port, vps_port_register which)
{
    port %= PORTS;
    ports_in_use = max(ports_in_use, port);
    vps_watch_registers();
    if (which == VPS_PORT_INPUT) {
        ports[port].is_read = true;
        vps_poll();
        sample_inputs();
    } else {
        vps_spend(0);
    }
    return &ports[port].registers[which];
}
