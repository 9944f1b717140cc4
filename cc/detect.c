#include "cc/detect.h"

#include "base/memory.h"
#include "cc/files.h"

#include <ctype.h>
#include <string.h>

typedef struct {
    const char *words, *platform, *board;
} clue;

/* In each table, the first row that fits counts. */
static const clue board_names[] = {
    {"8266 nodemcuv2 d1_mini:", "arduino", "esp8266"},
    {"heltec_wifi", "esp32", "heltec"},
    {"esp32s3 esp32-s3 _s3 -s3", "esp32", "esp32s3"},
    {"esp32c3 esp32-c3 _c3 -c3", "esp32", "esp32c3"},
    {"esp32s2 esp32-s2 _s2 -s2", "esp32", "esp32s2"},
    {"esp32c6 esp32-c6 _c6 -c6", "esp32", "esp32c6"},
    {"esp32 espressif32", "esp32", "esp32"},
    {"nodemcu wemos", "arduino", "esp8266"},
    {"2560 1280 :mega", "arduino", "mega"},
    {"avr", "arduino", "uno"},
    {"rp2040 raspberrypi rpipico samd atmelsam stm32 nrf52 teensy renesas", "arduino", "rp2040"}};

static const clue sdk_words[] = {
    {"app_main esp_log.h", "esp-idf"},
    {"HAL_Init HAL_Delay HAL_GPIO_WritePin HAL_I2C_Mem_Write SystemInit RCC_APB2PeriphClockCmd RCC",
     "stm32"},
    {"pico/stdlib.h hardware/i2c.h hardware/spi.h", "pico"}};

static const clue sketch_words[] = {
    {"xTaskCreatePinnedToCore BluetoothSerial.h BLEDevice.h Preferences.h ledcWrite touchRead "
     "esp_random esp_deep_sleep_start driver/i2s.h driver/adc.h esp_now.h esp_wifi.h WiFi.h "
     "ESP32Servo.h hw_timer_t freertos/FreeRTOS.h",
     "esp32"},
    {"ESP8266WiFi.h user_interface.h ICACHE_RAM_ATTR", "arduino", "esp8266"},
    {"avr/io.h avr/sleep.h avr/wdt.h PORTB PORTD TWBR", "arduino", "uno"},
    {"ESP32 esp32 IRAM_ATTR", "esp32"},
    {"ESP8266 esp8266 NodeMCU", "arduino", "esp8266"}};

cc_choice cc_board_named(const char *name)
{
    for (size_t i = 0; i < VP_COUNT(board_names); i++) {
        cc_list words = cc_split(board_names[i].words, " ");
        for (size_t k = 0; k < words.count; k++)
            if (vp_find_text(name, words.items[k]))
                return (cc_choice){board_names[i].platform, board_names[i].board};
    }
    return (cc_choice){"arduino"};
}

static cc_choice by_words(const clue *clues, size_t count, const char *text)
{
    for (size_t i = 0; i < count; i++) {
        cc_list words = cc_split(clues[i].words, " ");
        for (size_t k = 0; k < words.count; k++)
            if (cc_find_word(text, words.items[k]))
                return (cc_choice){clues[i].platform, clues[i].board,
                                   cc_text("'%s' in the sources", words.items[k])};
    }
    return (cc_choice){0};
}

static char *without_comments(const char *text)
{
    char *code = cc_text("%s", text);
    for (char *at = code; (at = strchr(at, '/')); at++) {
        const char *end = at[1] == '/' ? strchr(at, '\n') : at[1] == '*' ? strstr(at, "*/") : NULL;
        if (end)
            memset(at, ' ', (size_t)(end - at));
    }
    return code;
}

/* Only the ESP cores take pins in Wire.begin. Only the ESP8266's boards call them D1 and D2. */
static cc_choice by_pins(const char *code)
{
    for (char name[] = "D1"; name[1] <= '8'; name[1]++) {
        const char *at = cc_find_word(code, name);
        if (at && !strstr(code, cc_text("define %s", name)) && !strstr(code, cc_text("%s =", name)))
            return (cc_choice){"arduino", "esp8266", cc_text("the pin %s", name)};
    }
    const char *call = strstr(code, "Wire.begin(");
    if (call && call[strcspn(call, ",)")] == ',')
        return (cc_choice){"esp32", NULL, "the pins in Wire.begin"};
    return (cc_choice){0};
}

static cc_choice sketch_board(const char *folder, const char *text)
{
    static const char *const settings[] = {"sketch.yaml", "sketch.json", ".vscode/arduino.json"};
    for (size_t i = 0; i < VP_COUNT(settings); i++) {
        const char *path = cc_text("%s/%s", folder, settings[i]);
        cc_choice choice = cc_board_named(cc_contents(path));
        choice.reason = path;
        if (choice.board)
            return choice;
    }
    const char *code = without_comments(text);
    cc_choice named =
        cc_board_named(cc_text("%s %s", cc_base_name(cc_folder_of(folder)), cc_base_name(folder)));
    named.reason = "the folder's name";
    bool named_esp = named.board && vp_starts_with(named.board, "esp");
    cc_choice choice = by_words(sketch_words, VP_COUNT(sketch_words), code);
    choice = choice.platform ? choice : named_esp ? named : by_pins(code);
    choice = choice.platform ? choice : by_words(sketch_words + 3, 2, text);
    return choice.platform ? choice : (cc_choice){"arduino", NULL, "the sketch"};
}

cc_choice cc_detect_platform(const cc_list *inputs)
{
    cc_list texts = {0};
    const char *sketch = NULL;
    for (size_t i = 0; i < inputs->count && !sketch; i++) {
        const char *input = cc_real_path(inputs->items[i]);
        cc_list files = cc_find(input, "*.ino *.pde", 0);
        bool is_sketch = files.count || cc_has_extension(input, "ino|pde");
        if (is_sketch) {
            sketch = files.count ? input : cc_folder_of(input);
            texts = (cc_list){0};
        }
        files = cc_find(input, "*.ino *.pde *.c *.cpp", is_sketch ? 0 : 3);
        cc_list headers = cc_find(input, "*.h", 0);
        cc_add_all(&files, &headers);
        cc_add(&files, input);
        for (size_t k = 0; k < files.count; k++)
            cc_add(&texts, cc_contents(files.items[k]));
    }
    const char *text = cc_join(&texts, "\n");
    if (sketch)
        return sketch_board(sketch, text);
    if (cc_find_word(text, "Arduino.h") && strstr(text, "void setup"))
        return sketch_board(cc_real_path(inputs->items[0]), text);
    return by_words(sdk_words, VP_COUNT(sdk_words), text);
}
