#include <Arduino.h>

const String emptyString;

String::String(unsigned long long value, unsigned char base)
{
    char digits[64], *first = digits + sizeof digits;
    base = base >= 2 && base <= 36 ? base : 10;
    do
        *--first = "0123456789abcdefghijklmnopqrstuvwxyz"[value % base];
    while (value /= base);
    concat(first, static_cast<unsigned>(digits + sizeof digits - first));
}

/* Only decimal has a sign. The other bases show the 32 bits of a board's long. */
String::String(long long value, unsigned char base)
{
    unsigned long long bits = static_cast<unsigned long long>(value);
    if (value < 0 && base == 10) {
        concat('-');
        bits = 0 - bits;
    } else if (value < 0 && value >= INT32_MIN) {
        bits &= UINT32_MAX;
    }
    concat(String(bits, base));
}

String::String(double value, unsigned char decimals)
{
    char text[600];
    snprintf(text, sizeof text, "%*.*f", static_cast<signed char>(decimals + 2), decimals, value);
    concat(text);
}

String::~String()
{
    free(letters);
}

String &String::operator=(const String &other)
{
    if (this != &other) {
        clear();
        concat(other);
    }
    return *this;
}

String operator+(const String::Summand &left, const String::Summand &right)
{
    String sum = left.text;
    sum.concat(right.text);
    return sum;
}

bool String::reserve(unsigned count)
{
    if (letters && count <= capacity)
        return true;
    char *larger = static_cast<char *>(realloc(letters, 2 * size_t{count} + 1));
    if (!larger)
        return false;
    letters = larger;
    letters[size] = '\0';
    capacity = 2 * count;
    return true;
}

bool String::concat(const char *text, unsigned count)
{
    if (!text || !count)
        return text != nullptr;
    /* The text may be a part of this string, which is about to move. */
    uintptr_t offset = reinterpret_cast<uintptr_t>(text) - reinterpret_cast<uintptr_t>(letters);
    if (!reserve(size + count))
        return false;
    memmove(letters + size, offset < size ? letters + offset : text, count);
    letters[size += count] = '\0';
    return true;
}

bool String::equalsIgnoreCase(const String &other) const
{
    return strcasecmp(c_str(), other.c_str()) == 0;
}

bool String::startsWith(const String &part, unsigned offset) const
{
    return offset <= size && strncmp(c_str() + offset, part.c_str(), part.size) == 0;
}

bool String::endsWith(const String &part) const
{
    return part.size <= size && startsWith(part, size - part.size);
}

char &String::operator[](unsigned at)
{
    static char outside;
    outside = '\0';
    return at < size ? letters[at] : outside;
}

void String::toCharArray(char *target, unsigned room, unsigned from) const
{
    if (target && room)
        snprintf(target, room, "%s", c_str() + min(from, size));
}

int String::indexOf(const String &part, unsigned from) const
{
    const char *found = from < size ? strstr(letters + from, part.c_str()) : nullptr;
    return found ? static_cast<int>(found - letters) : -1;
}

int String::lastIndexOf(const String &part, unsigned from) const
{
    int at = size && part.size ? static_cast<int>(min(from, size - 1)) : -1;
    while (at >= 0 && !startsWith(part, at))
        at--;
    return at;
}

String String::substring(unsigned from, unsigned to) const
{
    unsigned first = min(min(from, to), size), last = min(max(from, to), size);
    return String(c_str() + first, last - first);
}

void String::replace(const String &old_part, const String &new_part)
{
    String result;
    unsigned from = 0;
    for (int at; old_part.size && (at = indexOf(old_part, from)) >= 0; from = at + old_part.size)
        result += substring(from, at) + new_part;
    *this = result + substring(from);
}

void String::remove(unsigned from, unsigned count)
{
    if (from >= size)
        return;
    count = min(count, size - from);
    memmove(letters + from, letters + from + count, size - from - count + 1);
    size -= count;
}

void String::toLowerCase()
{
    for (char &letter : *this)
        letter = static_cast<char>(tolower(static_cast<uint8_t>(letter)));
}

void String::toUpperCase()
{
    for (char &letter : *this)
        letter = static_cast<char>(toupper(static_cast<uint8_t>(letter)));
}

void String::trim()
{
    while (size && isspace(static_cast<uint8_t>(letters[size - 1])))
        remove(size - 1);
    remove(0, static_cast<unsigned>(strspn(c_str(), " \t\n\v\f\r")));
}

long String::toInt() const
{
    return strtol(c_str(), nullptr, 10);
}

double String::toDouble() const
{
    return strtod(c_str(), nullptr);
}
