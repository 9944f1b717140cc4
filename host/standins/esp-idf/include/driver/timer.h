/* The timer groups of ESP-IDF 4, on top of the general-purpose timers. */
#ifndef VPS_DRIVER_TIMER_H
#define VPS_DRIVER_TIMER_H

#include <driver/gptimer.h>
#include <esp_system.h>

__BEGIN_DECLS

#define TIMER_BASE_CLK APB_CLK_FREQ
typedef int timer_group_t, timer_idx_t;
enum {
    TIMER_GROUP_0,
    TIMER_GROUP_1,
    TIMER_0 = 0,
    TIMER_1,
    TIMER_COUNT_DOWN = 0,
    TIMER_COUNT_UP,
    TIMER_PAUSE = 0,
    TIMER_START,
    TIMER_ALARM_DIS = 0,
    TIMER_ALARM_EN,
    TIMER_AUTORELOAD_DIS = 0,
    TIMER_AUTORELOAD_EN,
    TIMER_INTR_LEVEL = 0,
    TIMER_SRC_CLK_APB = 0,
    TIMER_SRC_CLK_DEFAULT = 0
};
typedef struct {
    int alarm_en, counter_en, intr_type, counter_dir, auto_reload, clk_src;
    uint32_t divider;
} timer_config_t;
typedef bool (*timer_isr_t)(void *argument);

gptimer_handle_t vps_group_timer(timer_group_t group, timer_idx_t index);
esp_err_t timer_init(timer_group_t group, timer_idx_t index, const timer_config_t *config);
esp_err_t timer_set_alarm_value(timer_group_t group, timer_idx_t index, uint64_t count);
esp_err_t timer_isr_callback_add(timer_group_t group, timer_idx_t index, timer_isr_t handler,
                                 void *argument, int flags);
#define timer_start(group, index) vps_result(ESP_OK, gptimer_start(vps_group_timer(group, index)))
#define timer_pause(group, index) vps_result(ESP_OK, gptimer_stop(vps_group_timer(group, index)))
#define timer_set_counter_value(group, index, count)                                               \
    gptimer_set_raw_count(vps_group_timer(group, index), count)
#define timer_get_counter_value(group, index, count)                                               \
    gptimer_get_raw_count(vps_group_timer(group, index), count)
#define timer_enable_intr(group, index) vps_result(ESP_OK, group, index)

__END_DECLS

#endif
