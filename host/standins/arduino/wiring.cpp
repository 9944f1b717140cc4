/* Pins, time and interrupts. */
#include "arduino_internal.h"

enum { PIN_CYCLES = 50, ANALOG_PINS = 8, MID_SCALE = 512 };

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

unsigned long millis()
{
    return static_cast<unsigned long>(vps_poll() / VPS_MS);
}

unsigned long micros()
{
    return static_cast<unsigned long>(vps_poll() / VPS_US);
}

void delay(unsigned long milliseconds)
{
    vps_wait(static_cast<uint32_t>(milliseconds) * VPS_MS);
}

void delayMicroseconds(unsigned int microseconds)
{
    vps_wait(microseconds * VPS_US);
}

void _delay_ms(double milliseconds)
{
    vps_wait(static_cast<vps_time>(milliseconds * 1e6));
}

void _delay_us(double microseconds)
{
    _delay_ms(microseconds / 1e3);
}

VPS_WEAK void yield()
{
    vps_poll();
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

int analogRead(uint8_t pin)
{
    vps_wait(100 * VPS_US);
    return MID_SCALE;
}

void analogWrite(uint8_t pin, int value)
{
    pinMode(pin, OUTPUT);
    digitalWrite(pin, value >= 128);
}

void analogReference(uint8_t source) {}

void tone(uint8_t pin, unsigned hertz, unsigned long duration) {}

void noTone(uint8_t pin) {}

static int place_of(int bit_number, uint8_t order)
{
    return order == LSBFIRST ? bit_number : 7 - bit_number;
}

void shiftOut(uint8_t data_pin, uint8_t clock_pin, uint8_t order, uint8_t value)
{
    for (int i = 0; i < 8; i++) {
        digitalWrite(data_pin, bitRead(value, place_of(i, order)));
        digitalWrite(clock_pin, HIGH);
        digitalWrite(clock_pin, LOW);
    }
}

uint8_t shiftIn(uint8_t data_pin, uint8_t clock_pin, uint8_t order)
{
    uint8_t value = 0;
    for (int i = 0; i < 8; i++) {
        digitalWrite(clock_pin, HIGH);
        value |= digitalRead(data_pin) << place_of(i, order);
        digitalWrite(clock_pin, LOW);
    }
    return value;
}

unsigned long pulseIn(uint8_t pin, uint8_t level, unsigned long timeout)
{
    vps_time deadline = vps_now() + static_cast<uint32_t>(timeout) * VPS_US, began = 0;
    const bool phases[] = {level != LOW, level == LOW, level != LOW};
    for (bool lasting : phases) {
        began = vps_now();
        while (digitalRead(pin) == lasting)
            if (vps_now() >= deadline)
                return 0;
    }
    return static_cast<unsigned long>((vps_now() - began) / VPS_US);
}

/* A bare 0 or 1 is the Uno's and the Mega's INT0 or INT1. Faster boards number by pin. */
static pin_state &pin_of(uint8_t interrupt)
{
    bool numbered = interrupt < 2 && vps_is_avr();
    return pins[numbered ? interrupt + 2 : interrupt & ~VPS_BY_PIN];
}

void attachInterrupt(uint8_t interrupt, void (*handler)(), int mode)
{
    pin_state &self = pin_of(interrupt);
    self.handler = handler;
    self.trigger = static_cast<uint8_t>(mode);
    self.interrupt.context = &self;
    self.interrupt.run = [](void *context) { static_cast<pin_state *>(context)->handler(); };
}

void detachInterrupt(uint8_t interrupt)
{
    pin_of(interrupt).handler = nullptr;
    vps_cancel(&pin_of(interrupt).interrupt);
}

void vps_allow_interrupts(bool allowed)
{
    vps_mask_interrupts(!allowed);
}
