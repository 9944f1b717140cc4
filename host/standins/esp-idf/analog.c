/* The ADC and I2S. They have no signal, but take their time, since programs are paced by that. */
#include "esp_internal.h"

#include <driver/i2s_std.h>
#include <string.h>

#define CONVERSION_TIME (40 * VPS_US)

static double bytes_per_second[2] = {88200, 88200};

int adc1_get_raw(adc1_channel_t channel)
{
    vps_wait(CONVERSION_TIME);
    return 2048;
}

esp_err_t i2s_driver_install(i2s_port_t port, const i2s_config_t *config, int queue_size,
                             void *queue)
{
    int channels = config->channel_format == I2S_CHANNEL_FMT_RIGHT_LEFT ? 2 : 1;
    if (!config->sample_rate)
        return ESP_ERR_INVALID_ARG;
    bytes_per_second[port != 0] =
        (double)config->sample_rate * channels * (config->bits_per_sample > 16 ? 4 : 2);
    if (queue && queue_size > 0)
        *(QueueHandle_t *)queue = xQueueCreate((UBaseType_t)queue_size, sizeof(int));
    return ESP_OK;
}

esp_err_t i2s_write(i2s_port_t port, const void *bytes, size_t count, size_t *done,
                    TickType_t ticks)
{
    vps_task_sleep_until(vps_poll() +
                         (vps_time)((double)count * 1e9 / bytes_per_second[port != 0]));
    *done = count;
    return ESP_OK;
}

esp_err_t i2s_read(i2s_port_t port, void *bytes, size_t count, size_t *done, TickType_t ticks)
{
    return i2s_write(port, memset(bytes, 0, count), count, done, ticks);
}

/* A channel stands for a port of the older driver. */
esp_err_t i2s_new_channel(const i2s_chan_config_t *config, i2s_chan_handle_t *out,
                          i2s_chan_handle_t *in)
{
    static i2s_port_t ports[] = {I2S_NUM_0, I2S_NUM_1};
    if (out)
        *out = &ports[0];
    if (in)
        *in = &ports[1];
    return ESP_OK;
}

esp_err_t i2s_channel_init_std_mode(i2s_chan_handle_t channel, const i2s_std_config_t *config)
{
    bool is_mono = config->slot_cfg.slot_mode == I2S_SLOT_MODE_MONO;
    i2s_config_t older = {0, config->clk_cfg.sample_rate_hz, config->slot_cfg.data_bit_width,
                          is_mono ? I2S_CHANNEL_FMT_ONLY_LEFT : I2S_CHANNEL_FMT_RIGHT_LEFT};
    return i2s_driver_install(*(i2s_port_t *)channel, &older, 0, NULL);
}
