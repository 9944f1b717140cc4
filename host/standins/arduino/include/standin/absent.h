/* Declares the calls of what a board on a desk lacks: a network, a card, a peer. They take any
 * arguments, and give the answer that the board would give. */
#ifndef VPS_ABSENT_H
#define VPS_ABSENT_H

#include <stdint.h>

#define VPS_FIRST_OF_8(a, b, c, d, e, f, g, h, chosen, ...) chosen
#define VPS_EACH_1(m, t, v, name) m(t, v, name)
#define VPS_EACH_2(m, t, v, name, ...) m(t, v, name) VPS_EACH_1(m, t, v, __VA_ARGS__)
#define VPS_EACH_3(m, t, v, name, ...) m(t, v, name) VPS_EACH_2(m, t, v, __VA_ARGS__)
#define VPS_EACH_4(m, t, v, name, ...) m(t, v, name) VPS_EACH_3(m, t, v, __VA_ARGS__)
#define VPS_EACH_5(m, t, v, name, ...) m(t, v, name) VPS_EACH_4(m, t, v, __VA_ARGS__)
#define VPS_EACH_6(m, t, v, name, ...) m(t, v, name) VPS_EACH_5(m, t, v, __VA_ARGS__)
#define VPS_EACH_7(m, t, v, name, ...) m(t, v, name) VPS_EACH_6(m, t, v, __VA_ARGS__)
#define VPS_EACH_8(m, t, v, name, ...) m(t, v, name) VPS_EACH_7(m, t, v, __VA_ARGS__)
#define VPS_EACH(m, t, v, ...)                                                                     \
    VPS_FIRST_OF_8(__VA_ARGS__, VPS_EACH_8, VPS_EACH_7, VPS_EACH_6, VPS_EACH_5, VPS_EACH_4,        \
                   VPS_EACH_3, VPS_EACH_2, VPS_EACH_1, 0)                                          \
    (m, t, v, __VA_ARGS__)
#define VPS_STATIC_CALL(type, value, name)                                                         \
    template <class... Any> static type name(const Any &...)                                       \
    {                                                                                              \
        return value;                                                                              \
    }
#define VPS_OWN_CALL(type, value, name)                                                            \
    template <class... Any> type name(const Any &...)                                              \
    {                                                                                              \
        return value;                                                                              \
    }

/* Each takes up to eight names of functions or methods. */
#define VPS_ANSWER(type, value, ...) VPS_EACH(VPS_STATIC_CALL, type, value, __VA_ARGS__)
#define VPS_IGNORED(...) VPS_ANSWER(bool, true, __VA_ARGS__)
#define VPS_FAILING(...) VPS_ANSWER(bool, false, __VA_ARGS__)
#define VPS_CHAINED(type, ...) VPS_EACH(VPS_OWN_CALL, type &, *this, __VA_ARGS__)
#define VPS_ANY_CONSTRUCTOR(name)                                                                  \
    template <class... Any> explicit name(const Any &...) {}                                       \
    name() = default;

/* The methods of a Stream that has no other end. `taken` is what writing one byte returns. */
#define VPS_SILENT_STREAM(taken)                                                                   \
    int available() override                                                                       \
    {                                                                                              \
        return millis(), 0;                                                                        \
    }                                                                                              \
    int read() override                                                                            \
    {                                                                                              \
        return -1;                                                                                 \
    }                                                                                              \
    int peek() override                                                                            \
    {                                                                                              \
        return -1;                                                                                 \
    }                                                                                              \
    size_t write(uint8_t) override                                                                 \
    {                                                                                              \
        return taken;                                                                              \
    }                                                                                              \
    VPS_WRITE_INTEGERS

bool vps_wifi_in_reach();
[[noreturn]] void vps_halt(const char *call); /* for a restart, or a sleep that ends in one */

/* The timer behind the Ticker library. */
struct vps_ticker {
    void (*run)(void *context);
    void *context;
    int64_t microseconds;
    bool repeats, active;
    int64_t due;
    vps_ticker *next;
    void *timer;
};

void vps_ticker_start(vps_ticker *ticker);
void vps_ticker_stop(vps_ticker *ticker);

#endif
