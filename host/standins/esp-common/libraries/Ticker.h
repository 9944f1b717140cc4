/* Calls a function after a time, or again and again. */
#ifndef VPS_TICKER_H
#define VPS_TICKER_H

#include <Arduino.h>

#define VPS_TICKER_CALL(name, unit, repeats)                                                       \
    template <class Call, class... Argument>                                                       \
    void name(double time, Call call, Argument... argument)                                        \
    {                                                                                              \
        start(time *(unit), repeats, [=]() mutable { call(argument...); });                        \
    }

class Ticker
{
public:
    ~Ticker() { detach(); }
    VPS_TICKER_CALL(attach, 1e6, true)
    VPS_TICKER_CALL(attach_ms, 1e3, true)
    VPS_TICKER_CALL(attach_scheduled, 1e6, true)
    VPS_TICKER_CALL(attach_ms_scheduled, 1e3, true)
    VPS_TICKER_CALL(once, 1e6, false)
    VPS_TICKER_CALL(once_ms, 1e3, false)
    void detach() { vps_ticker_stop(&timer); }
    bool active() const { return timer.active; }

private:
    void start(double microseconds, bool repeats, std::function<void()> call)
    {
        callback = call;
        timer.run = [](void *self) {
            std::function<void()>(static_cast<Ticker *>(self)->callback)();
        };
        timer.context = this;
        timer.microseconds = static_cast<int64_t>(microseconds);
        timer.repeats = repeats;
        vps_ticker_start(&timer);
    }
    vps_ticker timer = {};
    std::function<void()> callback;
};

#endif
