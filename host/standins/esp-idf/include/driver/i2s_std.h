/* The I2S driver of version 5, on top of the older one. */
#ifndef VPS_DRIVER_I2S_STD_H
#define VPS_DRIVER_I2S_STD_H

#include <driver/i2s.h>

__BEGIN_DECLS

typedef void *i2s_chan_handle_t;
enum {
    I2S_NUM_AUTO = 0,
    I2S_ROLE_MASTER = 0,
    I2S_ROLE_SLAVE,
    I2S_CLK_SRC_DEFAULT = 0,
    I2S_MCLK_MULTIPLE_256 = 256,
    I2S_SLOT_MODE_MONO = 1,
    I2S_SLOT_MODE_STEREO,
    I2S_STD_SLOT_LEFT = 1,
    I2S_STD_SLOT_RIGHT,
    I2S_STD_SLOT_BOTH
};
enum {
    I2S_DATA_BIT_WIDTH_16BIT = 16,
    I2S_DATA_BIT_WIDTH_24BIT = 24,
    I2S_DATA_BIT_WIDTH_32BIT = 32,
    I2S_SLOT_BIT_WIDTH_AUTO = 0,
    I2S_SLOT_BIT_WIDTH_16BIT = 16,
    I2S_SLOT_BIT_WIDTH_32BIT = 32
};
#define I2S_GPIO_UNUSED GPIO_NUM_NC

typedef struct {
    int id, role;
    uint32_t dma_desc_num, dma_frame_num;
    bool auto_clear;
    int intr_priority;
} i2s_chan_config_t;
typedef struct {
    uint32_t sample_rate_hz;
    int clk_src, mclk_multiple;
} i2s_std_clk_config_t;
typedef struct {
    int data_bit_width, slot_bit_width, slot_mode, slot_mask;
    uint32_t ws_width;
    bool ws_pol, bit_shift, msb_right, left_align, big_endian, bit_order_lsb;
} i2s_std_slot_config_t;
typedef struct {
    int mclk, bclk, ws, dout, din;
    struct {
        uint32_t mclk_inv : 1, bclk_inv : 1, ws_inv : 1;
    } invert_flags;
} i2s_std_gpio_config_t;
typedef struct {
    i2s_std_clk_config_t clk_cfg;
    i2s_std_slot_config_t slot_cfg;
    i2s_std_gpio_config_t gpio_cfg;
} i2s_std_config_t;

#define I2S_CHANNEL_DEFAULT_CONFIG(id, role)                                                       \
    {                                                                                              \
        id, role, 6, 240, false, 0                                                                 \
    }
#define I2S_STD_CLK_DEFAULT_CONFIG(rate)                                                           \
    {                                                                                              \
        (uint32_t)(rate), 0, 256                                                                   \
    }
#define I2S_STD_PHILIPS_SLOT_DEFAULT_CONFIG(bits, mode)                                            \
    {                                                                                              \
        bits, 0, mode, I2S_STD_SLOT_BOTH                                                           \
    }
#define I2S_STD_MSB_SLOT_DEFAULT_CONFIG I2S_STD_PHILIPS_SLOT_DEFAULT_CONFIG

esp_err_t i2s_new_channel(const i2s_chan_config_t *config, i2s_chan_handle_t *out,
                          i2s_chan_handle_t *in);
esp_err_t i2s_channel_init_std_mode(i2s_chan_handle_t channel, const i2s_std_config_t *config);
#define i2s_channel_read(channel, ...) i2s_read(*(int *)(channel), __VA_ARGS__)
#define i2s_channel_write(channel, ...) i2s_write(*(int *)(channel), __VA_ARGS__)

__END_DECLS

#endif
