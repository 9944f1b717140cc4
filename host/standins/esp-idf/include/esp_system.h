/* The chip, its heap, its ROM's helpers, sleep and the watchdog. */
#ifndef VPS_ESP_SYSTEM_H
#define VPS_ESP_SYSTEM_H

#include <esp_err.h>
#include <standin/calls/system.h>

__BEGIN_DECLS

#define APB_CLK_FREQ 80000000
#define PRO_CPU_NUM 0
#define APP_CPU_NUM 1
#define SOC_I2C_NUM 2
#define SOC_HP_I2C_NUM 2
#define SOC_CPU_CORES_NUM portNUM_PROCESSORS
#define SOC_SPI_MAXIMUM_BUFFER_SIZE 64
#define RTC_CNTL_BROWN_OUT_REG 0

typedef void *intr_handle_t;
#define ESP_INTR_FLAG_LEVEL1 0x2
#define ESP_INTR_FLAG_LEVEL2 0x4
#define ESP_INTR_FLAG_LEVEL3 0x8
#define ESP_INTR_FLAG_LOWMED 0xE
#define ESP_INTR_FLAG_SHARED 0x100
#define ESP_INTR_FLAG_EDGE 0x200
#define ESP_INTR_FLAG_IRAM 0x400

typedef enum {
    ESP_RST_UNKNOWN,
    ESP_RST_POWERON,
    ESP_RST_EXT,
    ESP_RST_SW,
    ESP_RST_PANIC,
    ESP_RST_INT_WDT,
    ESP_RST_TASK_WDT,
    ESP_RST_WDT,
    ESP_RST_DEEPSLEEP,
    ESP_RST_BROWNOUT,
    ESP_RST_SDIO
} esp_reset_reason_t;
#define esp_reset_reason() ESP_RST_POWERON
void esp_restart(void) __attribute__((noreturn));
const char *esp_get_idf_version(void);

typedef enum { CHIP_ESP32 = 1, CHIP_ESP32S2, CHIP_ESP32C3 = 5, CHIP_ESP32S3 = 9 } esp_chip_model_t;
enum {
    CHIP_FEATURE_EMB_FLASH = 1,
    CHIP_FEATURE_WIFI_BGN = 2,
    CHIP_FEATURE_BLE = 16,
    CHIP_FEATURE_BT = 32,
    CHIP_FEATURE_IEEE802154 = 64,
    CHIP_FEATURE_EMB_PSRAM = 128
};
typedef struct {
    esp_chip_model_t model;
    uint32_t features;
    uint16_t revision;
    uint8_t cores;
} esp_chip_info_t;
void esp_chip_info(esp_chip_info_t *info);
#define spi_flash_get_chip_size() (4 << 20)
#define esp_flash_get_size(chip, size) (*(size) = spi_flash_get_chip_size(), ESP_OK)

typedef enum { ESP_MAC_WIFI_STA, ESP_MAC_WIFI_SOFTAP, ESP_MAC_BT, ESP_MAC_ETH } esp_mac_type_t;
esp_err_t esp_efuse_mac_get_default(uint8_t *mac);
#define esp_read_mac(mac, type) esp_efuse_mac_get_default(mac)
#define MACSTR "%02x:%02x:%02x:%02x:%02x:%02x"
#define MAC2STR(mac) (mac)[0], (mac)[1], (mac)[2], (mac)[3], (mac)[4], (mac)[5]

uint32_t esp_random(void); /* the same numbers in every run */
void esp_fill_random(void *bytes, size_t count);

enum {
    MALLOC_CAP_EXEC = 1,
    MALLOC_CAP_32BIT = 2,
    MALLOC_CAP_8BIT = 4,
    MALLOC_CAP_DMA = 8,
    MALLOC_CAP_SPIRAM = 1 << 10,
    MALLOC_CAP_INTERNAL = 1 << 11,
    MALLOC_CAP_DEFAULT = 1 << 12
};
#define heap_caps_malloc(size, kinds) ((void)(kinds), malloc(size))
#define heap_caps_calloc(count, size, kinds) ((void)(kinds), calloc(count, size))
#define heap_caps_realloc(memory, size, kinds) ((void)(kinds), realloc(memory, size))
#define heap_caps_aligned_alloc(alignment, size, kinds) heap_caps_malloc(size, kinds)
#define heap_caps_free free
uint32_t esp_get_free_heap_size(void);
#define esp_get_minimum_free_heap_size esp_get_free_heap_size
#define esp_get_free_internal_heap_size esp_get_free_heap_size
#define heap_caps_get_free_size(kinds) esp_get_free_heap_size()
#define heap_caps_get_total_size heap_caps_get_free_size
#define heap_caps_get_minimum_free_size heap_caps_get_free_size
#define heap_caps_get_largest_free_block heap_caps_get_free_size

void esp_rom_delay_us(uint32_t microseconds);
#define ets_delay_us esp_rom_delay_us
#define esp_rom_printf printf
#define ets_printf printf
uint32_t esp_cpu_get_cycle_count(void);
#define xthal_get_ccount esp_cpu_get_cycle_count
#define esp_rom_get_cpu_ticks_per_us() vps_sdk.megahertz
#define esp_clk_cpu_freq() ((int)vps_sdk.megahertz * 1000000)

typedef struct {
    uint32_t timeout_ms, idle_core_mask;
    bool trigger_panic;
} esp_task_wdt_config_t;
typedef struct {
    int max_freq_mhz, min_freq_mhz;
    bool light_sleep_enable;
} esp_pm_config_t, esp_pm_config_esp32_t;

typedef enum {
    ESP_SLEEP_WAKEUP_UNDEFINED,
    ESP_SLEEP_WAKEUP_ALL,
    ESP_SLEEP_WAKEUP_EXT0,
    ESP_SLEEP_WAKEUP_EXT1,
    ESP_SLEEP_WAKEUP_TIMER,
    ESP_SLEEP_WAKEUP_TOUCHPAD,
    ESP_SLEEP_WAKEUP_ULP,
    ESP_SLEEP_WAKEUP_GPIO,
    ESP_SLEEP_WAKEUP_UART
} esp_sleep_wakeup_cause_t,
    esp_sleep_source_t;
enum {
    ESP_EXT1_WAKEUP_ALL_LOW,
    ESP_EXT1_WAKEUP_ANY_HIGH,
    ESP_EXT1_WAKEUP_ANY_LOW = 0,
    ESP_GPIO_WAKEUP_GPIO_LOW = 0,
    ESP_GPIO_WAKEUP_GPIO_HIGH
};
enum { ESP_PD_DOMAIN_RTC_PERIPH, ESP_PD_OPTION_OFF = 0, ESP_PD_OPTION_ON, ESP_PD_OPTION_AUTO };
esp_err_t esp_sleep_enable_timer_wakeup(uint64_t microseconds);
esp_sleep_wakeup_cause_t esp_sleep_get_wakeup_cause(void);
esp_err_t esp_light_sleep_start(void);
void esp_deep_sleep_start(void) __attribute__((noreturn));
#define esp_deep_sleep(microseconds)                                                               \
    (esp_sleep_enable_timer_wakeup(microseconds), esp_deep_sleep_start())

__END_DECLS

#endif
