/* The Arduino core. Only the ESP32 and the ESP8266 define their architecture; on other boards,
 * libraries take their portable paths. */
#ifndef Arduino_h
#define Arduino_h

/* Sketches use these names for variables, since avr-libc has no functions of that name. */
#define y0 vps_libc_y0
#define y1 vps_libc_y1
#define yn vps_libc_yn
#define j0 vps_libc_j0
#define j1 vps_libc_j1
#define jn vps_libc_jn
#define gamma vps_libc_gamma
#define index vps_libc_index
#define select vps_libc_select
#include <ctype.h>
#include <inttypes.h>
#include <math.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#if defined(VPS_ESP32) || defined(VPS_ESP8266)
#include <sys/time.h>
#include <time.h>
#endif
#undef y0
#undef y1
#undef yn
#undef j0
#undef j1
#undef jn
#undef gamma
#undef index
#undef select

#include <avr/pgmspace.h>
#include <binary.h>
#include <pins_arduino.h>
#include <standin/ports.h>
#include <util/delay.h>

#define LOW 0x0
#define HIGH 0x1
#ifndef VPS_ESP32
#define INPUT 0x0
#define OUTPUT 0x1
#define INPUT_PULLUP 0x2
#define INPUT_PULLDOWN 0x3
#define OUTPUT_OPEN_DRAIN 0x4
#define CHANGE 0x2
#define FALLING 0x3
#define RISING 0x4
#define DEFAULT 1
#define EXTERNAL 0
#define INTERNAL 3
#define IRAM_ATTR
#endif

#define PI 3.14159265358979323846
#define HALF_PI (PI / 2)
#define TWO_PI (PI * 2)
#define DEG_TO_RAD (PI / 180)
#define RAD_TO_DEG (180 / PI)
#define EULER 2.71828182845904523536

#define constrain(x, low, high) ((x) < (low) ? (low) : (x) > (high) ? (high) : (x))
#define radians(angle) (DEG_TO_RAD * (angle))
#define degrees(angle) (RAD_TO_DEG * (angle))
#define sq(x) ((x) * (x))
#define lowByte(value) ((uint8_t)(value))
#define highByte(value) ((uint8_t)((value) >> 8))
#define bit(n) (1UL << (n))
#define bit_is_set(value, n) ((value)&_BV(n))
#define bit_is_clear(value, n) (!bit_is_set(value, n))
#define _BV(n) (1 << (n))
#define bitRead(value, n) (((value) >> (n)) & 1)
#define bitSet(value, n) ((value) |= bit(n))
#define bitClear(value, n) ((value) &= ~bit(n))
#define bitToggle(value, n) ((value) ^= bit(n))
#define bitWrite(value, n, set) ((set) ? bitSet(value, n) : bitClear(value, n))
#define clockCyclesPerMicrosecond() (F_CPU / 1000000L)
#define _NOP() __asm__ volatile("nop")

/* What the ESP cores add. */
#define _min(a, b) ((a) < (b) ? (a) : (b))
#define _max(a, b) ((a) > (b) ? (a) : (b))
#define ICACHE_RAM_ATTR
#define ICACHE_FLASH_ATTR

#define NOT_AN_INTERRUPT (-1)
#ifdef VPS_ESP32
#define VPS_BY_PIN 0
#else
#define VPS_BY_PIN 0x80
#endif
#define digitalPinToInterrupt(pin) ((pin) | VPS_BY_PIN)
#define interrupts() vps_allow_interrupts(true)
#define noInterrupts() vps_allow_interrupts(false)
#define sei() interrupts()
#define cli() noInterrupts()

#define isAlpha(c) (isalpha(c) != 0)
#define isAlphaNumeric(c) (isalnum(c) != 0)
#define isAscii(c) (((c) & ~0x7F) == 0)
#define isControl(c) (iscntrl(c) != 0)
#define isGraph(c) (isgraph(c) != 0)
#define isPunct(c) (ispunct(c) != 0)
#define isDigit(c) (isdigit(c) != 0)
#define isHexadecimalDigit(c) (isxdigit(c) != 0)
#define isLowerCase(c) (islower(c) != 0)
#define isUpperCase(c) (isupper(c) != 0)
#define isPrintable(c) (isprint(c) != 0)
#define isSpace(c) (isspace(c) != 0)
#define isWhitespace(c) (isblank(c) != 0)

