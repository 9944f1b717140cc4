/* Pins and their interrupts. */
#include "arduino_internal.h"

enum { PIN_CYCLES = 50, ANALOG_PINS = 8, LEVEL_CYCLES = 80 };

static struct pin_state {
    uint8_t mode, trigger;
    bool high;
    void (*handler)();
    vps_task interrupt;
} pins[VPS_PINS];

static void name_pin(int pin, char name[VPS_NAME_SIZE])
{
    snprintf(name, VPS_NAME_SIZE, "%d", pin);
}

static void start()
{
    vps_cpu_hertz = static_cast<double>(vps_board.hertz);
    for (int i = 0; i < ANALOG_PINS; i++) {
        const char name[] = {'A', static_cast<char>('0' + i), '\0'};
        vps_pin_alias(name, static_cast<int>(vps_board.first_analog_pin) + i);
    }
}

static void pin_changed(int pin, bool level)
{
    pin_state &self = pins[pin];
    vps_port_input_changed(static_cast<uint8_t>(pin), level);
    bool rises = self.trigger == RISING || self.trigger == HIGH;
    if (self.handler && (self.trigger == CHANGE || rises == level))
        vps_raise(&self.interrupt);
}

static void drive(uint8_t pin)
{
    const pin_state &self = pins[pin];
    bool driven = self.mode == OUTPUT || (self.mode == OUTPUT_OPEN_DRAIN && !self.high);
    vps_port_from_pin(pin, driven, self.high);
    vps_pin_drive(pin, !driven ? VPS_FLOATING : self.high ? VPS_HIGH : VPS_LOW);
}

static void write_from_port(uint8_t pin, bool output, bool high)
{
    if (output != (pins[pin].mode == OUTPUT) && pins[pin].mode != OUTPUT_OPEN_DRAIN)
        pins[pin].mode = output ? OUTPUT : INPUT;
    pins[pin].high = high;
    drive(pin);
}

static void settle()
{
    vps_ports_settle(write_from_port);
}

VPS_POWER_ON static void power_on()
{
    vps_start(start);
}

const vps_platform_hooks vps_platform = {name_pin, pin_changed, settle};

/* As on an AVR, the output latch and the pull-up are one bit. */
void pinMode(uint8_t pin, uint8_t mode)
{
    vps_spend(PIN_CYCLES);
    pins[pin].mode = mode;
    if (mode == INPUT || mode == INPUT_PULLUP)
        pins[pin].high = mode == INPUT_PULLUP;
    vps_pin_pull_down(pin, mode == INPUT_PULLDOWN);
    drive(pin);
}

void digitalWrite(uint8_t pin, uint8_t level)
{
    vps_spend(PIN_CYCLES);
    pins[pin].high = level != LOW;
    drive(pin);
}

int digitalRead(uint8_t pin)
{
    vps_poll();
    return vps_pin_sample(pin);
}

/* A bare 0 or 1 is the Uno's and the Mega's INT0 or INT1. Faster boards number by pin. */
static int pin_of(uint8_t interrupt)
{
    bool numbered = interrupt < 2 && vps_is_avr();
    return numbered ? interrupt + 2 : interrupt & ~VPS_BY_PIN;
}

static bool can_interrupt(int pin)
{
    bool is_mega = vps_board.first_analog_pin > 20;
    return !vps_is_avr() || pin == 2 || pin == 3 || (is_mega && pin >= 18 && pin <= 21);
}

/* An interrupt on a level comes again for as long as the level lasts. */
static void raise_if_level_holds(pin_state &self)
{
    bool on_level = self.handler && (self.trigger == LOW || self.trigger == HIGH);
    if (on_level && vps_pin_sample(static_cast<int>(&self - pins)) == (self.trigger == HIGH))
        vps_schedule(&self.interrupt, vps_now() + LEVEL_CYCLES * VPS_SECOND / vps_board.hertz);
}

void attachInterrupt(uint8_t interrupt, void (*handler)(), int mode)
{
    int pin = pin_of(interrupt);
    if (!can_interrupt(pin)) {
        vps_finding("warning peripheral-setup", "use pin 2 or 3, or name your board with --board",
                    "pin %d has no interrupt on this board, so attachInterrupt does nothing", pin);
        return;
    }
    pin_state &self = pins[pin];
    self.handler = handler;
    /* On an AVR, HIGH has the value of CHANGE. */
    self.trigger = static_cast<uint8_t>(mode == HIGH && vps_is_avr() ? CHANGE : mode);
    self.interrupt.context = &self;
    self.interrupt.run = [](void *context) {
        static_cast<pin_state *>(context)->handler();
        raise_if_level_holds(*static_cast<pin_state *>(context));
    };
    raise_if_level_holds(self);
}

void detachInterrupt(uint8_t interrupt)
{
    pins[pin_of(interrupt)].handler = nullptr;
    vps_cancel(&pins[pin_of(interrupt)].interrupt);
}

bool vps_is_output(uint8_t pin)
{
    return pins[pin].mode == OUTPUT;
}

void vps_allow_interrupts(bool allowed)
{
    vps_mask_interrupts(!allowed);
}
