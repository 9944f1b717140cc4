/* A CAN bus on which nothing is heard. */
#ifndef VPS_DRIVER_TWAI_H
#define VPS_DRIVER_TWAI_H

#include <driver/gpio.h>
#include <freertos/FreeRTOS.h>
#include <standin/calls/twai.h>

__BEGIN_DECLS

enum { TWAI_MODE_NORMAL, TWAI_MODE_NO_ACK, TWAI_MODE_LISTEN_ONLY };
enum { TWAI_MSG_FLAG_NONE, TWAI_MSG_FLAG_EXTD, TWAI_MSG_FLAG_RTR, TWAI_FRAME_MAX_DLC = 8 };
typedef struct {
    int mode, tx_io, rx_io;
    uint32_t tx_queue_len, rx_queue_len, alerts_enabled;
} twai_general_config_t;
typedef struct {
    uint32_t bit_rate;
} twai_timing_config_t;
typedef struct {
    uint32_t acceptance_code, acceptance_mask;
    bool single_filter;
} twai_filter_config_t;
typedef struct {
    union {
        struct {
            uint32_t extd : 1, rtr : 1, ss : 1, self : 1, dlc_non_comp : 1;
        };
        uint32_t flags;
    };
    uint32_t identifier;
    uint8_t data_length_code, data[TWAI_FRAME_MAX_DLC];
} twai_message_t;

#define TWAI_GENERAL_CONFIG_DEFAULT(tx, rx, mode)                                                  \
    {                                                                                              \
        mode, tx, rx, 5, 5, 0                                                                      \
    }
#define TWAI_FILTER_CONFIG_ACCEPT_ALL()                                                            \
    {                                                                                              \
        0, 0xFFFFFFFF, true                                                                        \
    }
#define TWAI_TIMING_CONFIG_125KBITS()                                                              \
    {                                                                                              \
        125000                                                                                     \
    }
#define TWAI_TIMING_CONFIG_250KBITS()                                                              \
    {                                                                                              \
        250000                                                                                     \
    }
#define TWAI_TIMING_CONFIG_500KBITS()                                                              \
    {                                                                                              \
        500000                                                                                     \
    }
#define TWAI_TIMING_CONFIG_1MBITS()                                                                \
    {                                                                                              \
        1000000                                                                                    \
    }
#define twai_receive(message, ticks) (vTaskDelay(ticks), vps_result(ESP_ERR_TIMEOUT, message))

__END_DECLS

#endif
