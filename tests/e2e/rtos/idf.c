/* Cases for test_standins_esp_idf.py. */
#include "cases.h"

#include <driver/gptimer.h>
#include <driver/i2c.h>
#include <driver/i2c_master.h>
#include <esp_lcd_panel_vendor.h>
#include <esp_log.h>
#include <esp_timer.h>
#include <esp_wifi.h>
#include <lwip/sockets.h>
#include <nvs_flash.h>

enum { PIN_DC = 16, PIN_CS = 5, PIN_BUTTON = 4 };

static uint8_t bytes[200] = {0x40};

static void use_command_link(void)
{
    i2c_config_t config = {I2C_MODE_MASTER, 21, 22, .master.clk_speed = 100000};
    if (!IS("not_configured"))
        i2c_param_config(I2C_NUM_0, &config);
    if (!IS("not_installed"))
        i2c_driver_install(I2C_NUM_0, I2C_MODE_MASTER, 0, 0, 0);
    i2c_cmd_handle_t link = i2c_cmd_link_create();
    i2c_master_start(link);
    i2c_master_write_byte(link, 0x78, true);
    i2c_master_write(link, bytes, 3, true);
    i2c_master_stop(link);
    bytes[2] = 7;
    SHOW(i2c_master_cmd_begin(I2C_NUM_0, link, 10));
    i2c_cmd_link_delete(link);
    SHOW(i2c_master_write_to_device(I2C_NUM_0, 0x20, bytes, 1, 10));
    SHOW(i2c_master_write_to_device(I2C_NUM_0, 0x3C, bytes, sizeof bytes, 1));
}

static i2c_master_bus_handle_t new_bus(void)
{
    i2c_master_bus_handle_t bus;
    ESP_ERROR_CHECK(i2c_new_master_bus(&(i2c_master_bus_config_t){0, 21, 22}, &bus));
    return bus;
}

static void use_master(void)
{
    i2c_master_bus_handle_t bus = new_bus();
    i2c_master_dev_handle_t device;
    i2c_device_config_t config = {.device_address = 0x3C};
    SHOW(i2c_master_probe(bus, 0x3C, 50));
    SHOW(i2c_master_probe(bus, 0x20, 50));
    SHOW(i2c_master_bus_add_device(bus, &config, &device));
    config.scl_speed_hz = 100000;
    i2c_master_bus_add_device(bus, &config, &device);
    SHOW(i2c_master_transmit(device, bytes, sizeof bytes, 10));
    SHOW(i2c_master_transmit(device, bytes, sizeof bytes, 9));
}

static void use_lcd(void)
{
    esp_lcd_panel_io_handle_t io;
    esp_lcd_panel_handle_t panel;
    esp_lcd_panel_io_i2c_config_t framing = {0x3C, .control_phase_bytes = 1, .dc_bit_offset = 6,
                                             .lcd_cmd_bits = 8, .scl_speed_hz = 400000};
    esp_lcd_panel_dev_config_t config = {-1, .bits_per_pixel = 1,
                                         .vendor_config = &(esp_lcd_panel_ssd1306_config_t){32}};
    ESP_ERROR_CHECK(esp_lcd_new_panel_io_i2c(new_bus(), &framing, &io));
    ESP_ERROR_CHECK(esp_lcd_new_panel_ssd1306(io, &config, &panel));
    esp_lcd_panel_init(panel);
    esp_lcd_panel_set_gap(panel, 2, 8);
    esp_lcd_panel_draw_bitmap(panel, 0, 0, 2, 8, (uint8_t[]){1, 2});
}

static void set_dc(spi_transaction_t *transaction)
{
    gpio_set_level(PIN_DC, transaction->user != NULL);
}

static void note_context(spi_transaction_t *transaction)
{
    SHOW(xPortInIsrContext());
}

static void use_spi(void)
{
    spi_device_handle_t device;
    spi_device_interface_config_t config = {.clock_speed_hz = 1000000,
                                            .spics_io_num = PIN_CS,
                                            .queue_size = 2,
                                            .pre_cb = set_dc,
                                            .post_cb = note_context};
    spi_transaction_t command = {SPI_TRANS_USE_TXDATA, .length = 8, .tx_data = {0xAF}};
    spi_transaction_t pixels = {.length = 8 * sizeof bytes, .user = bytes, .tx_buffer = bytes},
                      *done;
    gpio_set_direction(PIN_DC, GPIO_MODE_OUTPUT);
    spi_bus_initialize(SPI2_HOST, &(spi_bus_config_t){.mosi_io_num = 23, .sclk_io_num = 18},
                       IS("no_dma") ? SPI_DMA_DISABLED : SPI_DMA_CH_AUTO);
    spi_bus_add_device(SPI2_HOST, &config, &device);
    spi_device_polling_transmit(device, &command);
    SHOW(spi_device_queue_trans(device, &pixels, 0));
    bytes[sizeof bytes - 1] = 9;
    SHOW(spi_device_get_trans_result(device, &done, 0));
    SHOW(spi_device_get_trans_result(device, &done, 2));
}

