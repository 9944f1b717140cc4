/* Programs that never rest, for standins.py. LOAD names the kind of work. */
#include <driver/i2c.h>
#include <driver/spi_master.h>

#ifndef LOAD
#define LOAD DRAWING
#endif

enum { DRAWING, QUEUES, YIELDS, BOTH_CORES, SPI_FRAMES, SPI_BYTES };
enum { PIN_DC = 16, PIN_CS = 5 };

static const uint8_t setup[] = {0x00, 0x8D, 0x14, 0x20, 0x00, 0xA1, 0xC8, 0xAF};
static uint8_t frame[1 + 1024] = {0x40};
static QueueHandle_t there, back;

/* The linker's --wrap puts this in place of the stand-in's own, to show what call chains cost. */
unsigned __wrap_vps_call_site(void)
{
    return 0;
}

static void draw(void *unused)
{
    for (unsigned phase = 0;; phase++) {
        for (unsigned y = 0; y < 64; y++) {
            for (unsigned x = 0; x < 128; x++) {
                uint8_t *byte = &frame[1 + y / 8 * 128 + x];
                if ((x * x + y * y + phase) / 64 % 2)
                    *byte |= 1 << y % 8;
                else
                    *byte &= ~(1 << y % 8);
            }
        }
    }
}

static void ask(void *unused)
{
    for (unsigned number = 0;; number++) {
        xQueueSend(there, &number, portMAX_DELAY);
        xQueueReceive(back, &frame[1], portMAX_DELAY);
    }
}

static void answer(void *unused)
{
    for (unsigned number; xQueueReceive(there, &number, portMAX_DELAY);)
        xQueueSend(back, &number, portMAX_DELAY);
}

static void yield(void *unused)
{
    for (;; frame[1]++)
        taskYIELD();
}

static void send_on_i2c(void)
{
    i2c_config_t config = {I2C_MODE_MASTER, 21, 22, .master.clk_speed = 400000};
    i2c_param_config(I2C_NUM_0, &config);
    i2c_driver_install(I2C_NUM_0, I2C_MODE_MASTER, 0, 0, 0);
    i2c_master_write_to_device(I2C_NUM_0, 0x3C, setup, sizeof setup, portMAX_DELAY);
    for (;;)
        i2c_master_write_to_device(I2C_NUM_0, 0x3C, frame, sizeof frame, portMAX_DELAY);
}

static void send_on_spi(void)
{
    spi_device_handle_t panel;
    spi_device_interface_config_t device = {
        .clock_speed_hz = 8000000, .spics_io_num = PIN_CS, .queue_size = 1};
    spi_bus_initialize(SPI2_HOST, &(spi_bus_config_t){.mosi_io_num = 23, .sclk_io_num = 18},
                       SPI_DMA_CH_AUTO);
    spi_bus_add_device(SPI2_HOST, &device, &panel);
    gpio_set_direction(PIN_DC, GPIO_MODE_OUTPUT);
    spi_device_transmit(panel, &(spi_transaction_t){.length = 7 * 8, .tx_buffer = setup + 1});
    gpio_set_level(PIN_DC, 1);
    for (; LOAD == SPI_BYTES; frame[1]++)
        spi_device_polling_transmit(panel,
                                    &(spi_transaction_t){.length = 8, .tx_buffer = frame + 1});
    for (;; frame[1]++)
        spi_device_transmit(panel,
                            &(spi_transaction_t){.length = 1024 * 8, .tx_buffer = frame + 1});
}

void app_main(void)
{
    static const TaskFunction_t pairs[][2] = {[DRAWING] = {draw, draw},
                                              [QUEUES] = {ask, answer},
                                              [YIELDS] = {yield, yield},
                                              [BOTH_CORES] = {draw, draw}};
    there = xQueueCreate(1, sizeof(unsigned));
    back = xQueueCreate(1, 1);
    vTaskPrioritySet(NULL, 5);
    if (LOAD >= SPI_FRAMES)
        send_on_spi();
    for (int i = 0; i < 2; i++)
        xTaskCreatePinnedToCore(pairs[LOAD % SPI_FRAMES][i], "work", 2048, NULL, 1, NULL,
                                LOAD == BOTH_CORES ? i : 0);
    send_on_i2c();
}
