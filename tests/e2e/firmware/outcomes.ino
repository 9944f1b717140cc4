/* Sends SETUP and stripes over TWI, and then ends as END says. */
#include <avr/interrupt.h>
#include <avr/sleep.h>

static void step(uint8_t byte, uint8_t control)
{
    TWDR = byte;
    TWCR = _BV(TWINT) | _BV(TWEN) | control;
    while (control != _BV(TWSTO) && !(TWCR & _BV(TWINT)))
        continue;
}

static void begin(uint8_t control_byte)
{
    step(0, _BV(TWSTA));
    step(0x3C << 1, 0);
    step(control_byte, 0);
}

int main(void)
{
#ifdef SETUP
    static const uint8_t setup[] = {SETUP};
    TWBR = 12;
    begin(0x00);
    for (uint8_t i = 0; i < sizeof setup; i++)
        step(setup[i], 0);
    begin(0x40);
    for (uint16_t i = 0; i < 1024; i++)
        step(1 << i % 8, 0);
    step(0, _BV(TWSTO));
#endif
    END;
    cli();
    sleep_enable();
    sleep_cpu();
}
