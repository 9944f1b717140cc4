#ifndef Stream_h
#define Stream_h

#include <Print.h>

class Stream : public Print
{
public:
    virtual int available() = 0;
    virtual int read() = 0;
    virtual int peek() = 0;

    void setTimeout(unsigned long milliseconds) { _timeout = milliseconds; }
    unsigned long getTimeout() const { return _timeout; }
    bool find(const char *text) { return findUntil(text, nullptr); }
    bool find(char letter) { return find(String(letter).c_str()); }
    bool findUntil(const char *text, const char *end);
    long parseInt() { return read_number(false).toInt(); }
    float parseFloat() { return read_number(true).toFloat(); }
    size_t readBytes(void *target, size_t count) { return read_until(-1, target, count); }
    size_t readBytesUntil(char end, void *target, size_t count)
    {
        return read_until(static_cast<uint8_t>(end), target, count);
    }
    String readString() { return read_until(-1); }
    String readStringUntil(char end) { return read_until(static_cast<uint8_t>(end)); }

protected:
    int timedRead() { return timedPeek() < 0 ? -1 : read(); }
    int timedPeek();
    unsigned long _timeout = 1000;

private:
    size_t read_until(int end, void *target, size_t count);
    String read_until(int end);
    String read_number(bool with_point);
};

#endif
