#ifndef String_class_h
#define String_class_h

#include <stddef.h>
#include <stdint.h>
#include <string.h>

class __FlashStringHelper;
#define FPSTR(text) (reinterpret_cast<const __FlashStringHelper *>(text))
#define F(text) FPSTR(text)

class String
{
public:
    String(const char *text = "") { concat(text); }
    String(const char *text, unsigned count) { concat(text, count); }
    String(const uint8_t *text, unsigned count)
        : String(reinterpret_cast<const char *>(text), count)
    {
    }
    String(const __FlashStringHelper *text) { concat(text); }
    String(const String &other) { concat(other); }
    explicit String(char letter) { concat(letter); }
    explicit String(unsigned char value, unsigned char base = 10) : String(0ULL + value, base) {}
    explicit String(int value, unsigned char base = 10) : String(0LL + value, base) {}
    explicit String(unsigned value, unsigned char base = 10) : String(0ULL + value, base) {}
    explicit String(long value, unsigned char base = 10) : String(0LL + value, base) {}
    explicit String(unsigned long value, unsigned char base = 10) : String(0ULL + value, base) {}
    explicit String(long long value, unsigned char base = 10);
    explicit String(unsigned long long value, unsigned char base = 10);
    explicit String(double value, unsigned char decimals = 2);
    ~String();

    String &operator=(const String &other);
    template <class T>
    auto operator=(const T &value) -> decltype(static_cast<void>(String(value)), *this)
    {
        return *this = String(value);
    }

    bool reserve(unsigned count);
    unsigned length() const { return size; }
    bool isEmpty() const { return size == 0; }
    void clear() { remove(0); }
    const char *c_str() const { return letters ? letters : ""; }
    char *begin() { return letters; }
    char *end() { return letters + size; }
    const char *begin() const { return c_str(); }
    const char *end() const { return c_str() + size; }
    explicit operator bool() const { return true; }

    bool concat(const char *text, unsigned count);
    bool concat(const char *text) { return text && concat(text, strlen(text)); }
    bool concat(const __FlashStringHelper *text)
    {
        return concat(reinterpret_cast<const char *>(text));
    }
    bool concat(const String &other) { return concat(other.c_str(), other.size); }
    bool concat(char letter) { return concat(&letter, 1); }
    template <class T> bool concat(const T &value) { return concat(String(value)); }
    template <class T> String &operator+=(const T &value)
    {
        concat(value);
        return *this;
    }

    /* Only found if one operand is a String, so it does not affect other types. */
    struct Summand;
    friend String operator+(const Summand &left, const Summand &right);

    int compareTo(const String &other) const { return strcmp(c_str(), other.c_str()); }
    bool equals(const String &other) const { return compareTo(other) == 0; }
    bool equalsIgnoreCase(const String &other) const;
    bool startsWith(const String &part, unsigned offset = 0) const;
    bool endsWith(const String &part) const;
    friend bool operator==(const String &a, const String &b) { return a.equals(b); }
    friend bool operator!=(const String &a, const String &b) { return !a.equals(b); }
    friend bool operator<(const String &a, const String &b) { return a.compareTo(b) < 0; }
    friend bool operator>(const String &a, const String &b) { return b < a; }
    friend bool operator<=(const String &a, const String &b) { return !(b < a); }
    friend bool operator>=(const String &a, const String &b) { return !(a < b); }

    char charAt(unsigned at) const { return at < size ? letters[at] : '\0'; }
    void setCharAt(unsigned at, char letter) { (*this)[at] = letter; }
    char operator[](unsigned at) const { return charAt(at); }
    char &operator[](unsigned at);
    void toCharArray(char *target, unsigned room, unsigned from = 0) const;
    void getBytes(unsigned char *target, unsigned room, unsigned from = 0) const
    {
        toCharArray(reinterpret_cast<char *>(target), room, from);
    }

    int indexOf(const String &part, unsigned from = 0) const;
    int indexOf(char letter, unsigned from = 0) const { return indexOf(String(letter), from); }
    int lastIndexOf(const String &part, unsigned from = ~0U) const;
    int lastIndexOf(char letter, unsigned from = ~0U) const
    {
        return lastIndexOf(String(letter), from);
    }
    String substring(unsigned from, unsigned to = ~0U) const;

    void replace(const String &old_part, const String &new_part);
    void replace(char old_letter, char new_letter)
    {
        replace(String(old_letter), String(new_letter));
    }
    void remove(unsigned from, unsigned count = ~0U);
    void toLowerCase();
    void toUpperCase();
    void trim();

    long toInt() const;
    double toDouble() const;
    float toFloat() const { return static_cast<float>(toDouble()); }

private:
    char *letters = nullptr;
    unsigned size = 0, capacity = 0;
};

extern const String emptyString;

struct String::Summand {
    template <class T, class = decltype(String(*static_cast<const T *>(nullptr)))>
    Summand(const T &value) : text(value)
    {
    }
    String text;
};

class StringSumHelper : public String
{
public:
    StringSumHelper(const String &text) : String(text) {}
};

#endif
