#ifndef Print_h
#define Print_h

#include <WString.h>

#define DEC 10
#define HEX 16
#define OCT 8
#define BIN 2

/* So that write(0) is a byte, and not a null pointer. */
#define VPS_WRITE_INTEGERS                                                                         \
    using Print::write;                                                                            \
    size_t write(int value)                                                                        \
    {                                                                                              \
        return write(static_cast<uint8_t>(value));                                                 \
    }                                                                                              \
    size_t write(unsigned value)                                                                   \
    {                                                                                              \
        return write(static_cast<uint8_t>(value));                                                 \
    }                                                                                              \
    size_t write(long value)                                                                       \
    {                                                                                              \
        return write(static_cast<uint8_t>(value));                                                 \
    }                                                                                              \
    size_t write(unsigned long value)                                                              \
    {                                                                                              \
        return write(static_cast<uint8_t>(value));                                                 \
    }

class Print;
struct tm;

class Printable
{
public:
    virtual size_t printTo(Print &target) const = 0;
};

class Print
{
public:
    virtual size_t write(uint8_t value) = 0;
    virtual size_t write(const uint8_t *bytes, size_t count);
    virtual int availableForWrite() { return 0; }
    virtual void flush() {}
    size_t write(const char *text) { return text ? write(text, strlen(text)) : 0; }
    size_t write(const char *text, size_t count)
    {
        return write(reinterpret_cast<const uint8_t *>(text), count);
    }

    int getWriteError() const { return write_error; }
    void clearWriteError() { write_error = 0; }

    size_t print(const __FlashStringHelper *text);
    size_t print(const String &text) { return write(text.c_str(), text.length()); }
    size_t print(const char *text) { return write(text); }
    size_t print(char letter) { return write(static_cast<uint8_t>(letter)); }
    size_t print(unsigned char value, int base = DEC) { return print(0ULL + value, base); }
    size_t print(int value, int base = DEC) { return print(0LL + value, base); }
    size_t print(unsigned value, int base = DEC) { return print(0ULL + value, base); }
    size_t print(long value, int base = DEC) { return print(0LL + value, base); }
    size_t print(unsigned long value, int base = DEC) { return print(0ULL + value, base); }
    size_t print(long long value, int base = DEC);
    size_t print(unsigned long long value, int base = DEC);
    size_t print(double value, int decimals = 2);
    size_t print(const Printable &thing) { return thing.printTo(*this); }
    size_t print(const struct tm *time, const char *format = nullptr);
    size_t printf(const char *format, ...);

    size_t println() { return write("\r\n"); }
    template <class T> size_t println(const T &value) { return end_line(print(value)); }
    template <class T> size_t println(T value, int how) { return end_line(print(value, how)); }
    size_t println(const struct tm *time, const char *format)
    {
        return end_line(print(time, format));
    }

protected:
    void setWriteError(int error = 1) { write_error = error; }

private:
    size_t end_line(size_t printed) { return printed + println(); }
    int write_error = 0;
};

#endif
