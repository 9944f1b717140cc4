/* The older I2S driver. A transfer takes its time, and the input is silence. */
#ifndef VPS_DRIVER_I2S_H
#define VPS_DRIVER_I2S_H

#include <driver/adc.h>
#include <freertos/FreeRTOS.h>
#include <standin/calls/i2s.h>

__BEGIN_DECLS

typedef int i2s_port_t, i2s_mode_t, i2s_bits_per_sample_t, i2s_channel_fmt_t, i2s_comm_format_t,
    i2s_channel_t;
enum { I2S_NUM_0, I2S_NUM_1, I2S_PIN_NO_CHANGE = -1, I2S_CHANNEL_MONO = 1, I2S_CHANNEL_STEREO };
enum {
    I2S_MODE_MASTER = 1,
    I2S_MODE_SLAVE,
    I2S_MODE_TX = 4,
    I2S_MODE_RX = 8,
    I2S_MODE_DAC_BUILT_IN = 16,
    I2S_MODE_ADC_BUILT_IN = 32,
    I2S_MODE_PDM = 64
};
enum {
    I2S_BITS_PER_SAMPLE_8BIT = 8,
    I2S_BITS_PER_SAMPLE_16BIT = 16,
    I2S_BITS_PER_SAMPLE_24BIT = 24,
    I2S_BITS_PER_SAMPLE_32BIT = 32
};
enum {
    I2S_CHANNEL_FMT_RIGHT_LEFT,
    I2S_CHANNEL_FMT_ALL_RIGHT,
    I2S_CHANNEL_FMT_ALL_LEFT,
    I2S_CHANNEL_FMT_ONLY_RIGHT,
    I2S_CHANNEL_FMT_ONLY_LEFT
};
enum {
    I2S_COMM_FORMAT_STAND_I2S = 1,
    I2S_COMM_FORMAT_STAND_MSB,
    I2S_COMM_FORMAT_I2S = 1,
    I2S_COMM_FORMAT_I2S_MSB = 1,
    I2S_COMM_FORMAT_I2S_LSB
};
typedef struct {
    int mode;
    uint32_t sample_rate;
    int bits_per_sample, channel_format, communication_format, intr_alloc_flags, dma_buf_count,
        dma_buf_len;
    bool use_apll, tx_desc_auto_clear;
    int fixed_mclk;
} i2s_config_t;
typedef struct {
    int mck_io_num, bck_io_num, ws_io_num, data_out_num, data_in_num;
} i2s_pin_config_t;

esp_err_t i2s_driver_install(i2s_port_t port, const i2s_config_t *config, int queue_size,
                             void *queue);
esp_err_t i2s_read(i2s_port_t port, void *bytes, size_t count, size_t *done, TickType_t ticks);
esp_err_t i2s_write(i2s_port_t port, const void *bytes, size_t count, size_t *done,
                    TickType_t ticks);

__END_DECLS

#endif
