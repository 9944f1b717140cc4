/* Provisioning starts, and no phone answers. */
#ifndef VPS_WIFIPROV_H
#define VPS_WIFIPROV_H

#include <WiFi.h>

enum { NETWORK_PROV_SCHEME_SOFTAP, NETWORK_PROV_SCHEME_BLE };
enum {
    NETWORK_PROV_SCHEME_HANDLER_NONE,
    NETWORK_PROV_SCHEME_HANDLER_FREE_BTDM,
    NETWORK_PROV_SCHEME_HANDLER_FREE_BLE
};
enum { NETWORK_PROV_SECURITY_0, NETWORK_PROV_SECURITY_1 };

inline struct WiFiProvClass {
    VPS_IGNORED(beginProvision, endProvision, printQR)
} WiFiProv;

#endif
