/* Print, Stream and Serial. */
#include "standin.h"

#include <Arduino.h>
#include <time.h>

HardwareSerial Serial, Serial1, Serial2, Serial3;

size_t Print::write(const uint8_t *bytes, size_t count)
{
    size_t written = 0;
    while (written < count && write(bytes[written]))
        written++;
    return written;
}

size_t Print::print(const __FlashStringHelper *text)
{
    size_t written = 0;
    for (auto *at = reinterpret_cast<const uint8_t *>(text); at[written] && write(at[written]);)
        written++;
    return written;
}

template <class Integer> static size_t print_integer(Print &target, Integer value, int base)
{
    if (base == 0)
        return target.write(static_cast<uint8_t>(value));
    String text(value, static_cast<unsigned char>(base));
    text.toUpperCase();
    return target.print(text);
}

size_t Print::print(long long value, int base)
{
    return print_integer(*this, value, base);
}

size_t Print::print(unsigned long long value, int base)
{
    return print_integer(*this, value, base);
}

/* Halves round away from zero, and what a board's unsigned long cannot hold is "ovf". */
size_t Print::print(double value, int decimals)
{
    if (!isfinite(value) || fabs(value) > 4294967040.0)
        return print(isnan(value) ? "nan" : isinf(value) ? "inf" : "ovf");
    decimals = constrain(decimals, 0, 20);
    double scale = pow(10, decimals);
    return printf("%.*f", decimals, value == 0 ? 0 : round(value * scale) / scale);
}

size_t Print::printf(const char *format, ...)
{
    char *text;
    va_list arguments;
    va_start(arguments, format);
    int length = vasprintf(&text, format, arguments);
    va_end(arguments);
    if (length < 0)
        return 0;
    size_t written = write(text, static_cast<size_t>(length));
    free(text);
    return written;
}

size_t Print::print(const struct tm *time, const char *format)
{
    char text[64];
    return write(text, strftime(text, sizeof text, format ? format : "%c", time));
}

int Stream::timedPeek()
{
    unsigned long start = millis();
    int next;
    while ((next = peek()) < 0 && millis() - start < _timeout)
        vps_sleep(vps_now() + VPS_MS);
    return next;
}

bool Stream::findUntil(const char *text, const char *end)
{
    String seen;
    for (int next; !seen.endsWith(text); seen += static_cast<char>(next))
        if ((end && seen.endsWith(end)) || (next = timedRead()) < 0)
            return false;
    return true;
}

size_t Stream::read_until(int end, void *target, size_t count)
{
    size_t taken = 0;
    for (int next; taken < count && (next = timedRead()) >= 0 && next != end;)
        static_cast<uint8_t *>(target)[taken++] = static_cast<uint8_t>(next);
    return taken;
}

String Stream::read_until(int end)
{
    String text;
    for (char letter; read_until(end, &letter, 1);)
        text += letter;
    return text;
}

String Stream::read_number(bool with_point)
{
    String text;
    for (int next; (next = timedPeek()) >= 0; read()) {
        if (isdigit(next) || (next == '-' && text.isEmpty()) ||
            (next == '.' && with_point && text.indexOf('.') < 0))
            text += static_cast<char>(next);
        else if (!text.isEmpty())
            break;
    }
    return text;
}

void HardwareSerial::begin(unsigned long baud, int format, int rx_pin, int tx_pin, bool inverted)
{
    rate = baud ? baud : rate;
    vps_serial_listen(static_cast<double>(rate), nullptr);
}

int HardwareSerial::available()
{
    vps_poll();
    return static_cast<int>(vps_serial_available());
}

int HardwareSerial::peek()
{
    return available() ? vps_serial_peek() : -1;
}

int HardwareSerial::read()
{
    return available() ? vps_serial_take() : -1;
}

void HardwareSerial::flush()
{
    vps_wait_until(vps_serial_write(static_cast<double>(rate), nullptr, 0));
}

/* Returns once the rest fits into the buffer. */
size_t HardwareSerial::write(const uint8_t *bytes, size_t count)
{
    vps_time buffered = VPS_SECOND * 10 * buffer_size / static_cast<vps_time>(rate);
    vps_wait_until(vps_serial_write(static_cast<double>(rate), bytes, count) - buffered);
    return count;
}
