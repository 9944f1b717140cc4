/* The program writes to plain memory, so what it wrote is carried out at its next branch or call.
 */
#include "parts.h"

enum { WIDTH = 8, PORTS = VPS_PINS / WIDTH + 2, WRITE_CYCLES = 2 };
enum { UNO_FIRST_OF_PORT_C = 14, UNO_GAP = 2 };

static struct port_state {
    volatile uint32_t registers[3];
    uint32_t done[2]; /* output and mode, as they were last carried out */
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
        port.done[which] = (port.done[which] & ~mask) | bits;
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

static uint32_t news_of(const port_state &port)
{
    return (port.registers[VPS_PORT_OUTPUT] ^ port.done[VPS_PORT_OUTPUT]) |
           (port.registers[VPS_PORT_MODE] ^ port.done[VPS_PORT_MODE]);
}

/* The order of writes that are seen together is lost, so they take the one that works: the clock
 * falls, the others change, the clock rises, and chip select ends the transfer. */
static int turn_of(uint8_t pin)
{
    bool high = is_set(pin, VPS_PORT_OUTPUT) || !is_set(pin, VPS_PORT_MODE);
    if (pin == vps_clock_pin())
        return high ? 2 : 0;
    return pin == vps_select_pin() && high ? 3 : 1;
}

void vps_ports_settle()
{
    uint32_t news = 0;
    for (int port = 1; port <= ports_in_use; port++)
        news |= news_of(ports[port]);
    if (!news)
        return;
    vps_spend(WRITE_CYCLES);
    for (int turn = 0; turn < 4; turn++)
        for (int pin = 0; pin < pins_in_use(); pin++)
            if (news_of(ports[digitalPinToPort(pin)]) & digitalPinToBitMask(pin) &&
                turn_of(pin) == turn)
                vps_pin_from_port(pin, is_set(pin, VPS_PORT_MODE), is_set(pin, VPS_PORT_OUTPUT));
    for (port_state &port : ports) { /* bits that no pin has */
        port.done[VPS_PORT_OUTPUT] = port.registers[VPS_PORT_OUTPUT];
        port.done[VPS_PORT_MODE] = port.registers[VPS_PORT_MODE];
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
