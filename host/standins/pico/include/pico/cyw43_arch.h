/* The Pico W's radio, with no network in reach. */
#ifndef VPS_PICO_CYW43_ARCH_H
#define VPS_PICO_CYW43_ARCH_H

#include <pico/system.h>
#include <pico/time.h>
#include <standin/calls/cyw43.h>
#include <standin/lwip.h>

__BEGIN_DECLS

typedef struct {
    struct netif netif[2];
} cyw43_t;
extern cyw43_t cyw43_state;

enum {
    CYW43_ITF_STA,
    CYW43_ITF_AP,
    CYW43_LINK_DOWN = 0,
    CYW43_LINK_JOIN,
    CYW43_LINK_NOIP,
    CYW43_LINK_UP
};
#define cyw43_arch_wait_for_work_until sleep_until
#define CYW43_WL_GPIO_LED_PIN 0
enum {
    CYW43_AUTH_OPEN,
    CYW43_AUTH_WPA_TKIP_PSK,
    CYW43_AUTH_WPA2_AES_PSK,
    CYW43_AUTH_WPA2_MIXED_PSK
};
#define cyw43_arch_wifi_connect_timeout_ms(name, password, security, milliseconds)                 \
    (sleep_ms(milliseconds), PICO_ERROR_TIMEOUT)

__END_DECLS

#endif
