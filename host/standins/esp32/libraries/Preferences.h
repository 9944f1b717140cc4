/* Settings in flash that starts empty, and forgets at the end of the run. */
#ifndef VPS_PREFERENCES_H
#define VPS_PREFERENCES_H

#include <Arduino.h>
#include <map>

#define VPS_PREFERENCE(Name, type)                                                                 \
    size_t put##Name(const char *key, type value)                                                  \
    {                                                                                              \
        return putBytes(key, &value, sizeof value);                                                \
    }                                                                                              \
    type get##Name(const char *key, type usual = 0)                                                \
    {                                                                                              \
        if (getBytesLength(key) == sizeof usual)                                                   \
            getBytes(key, &usual, sizeof usual);                                                   \
        return usual;                                                                              \
    }

class Preferences
{
public:
    /* A namespace that has never been written cannot be opened for reading. */
    bool begin(const char *name, bool read_only = false, const char * = nullptr)
    {
        static std::map<String, Entries> flash;
        if (entries || strlen(name) > longest_key || (read_only && !flash.count(name)))
            return false;
        writable = !read_only;
        return entries = &flash[name];
    }
    void end() { *this = {}; }
    bool clear() { return writable && (entries->clear(), true); }
    bool remove(const char *key) { return writable && entries->erase(key); }
    bool isKey(const char *key) const { return entries && entries->count(key); }
    size_t putBytes(const char *key, const void *bytes, size_t count)
    {
        if (!writable || strlen(key) > longest_key)
            return 0;
        return ((*entries)[key] = String(static_cast<const char *>(bytes), count)).length();
    }
    size_t getBytesLength(const char *key) { return getString(key).length(); }
    size_t getBytes(const char *key, void *target, size_t room)
    {
        String value = getString(key);
        return value.length() <= room ? memcpy(target, value.c_str(), value.length()),
               value.length()         : 0;
    }
    size_t putString(const char *key, const String &text)
    {
        return putBytes(key, text.c_str(), text.length());
    }
    String getString(const char *key, const String &usual = "")
    {
        return isKey(key) ? (*entries)[key] : usual;
    }
    size_t getString(const char *key, char *target, size_t room)
    {
        return isKey(key) ? strlcpy(target, getString(key).c_str(), room) + 1 : 0;
    }

    VPS_PREFERENCE(Bool, bool)
    VPS_PREFERENCE(Char, int8_t)
    VPS_PREFERENCE(UChar, uint8_t)
    VPS_PREFERENCE(Short, int16_t)
    VPS_PREFERENCE(UShort, uint16_t)
    VPS_PREFERENCE(Int, int32_t)
    VPS_PREFERENCE(UInt, uint32_t)
    VPS_PREFERENCE(Long, int32_t)
    VPS_PREFERENCE(ULong, uint32_t)
    VPS_PREFERENCE(Long64, int64_t)
    VPS_PREFERENCE(ULong64, uint64_t)
    VPS_PREFERENCE(Float, float)
    VPS_PREFERENCE(Double, double)

private:
    enum { longest_key = 15 };
    using Entries = std::map<String, String>;
    Entries *entries = nullptr;
    bool writable = false;
};

#endif
