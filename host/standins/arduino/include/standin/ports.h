/* Pins as bits of port registers, which libraries use where digitalWrite is too slow. */
#ifndef VPS_PORTS_H
#define VPS_PORTS_H

#include <pins_arduino.h>
#include <sys/cdefs.h>

__BEGIN_DECLS

enum vps_port_register { VPS_PORT_OUTPUT, VPS_PORT_MODE, VPS_PORT_INPUT };

/* Each port has eight pins. They count from 1, since 0 means none. */
uint8_t digitalPinToPort(uint8_t pin);
uint8_t digitalPinToBitMask(uint8_t pin);
volatile uint32_t *vps_port(uint8_t port, enum vps_port_register which);

#define NOT_A_PIN 0
#define NOT_A_PORT 0
#define portOutputRegister(port) ((volatile vps_port_bits *)vps_port(port, VPS_PORT_OUTPUT))
#define portModeRegister(port) ((volatile vps_port_bits *)vps_port(port, VPS_PORT_MODE))
#define portInputRegister(port) ((volatile vps_port_bits *)vps_port(port, VPS_PORT_INPUT))

#if F_CPU > 16000000L
typedef uint32_t vps_port_bits;
#else
typedef uint8_t vps_port_bits;
extern volatile uint8_t TWBR, TWSR; /* Wire's clock divider and prescaler */
#endif

#if VPS_A0 == 14 /* the Uno's own names */
#define PORTD (*portOutputRegister(1))
#define PORTB (*portOutputRegister(2))
#define PORTC (*portOutputRegister(3))
#define DDRD (*portModeRegister(1))
#define DDRB (*portModeRegister(2))
#define DDRC (*portModeRegister(3))
#define PIND (*portInputRegister(1))
#define PINB (*portInputRegister(2))
#define PINC (*portInputRegister(3))
enum { PB0, PB1, PB2, PB3, PB4, PB5 };
enum { PC0, PC1, PC2, PC3, PC4, PC5 };
enum { PD0, PD1, PD2, PD3, PD4, PD5, PD6, PD7 };
#endif

__END_DECLS

#endif
