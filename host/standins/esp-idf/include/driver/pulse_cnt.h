/* A pulse counter that stays at 0, as with an encoder that nobody turns. */
#ifndef VPS_DRIVER_PULSE_CNT_H
#define VPS_DRIVER_PULSE_CNT_H

#include <driver/gpio.h>
#include <standin/calls/pcnt.h>

__BEGIN_DECLS

typedef void *pcnt_unit_handle_t, *pcnt_channel_handle_t;
enum {
    PCNT_CHANNEL_EDGE_ACTION_HOLD,
    PCNT_CHANNEL_EDGE_ACTION_INCREASE,
    PCNT_CHANNEL_EDGE_ACTION_DECREASE,
    PCNT_CHANNEL_LEVEL_ACTION_KEEP = 0,
    PCNT_CHANNEL_LEVEL_ACTION_INVERSE,
    PCNT_CHANNEL_LEVEL_ACTION_HOLD
};
typedef struct {
    int low_limit, high_limit, intr_priority;
    struct {
        uint32_t accum_count : 1;
    } flags;
} pcnt_unit_config_t;
typedef struct {
    int edge_gpio_num, level_gpio_num;
} pcnt_chan_config_t;
typedef struct {
    uint32_t max_glitch_ns;
} pcnt_glitch_filter_config_t;
typedef struct {
    int watch_point_value;
} pcnt_watch_event_data_t;
typedef struct {
    bool (*on_reach)(pcnt_unit_handle_t unit, const pcnt_watch_event_data_t *event, void *context);
} pcnt_event_callbacks_t;

#define pcnt_new_unit(config, unit) vps_result(ESP_OK, *(unit) = vps_handle(0, config))
#define pcnt_new_channel(unit, config, channel) pcnt_new_unit(config, channel)
#define pcnt_unit_get_count(unit, count) vps_result(ESP_OK, unit, *(count) = 0)

__END_DECLS

#endif
