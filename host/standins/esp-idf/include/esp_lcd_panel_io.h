/* esp_lcd: the way to a panel over I2C or SPI, the operations on a panel, and its SSD1306. */
#ifndef VPS_ESP_LCD_PANEL_IO_H
#define VPS_ESP_LCD_PANEL_IO_H

#include <driver/i2c_types.h>
#include <driver/spi_master.h>

__BEGIN_DECLS

typedef struct esp_lcd_panel_io_t esp_lcd_panel_io_t, *esp_lcd_panel_io_handle_t;
typedef struct esp_lcd_panel_t esp_lcd_panel_t, *esp_lcd_panel_handle_t;
typedef uintptr_t esp_lcd_i2c_bus_handle_t, esp_lcd_spi_bus_handle_t;
typedef struct {
    char unused;
} esp_lcd_panel_io_event_data_t;
typedef bool (*esp_lcd_panel_io_color_trans_done_cb_t)(esp_lcd_panel_io_handle_t io,
                                                       esp_lcd_panel_io_event_data_t *event,
                                                       void *context);
typedef struct {
    esp_lcd_panel_io_color_trans_done_cb_t on_color_trans_done;
} esp_lcd_panel_io_callbacks_t;

/* Versions differ in the place of scl_speed_hz; this is that of 5.3. */
typedef struct {
    uint32_t dev_addr;
    esp_lcd_panel_io_color_trans_done_cb_t on_color_trans_done;
    void *user_ctx;
    size_t control_phase_bytes;
    unsigned dc_bit_offset;
    int lcd_cmd_bits, lcd_param_bits;
    struct {
        unsigned dc_low_on_data : 1, disable_control_phase : 1;
    } flags;
    uint32_t scl_speed_hz;
    int transaction_timeout_ms;
} esp_lcd_panel_io_i2c_config_t;

typedef struct {
    int cs_gpio_num, dc_gpio_num, spi_mode;
    unsigned pclk_hz;
    size_t trans_queue_depth;
    esp_lcd_panel_io_color_trans_done_cb_t on_color_trans_done;
    void *user_ctx;
    int lcd_cmd_bits, lcd_param_bits;
    uint8_t cs_ena_pretrans, cs_ena_posttrans;
    struct {
        unsigned dc_high_on_cmd : 1, dc_low_on_data : 1, dc_low_on_param : 1, octal_mode : 1,
            quad_mode : 1, sio_mode : 1, lsb_first : 1, cs_high_active : 1;
    } flags;
} esp_lcd_panel_io_spi_config_t;

/* `bus` is a handle of the newer I2C driver, or a port of the older one. */
esp_err_t vps_lcd_new_i2c(uintptr_t bus, const esp_lcd_panel_io_i2c_config_t *config,
                          esp_lcd_panel_io_handle_t *io);
#define esp_lcd_new_panel_io_i2c(bus, ...) vps_lcd_new_i2c((uintptr_t)(bus), __VA_ARGS__)
#define esp_lcd_new_panel_io_i2c_v1 esp_lcd_new_panel_io_i2c
#define esp_lcd_new_panel_io_i2c_v2 esp_lcd_new_panel_io_i2c
esp_err_t esp_lcd_new_panel_io_spi(esp_lcd_spi_bus_handle_t bus,
                                   const esp_lcd_panel_io_spi_config_t *config,
                                   esp_lcd_panel_io_handle_t *io);
esp_err_t esp_lcd_panel_io_tx_param(esp_lcd_panel_io_handle_t io, int command, const void *bytes,
                                    size_t count);
esp_err_t esp_lcd_panel_io_tx_color(esp_lcd_panel_io_handle_t io, int command, const void *bytes,
                                    size_t count);
esp_err_t esp_lcd_panel_io_register_event_callbacks(esp_lcd_panel_io_handle_t io,
                                                    const esp_lcd_panel_io_callbacks_t *callbacks,
                                                    void *context);
esp_err_t esp_lcd_panel_io_del(esp_lcd_panel_io_handle_t io);

/* A component fills this in for another controller. */
struct esp_lcd_panel_t {
    esp_err_t (*reset)(esp_lcd_panel_t *panel);
    esp_err_t (*init)(esp_lcd_panel_t *panel);
    esp_err_t (*del)(esp_lcd_panel_t *panel);
    esp_err_t (*draw_bitmap)(esp_lcd_panel_t *panel, int left, int top, int right, int bottom,
                             const void *pixels);
    esp_err_t (*mirror)(esp_lcd_panel_t *panel, bool x, bool y);
    esp_err_t (*swap_xy)(esp_lcd_panel_t *panel, bool swapped);
    esp_err_t (*set_gap)(esp_lcd_panel_t *panel, int x, int y);
    esp_err_t (*invert_color)(esp_lcd_panel_t *panel, bool inverted);
    esp_err_t (*disp_on_off)(esp_lcd_panel_t *panel, bool on);
    esp_err_t (*disp_sleep)(esp_lcd_panel_t *panel, bool asleep);
    void *user_data;
};

esp_err_t esp_lcd_panel_reset(esp_lcd_panel_handle_t panel);
esp_err_t esp_lcd_panel_init(esp_lcd_panel_handle_t panel);
esp_err_t esp_lcd_panel_del(esp_lcd_panel_handle_t panel);
esp_err_t esp_lcd_panel_draw_bitmap(esp_lcd_panel_handle_t panel, int left, int top, int right,
                                    int bottom, const void *pixels);
esp_err_t esp_lcd_panel_mirror(esp_lcd_panel_handle_t panel, bool x, bool y);
esp_err_t esp_lcd_panel_swap_xy(esp_lcd_panel_handle_t panel, bool swapped);
esp_err_t esp_lcd_panel_set_gap(esp_lcd_panel_handle_t panel, int x, int y);
esp_err_t esp_lcd_panel_invert_color(esp_lcd_panel_handle_t panel, bool inverted);
esp_err_t esp_lcd_panel_disp_on_off(esp_lcd_panel_handle_t panel, bool on);
esp_err_t esp_lcd_panel_disp_sleep(esp_lcd_panel_handle_t panel, bool asleep);
#define esp_lcd_panel_disp_off(panel, off) esp_lcd_panel_disp_on_off(panel, !(off))

enum {
    LCD_RGB_ELEMENT_ORDER_RGB,
    LCD_RGB_ELEMENT_ORDER_BGR,
    ESP_LCD_COLOR_SPACE_MONOCHROME,
    ESP_LCD_COLOR_SPACE_RGB = 0,
    LCD_RGB_ENDIAN_RGB = 0,
    LCD_RGB_DATA_ENDIAN_BIG = 0,
    LCD_RGB_DATA_ENDIAN_LITTLE
};

typedef struct {
    int reset_gpio_num;
    union {
        int color_space, rgb_endian, rgb_ele_order;
    };
    int data_endian;
    uint32_t bits_per_pixel;
    struct {
        uint32_t reset_active_high : 1;
    } flags;
    void *vendor_config;
} esp_lcd_panel_dev_config_t;

typedef struct {
    uint8_t height, contrast;
} esp_lcd_panel_ssd1306_config_t;

esp_err_t esp_lcd_new_panel_ssd1306(esp_lcd_panel_io_handle_t io,
                                    const esp_lcd_panel_dev_config_t *config,
                                    esp_lcd_panel_handle_t *panel);

__END_DECLS

#endif
