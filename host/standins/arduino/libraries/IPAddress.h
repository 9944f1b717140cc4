/* An IPv4 address. */
#ifndef VPS_IPADDRESS_H
#define VPS_IPADDRESS_H

#include <Arduino.h>

class IPAddress : public Printable
{
public:
    IPAddress(uint32_t address = 0) { memcpy(bytes, &address, sizeof bytes); }
    IPAddress(int address) : IPAddress(static_cast<uint32_t>(address)) {}
    IPAddress(uint8_t a, uint8_t b, uint8_t c, uint8_t d) : bytes{a, b, c, d} {}
    IPAddress(const uint8_t *address) { memcpy(bytes, address, sizeof bytes); }
    operator uint32_t() const { return VPS_READ_AS(uint32_t, bytes); }
    uint8_t operator[](int at) const { return bytes[at]; }
    uint8_t &operator[](int at) { return bytes[at]; }
    bool isSet() const { return *this != 0U; }
    bool fromString(const String &text)
    {
        return sscanf(text.c_str(), "%hhu.%hhu.%hhu.%hhu", bytes, bytes + 1, bytes + 2,
                      bytes + 3) == 4;
    }
    String toString() const
    {
        return String(bytes[0]) + '.' + bytes[1] + '.' + bytes[2] + '.' + bytes[3];
    }
    size_t printTo(Print &target) const override { return target.print(toString()); }

private:
    uint8_t bytes[4];
};

#define INADDR_NONE IPAddress()

#endif