static void show_milliseconds(void *unused)
{
    SHOW(esp_timer_get_time() / 1000);
}

static bool on_alarm(gptimer_handle_t timer, const gptimer_alarm_event_data_t *event, void *unused)
{
    show_milliseconds(NULL);
    return false;
}

static void use_timers(void)
{
    esp_timer_handle_t timer;
    gptimer_handle_t counter;
    esp_timer_create(&(esp_timer_create_args_t){show_milliseconds}, &timer);
    esp_timer_start_periodic(timer, 4000);
    SHOW(esp_timer_start_once(timer, 1));
    gptimer_new_timer(&(gptimer_config_t){0, GPTIMER_COUNT_UP, 1000000}, &counter);
    gptimer_register_event_callbacks(counter, &(gptimer_event_callbacks_t){on_alarm}, NULL);
    gptimer_set_alarm_action(counter, &(gptimer_alarm_config_t){5000});
    gptimer_start(counter);
    vTaskDelay(1);
    esp_timer_stop(timer);
    usleep(2000000);
    SHOW(time(NULL));
}

static void use_pins(void)
{
    SHOW(gpio_set_direction(GPIO_NUM_34, GPIO_MODE_OUTPUT));
    gpio_set_direction(GPIO_NUM_2, GPIO_MODE_OUTPUT);
    gpio_set_level(GPIO_NUM_2, 1);
    SHOW(gpio_get_level(GPIO_NUM_2));
    gpio_config(&(gpio_config_t){1 << PIN_BUTTON, GPIO_MODE_INPUT, .intr_type = GPIO_INTR_NEGEDGE});
    SHOW(gpio_isr_handler_add(PIN_BUTTON, show_milliseconds, NULL));
    gpio_install_isr_service(0);
    gpio_isr_handler_add(PIN_BUTTON, show_milliseconds, NULL);
}

static void use_storage(void)
{
    nvs_handle_t handle;
    int32_t number = 0;
    size_t size = 0;
    SHOW(nvs_open("app", NVS_READWRITE, &handle));
    nvs_flash_init();
    SHOW(nvs_open("app", NVS_READONLY, &handle));
    nvs_open("app", NVS_READWRITE, &handle);
    SHOW(nvs_get_i32(handle, "boots", &number));
    nvs_set_i32(handle, "boots", 12);
    nvs_set_str(handle, "name", "oled");
    nvs_get_i32(handle, "boots", &number);
    nvs_get_str(handle, "name", NULL, &size);
    SHOW(number);
    SHOW(size);
}

static void on_wifi(void *unused, esp_event_base_t base, int32_t id, void *data)
{
    SHOW(id);
    if (id == WIFI_EVENT_STA_START)
        esp_wifi_connect();
}

static void hog(void *unused)
{
    for (volatile unsigned count = 0;; count++)
        continue;
}

void app_main(void)
{
    if (IS("link") || IS("not_installed") || IS("not_configured") || IS("both_drivers"))
        use_command_link();
    if (IS("master") || IS("both_drivers"))
        use_master();
    if (IS("lcd"))
        use_lcd();
    if (IS("spi") || IS("no_dma"))
        use_spi();
    if (IS("timers"))
        use_timers();
    if (IS("pins"))
        use_pins();
    if (IS("storage"))
        use_storage();
    if (IS("wifi")) {
        esp_event_loop_create_default();
        esp_event_handler_register(WIFI_EVENT, ESP_EVENT_ANY_ID, on_wifi, NULL);
        SHOW(socket(AF_INET, SOCK_STREAM, 0));
        esp_wifi_start();
    }
    if (IS("log")) {
        vTaskDelay(2);
        esp_log_level_set("quiet", ESP_LOG_ERROR);
        ESP_LOGW("quiet", "hidden");
        ESP_LOGD("app", "hidden");
        ESP_LOGI("app", "shown %d", 1);
        ESP_ERROR_CHECK(ESP_ERR_TIMEOUT);
    }
    for (int core = 1; IS("cores") && core >= 0; core--) {
        xTaskCreatePinnedToCore(hog, "hog", 2048, NULL, 5, NULL, core);
        SHOW(core);
    }
}
