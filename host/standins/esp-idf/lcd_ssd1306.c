/* esp_lcd's SSD1306 panel. It sends the bytes that ESP-IDF 5.3 sends. */
#include "esp_internal.h"

#include <esp_lcd_panel_io.h>

typedef struct {
    esp_lcd_panel_t base;
    esp_lcd_panel_io_handle_t io;
    esp_lcd_panel_ssd1306_config_t glass;
    int reset_pin, gap_x, gap_y;
    bool reset_level, swapped;
} ssd1306;

typedef struct {
    uint8_t code, count, parameters[2];
} command;

static esp_err_t send_commands(esp_lcd_panel_t *panel, const command *commands, size_t count)
{
    esp_err_t result = ESP_OK;
    for (const command *at = commands; at < commands + count && result == ESP_OK; at++)
        result =
            esp_lcd_panel_io_tx_param(((ssd1306 *)panel)->io, at->code, at->parameters, at->count);
    return result;
}

static esp_err_t reset(esp_lcd_panel_t *panel)
{
    const ssd1306 *self = (ssd1306 *)panel;
    for (int released = 0; released < 2 && self->reset_pin >= 0; released++) {
        gpio_set_level(self->reset_pin, self->reset_level != released);
        vTaskDelay(pdMS_TO_TICKS(10));
    }
    return ESP_OK;
}

/* Only later versions have a contrast, and send it last. */
static esp_err_t init(esp_lcd_panel_t *panel)
{
    esp_lcd_panel_ssd1306_config_t glass = ((ssd1306 *)panel)->glass;
    const command commands[] = {{0xA8, 1, {glass.height - 1}},
                                {0xDA, 1, {glass.height == 64 ? 0x12 : 0x02}},
                                {0xAE},
                                {0x20, 1, {0x00}},
                                {0x8D, 1, {0x14}},
                                {0xA0},
                                {0xC0},
                                {0x81, 1, {glass.contrast}}};
    return send_commands(panel, commands, VPS_COUNT(commands) - !glass.contrast);
}

static esp_err_t destroy(esp_lcd_panel_t *panel)
{
    if (((ssd1306 *)panel)->reset_pin >= 0)
        gpio_reset_pin(((ssd1306 *)panel)->reset_pin);
    free(panel);
    return ESP_OK;
}

static esp_err_t draw_bitmap(esp_lcd_panel_t *panel, int left, int top, int right, int bottom,
                             const void *pixels)
{
    const ssd1306 *self = (ssd1306 *)panel;
    REQUIRE(left < right && top < bottom, ESP_ERR_INVALID_ARG, "the area is empty",
            "give the right and bottom ends as one past the last pixel");
    int x[] = {left + self->gap_x, right + self->gap_x - 1},
        y[] = {top + self->gap_y, bottom + self->gap_y - 1};
    const int *columns = self->swapped ? y : x, *rows = self->swapped ? x : y;
    const command window[] = {{0x21, 2, {columns[0] & 0x7F, columns[1] & 0x7F}},
                              {0x22, 2, {rows[0] / 8 & 7, rows[1] / 8 & 7}}};
    esp_err_t result = send_commands(panel, window, VPS_COUNT(window));
    size_t size = (size_t)(right - left) * (size_t)(bottom - top) / 8;
    return result == ESP_OK ? esp_lcd_panel_io_tx_color(self->io, -1, pixels, size) : result;
}

static esp_err_t mirror(esp_lcd_panel_t *panel, bool x, bool y)
{
    return send_commands(panel, (command[]){{x ? 0xA1 : 0xA0}, {y ? 0xC8 : 0xC0}}, 2);
}

static esp_err_t swap_xy(esp_lcd_panel_t *panel, bool swapped)
{
    ((ssd1306 *)panel)->swapped = swapped;
    return ESP_OK;
}

static esp_err_t set_gap(esp_lcd_panel_t *panel, int x, int y)
{
    ((ssd1306 *)panel)->gap_x = x;
    ((ssd1306 *)panel)->gap_y = y;
    return ESP_OK;
}

static esp_err_t invert_color(esp_lcd_panel_t *panel, bool inverted)
{
    return send_commands(panel, &(command){inverted ? 0xA7 : 0xA6}, 1);
}

static esp_err_t switch_display(esp_lcd_panel_t *panel, bool on)
{
    esp_err_t result = send_commands(panel, &(command){on ? 0xAF : 0xAE}, 1);
    vTaskDelay(pdMS_TO_TICKS(100));
    return result;
}

esp_err_t esp_lcd_new_panel_ssd1306(esp_lcd_panel_io_handle_t io,
                                    const esp_lcd_panel_dev_config_t *config,
                                    esp_lcd_panel_handle_t *panel)
{
    REQUIRE_SETUP(io, ESP_ERR_INVALID_ARG, "the io handle is NULL",
                  "create it first, and check the result");
    REQUIRE(config->bits_per_pixel == 1, ESP_ERR_INVALID_ARG, "bits_per_pixel is not 1",
            "set bits_per_pixel to 1");
    if (config->reset_gpio_num >= 0)
        ESP_RETURN_ON_ERROR(gpio_set_direction(config->reset_gpio_num, GPIO_MODE_OUTPUT),
                            "lcd_panel.ssd1306", "the reset pin was not set up");
    ssd1306 *self = vps_allocate(sizeof *self);
    *self = (ssd1306){
        {reset, init, destroy, draw_bitmap, mirror, swap_xy, set_gap, invert_color, switch_display},
        io,
        .reset_pin = config->reset_gpio_num,
        .reset_level = config->flags.reset_active_high};
    if (config->vendor_config)
        self->glass = *(const esp_lcd_panel_ssd1306_config_t *)config->vendor_config;
    if (!self->glass.height)
        self->glass.height = 64;
    *panel = &self->base;
    return ESP_OK;
}
