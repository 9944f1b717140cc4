/* An erased EEPROM, which forgets at the end of the run. The ESP32 fills a new one with zeros. */
#ifndef VPS_EEPROM_H
#define VPS_EEPROM_H

#include <Arduino.h>

#define VPS_EEPROM_TYPE(Name, type)                                                                \
    type read##Name(int at)                                                                        \
    {                                                                                              \
        type value = 0;                                                                            \
        return get(at, value);                                                                     \
    }                                                                                              \
    size_t write##Name(int at, type value)                                                         \
    {                                                                                              \
        return sizeof put(at, value);                                                              \
    }

class EEPROMClass
{
public:
    EEPROMClass()
    {
#ifndef VPS_ESP32
        memset(bytes, 0xFF, sizeof bytes);
#endif
    }
    bool begin(size_t wanted = 1024)
    {
        size = min(wanted, sizeof bytes);
        return true;
    }
    VPS_IGNORED(commit, end)
    size_t length() const
    {
        return size;
    }
    uint8_t *getDataPtr()
    {
        return bytes;
    }
    uint8_t &operator[](int at)
    {
        return bytes[static_cast<size_t>(at) % sizeof bytes];
    }
    uint8_t read(int at)
    {
        return (*this)[at];
    }
    void write(int at, uint8_t value)
    {
        (*this)[at] = value;
    }
    void update(int at, uint8_t value)
    {
        write(at, value);
    }

    template <class T> T &get(int at, T &value)
    {
        for (size_t i = 0; i < sizeof value; i++)
            reinterpret_cast<uint8_t *>(&value)[i] = read(at++);
        return value;
    }
    template <class T> const T &put(int at, const T &value)
    {
        for (size_t i = 0; i < sizeof value; i++)
            write(at++, reinterpret_cast<const uint8_t *>(&value)[i]);
        return value;
    }

    VPS_EEPROM_TYPE(Byte, uint8_t)
    VPS_EEPROM_TYPE(Bool, bool)
    VPS_EEPROM_TYPE(Int, int32_t)
    VPS_EEPROM_TYPE(UInt, uint32_t)
    VPS_EEPROM_TYPE(Long, int32_t)
    VPS_EEPROM_TYPE(ULong, uint32_t)
    VPS_EEPROM_TYPE(Float, float)
    String readString(int at)
    {
        String text;
        while (text.length() < size && read(at))
            text += static_cast<char>(read(at++));
        return text;
    }
    size_t writeString(int at, const String &text)
    {
        for (unsigned i = 0; i <= text.length(); i++)
            write(at++, text[i]);
        return text.length();
    }

private:
    uint8_t bytes[4096] = {};
    size_t size = 1024;
};

inline EEPROMClass EEPROM __attribute__((init_priority(102)));

#endif
