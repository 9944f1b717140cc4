/* The Pico W's radio, with no network in reach. */
#ifndef VPS_PICO_CYW43_ARCH_H
#define VPS_PICO_CYW43_ARCH_H

#include <pico/system.h>
#include <pico/time.h>
#include <standin/calls/cyw43.h>

__BEGIN_DECLS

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
