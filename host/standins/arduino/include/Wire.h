/* The I2C master. Its buffer has the chosen board's size, and drops what does not fit. */
#ifndef TwoWire_h
#define TwoWire_h

#include <Arduino.h>

#define WIRE_HAS_END 1

class TwoWire : public Stream
{
public:
    constexpr explicit TwoWire(int /*bus*/ = 0) {}
    bool begin(int address = 0);
    bool begin(int sda, int scl, uint32_t hertz = 0);
    bool end()
    {
        role = OFF;
        return true;
    }
    void onReceive(void (*)(int)) {}
    void onRequest(void (*)()) {}
    bool setPins(int /*sda*/, int /*scl*/) { return true; }
    bool setSDA(int /*pin*/) { return true; }
    bool setSCL(int /*pin*/) { return true; }
    bool setClock(uint32_t hertz);
    uint32_t getClock() const;
    void setWireTimeout(uint32_t /*microseconds*/ = 0, bool /*resets*/ = false) {}
    uint16_t getTimeOut() const { return 50; }
    void setTimeOut(uint16_t /*milliseconds*/) {}
    void setClockStretchLimit(uint32_t /*microseconds*/) {}
#if defined(WIRE_HAS_BUFFER_SIZE) || defined(VPS_BUILDING)
    size_t setBufferSize(size_t size);
#endif

    void beginTransmission(int address);
    uint8_t endTransmission(bool stop = true);
    size_t requestFrom(int address, size_t count, bool stop = true);
    size_t requestFrom(int address, size_t count, uint32_t place, uint8_t place_size, bool stop);

    size_t write(uint8_t value) override;
    size_t write(const uint8_t *bytes, size_t count) override;
    VPS_WRITE_INTEGERS
    int available() override
    {
        return static_cast<int>(in_count - in_taken);
    }
    int peek() override
    {
        return in_taken < in_count ? in[in_taken] : -1;
    }
    int read() override
    {
        return in_taken < in_count ? in[in_taken++] : -1;
    }

private:
    enum { largest_buffer = 16384 };
    size_t buffer_size() const;
    bool is_usable() const;
    uint8_t send_buffer();

    uint8_t out[largest_buffer] = {}, in[largest_buffer] = {}, target = 0;
    size_t out_count = 0, in_count = 0, in_taken = 0, chosen_size = 0;
    uint32_t clock_hertz = 100000;
    bool transmitting = false, held_back = false;
    enum { OFF, MASTER, SLAVE } role = OFF;
    void *lock = nullptr;
};

extern TwoWire Wire, Wire1;

#endif
