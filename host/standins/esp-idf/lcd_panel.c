/* The operations on an esp_lcd panel, which each controller's driver fills in. */
#include "esp_internal.h"

#include <esp_lcd_panel_io.h>

#define CALL(panel, operation, ...)                                                                \
    REQUIRE_SETUP(panel, ESP_ERR_INVALID_ARG, "the panel's handle is NULL, so nothing is sent",    \
                  "create the panel first, and check the result");                                 \
    return (panel)->operation ? (panel)->operation(__VA_ARGS__) : ESP_ERR_NOT_SUPPORTED

esp_err_t esp_lcd_panel_reset(esp_lcd_panel_handle_t panel)
{
    CALL(panel, reset, panel);
}

esp_err_t esp_lcd_panel_init(esp_lcd_panel_handle_t panel)
{
    CALL(panel, init, panel);
}

esp_err_t esp_lcd_panel_del(esp_lcd_panel_handle_t panel)
{
    CALL(panel, del, panel);
}

esp_err_t esp_lcd_panel_draw_bitmap(esp_lcd_panel_handle_t panel, int left, int top, int right,
                                    int bottom, const void *pixels)
{
    CALL(panel, draw_bitmap, panel, left, top, right, bottom, pixels);
}

esp_err_t esp_lcd_panel_mirror(esp_lcd_panel_handle_t panel, bool x, bool y)
{
    CALL(panel, mirror, panel, x, y);
}

esp_err_t esp_lcd_panel_swap_xy(esp_lcd_panel_handle_t panel, bool swapped)
{
    CALL(panel, swap_xy, panel, swapped);
}

esp_err_t esp_lcd_panel_set_gap(esp_lcd_panel_handle_t panel, int x, int y)
{
    CALL(panel, set_gap, panel, x, y);
}

esp_err_t esp_lcd_panel_invert_color(esp_lcd_panel_handle_t panel, bool inverted)
{
    CALL(panel, invert_color, panel, inverted);
}

esp_err_t esp_lcd_panel_disp_on_off(esp_lcd_panel_handle_t panel, bool on)
{
    CALL(panel, disp_on_off, panel, on);
}

esp_err_t esp_lcd_panel_disp_sleep(esp_lcd_panel_handle_t panel, bool asleep)
{
    CALL(panel, disp_sleep, panel, asleep);
}