typedef uint8_t byte;
typedef uint16_t word;
typedef bool boolean;
typedef enum { LSBFIRST, MSBFIRST } BitOrder;

__BEGIN_DECLS

void setup(void);
void loop(void);
void yield(void);

unsigned long millis(void);
unsigned long micros(void);
void delay(unsigned long milliseconds);
void delayMicroseconds(unsigned int microseconds);

void pinMode(uint8_t pin, uint8_t mode);
void digitalWrite(uint8_t pin, uint8_t level);
int digitalRead(uint8_t pin);
int analogRead(uint8_t pin);
void analogWrite(uint8_t pin, int value);
void analogReadResolution(int bits);
void analogReference(uint8_t source);
void shiftOut(uint8_t data_pin, uint8_t clock_pin, uint8_t order, uint8_t value);
uint8_t shiftIn(uint8_t data_pin, uint8_t clock_pin, uint8_t order);
void attachInterrupt(uint8_t interrupt, void (*handler)(void), int mode);
void detachInterrupt(uint8_t interrupt);
void vps_allow_interrupts(bool allowed);

/* avr-libc's conversions. */
char *itoa(int value, char *text, int base);
char *utoa(unsigned value, char *text, int base);
char *ltoa(long value, char *text, int base);
char *ultoa(unsigned long value, char *text, int base);
size_t strlcpy(char *target, const char *text, size_t room) __THROW;
size_t strlcat(char *target, const char *text, size_t room) __THROW;
char *strupr(char *text);
char *strlwr(char *text);
char *dtostrf(double value, signed char width, unsigned char decimals, char *text);

__END_DECLS

#ifdef __cplusplus
extern "C++" {

#include <Stream.h>
#include <standin/absent.h>
#if F_CPU > 16000000L /* as those boards' cores do */
#include <algorithm>
#endif

template <class A, class B> using vps_common = decltype(A() < B() ? A() : B(B()));

/* Functions, as in the newer cores: macros would break the standard headers. */
template <class A, class B> constexpr auto min(const A &a, const B &b) -> vps_common<A, B>
{
    return b < a ? b : a;
}

template <class A, class B> constexpr auto max(const A &a, const B &b) -> vps_common<A, B>
{
    return a < b ? b : a;
}

/* An AVR's abs is a macro, and takes these too. */
template <class T, class = decltype(T() % 1),
          class = char[T(-1) > T(0) && sizeof(T) >= sizeof(int) ? 1 : -1]>
constexpr T abs(T value)
{
    return value;
}

inline word makeWord(unsigned value)
{
    return static_cast<word>(value);
}

inline word makeWord(byte high, byte low)
{
    return static_cast<word>(high << 8 | low);
}

#define word(...) makeWord(__VA_ARGS__)

long random(long limit);
long random(long first, long limit);
void randomSeed(unsigned long seed);
long map(long value, long from_low, long from_high, long to_low, long to_high);
unsigned long pulseIn(uint8_t pin, uint8_t level, unsigned long timeout = 1000000);
void tone(uint8_t pin, unsigned hertz, unsigned long duration = 0);
void noTone(uint8_t pin);

#define SERIAL_8N1 0x06

/* Every port is the one serial port. */
class HardwareSerial : public Stream
{
public:
    constexpr explicit HardwareSerial(int /*port*/ = 0) {}
    void begin(unsigned long baud, int format = SERIAL_8N1, int rx_pin = -1, int tx_pin = -1,
               bool inverted = false);
    VPS_IGNORED(setDebugOutput, setRxBufferSize, setTxBufferSize, setTxTimeoutMs, swap)
    void end() {}
    int available() override;
    int peek() override;
    int read() override;
    int availableForWrite() override { return buffer_size - 1; }
    void flush() override;
    size_t write(uint8_t value) override { return write(&value, 1); }
    size_t write(const uint8_t *bytes, size_t count) override;
    VPS_WRITE_INTEGERS
    operator bool() const { return true; }

private:
    enum { buffer_size = 64 };
    unsigned long rate = 115200;
};

extern HardwareSerial Serial, Serial1, Serial2, Serial3;
#define SerialUSB Serial
#define Serial0 Serial
}
#else
#define min(a, b) ((a) < (b) ? (a) : (b))
#define max(a, b) ((a) > (b) ? (a) : (b))
#endif

#if defined(VPS_ESP32)
#include <esp32-hal.h>
#elif defined(VPS_ESP8266)
#include <core_esp8266.h>
#endif

#endif
