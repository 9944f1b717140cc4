#include "bus/event.h"

#include "base/memory.h"

#include <inttypes.h>
#include <math.h>

#define USUAL_SPI_HERTZ 8e6
#define USUAL_I2C_HERTZ 400e3

double vp_event_pulses(const vp_event *event)
{
    double bytes = (double)event->count;
    return vp_event_is_i2c(event) ? 9 * (bytes + !event->continues) : 8 * bytes;
}

vp_time vp_event_duration(const vp_event *event, const vp_clocks *clocks)
{
    bool i2c = vp_event_is_i2c(event);
    double hertz = event->hertz > 0 ? event->hertz : i2c ? clocks->i2c_hertz : clocks->spi_hertz;
    if (hertz <= 0)
        hertz = i2c ? USUAL_I2C_HERTZ : USUAL_SPI_HERTZ;
    return llround(vp_event_pulses(event) / hertz * VP_SECOND);
}

vp_time vp_event_time_of(const vp_event *event, size_t count)
{
    if (count >= event->count)
        return event->end;
    return event->time +
           (vp_time)((double)(event->end - event->time) * (double)count / (double)event->count);
}

vp_event vp_event_until(const vp_event *event, vp_time time)
{
    vp_event part = *event;
    if (time >= event->end)
        return part;
    if (time < event->time || !vp_event_is_transfer(event) || vp_event_is_read(event))
        return (vp_event){.kind = VP_EVENT_WAIT,
                          .time = VP_MIN(time, event->time),
                          .end = time,
                          .origin = event->origin};
    part.count = (size_t)((double)event->count * (double)(time - event->time) /
                          (double)(event->end - event->time));
    part.end = vp_event_time_of(event, part.count);
    return part;
}

vp_label vp_origin_label(vp_origin origin)
{
    if (origin.unit == VP_AT_TIME)
        return vp_label_of("time %.6f s", (double)origin.number / VP_SECOND);
    return vp_label_of("%s %" PRId64, vp_word_at("line|sample||transfer", (int)origin.unit).text,
                       origin.number);
}

vp_label vp_gesture_label(vp_gesture gesture)
{
    if (gesture.action <= VP_DOUBLE_TAP)
        return vp_label_of("%s %s%d", vp_word_at(VP_TAP_NAMES, (int)gesture.action).text,
                           gesture.outside ? "outside " : "", gesture.key);
    if (gesture.action == VP_SLIDE)
        return vp_label_of("slide %d %d", gesture.key, gesture.to_key);
    if (gesture.action <= VP_SLIDE_LEFT)
        return vp_label_of("slide %d %s", gesture.key,
                           gesture.action == VP_SLIDE_LEFT ? "left" : "right");
    return vp_word_at("palm down|palm up|error", (int)gesture.action - VP_PALM_DOWN);
}
