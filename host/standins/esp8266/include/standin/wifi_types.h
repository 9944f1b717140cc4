/* The names that WiFi.h has on the ESP8266. */
#ifndef VPS_WIFI_TYPES_H
#define VPS_WIFI_TYPES_H

enum WiFiMode_t { WIFI_OFF, WIFI_STA, WIFI_AP, WIFI_AP_STA };
enum WiFiSleepType_t { WIFI_NONE_SLEEP, WIFI_LIGHT_SLEEP, WIFI_MODEM_SLEEP };
enum WiFiPhyMode_t { WIFI_PHY_MODE_11B = 1, WIFI_PHY_MODE_11G, WIFI_PHY_MODE_11N };
enum vps_encryption {
    ENC_TYPE_TKIP = 2,
    ENC_TYPE_CCMP = 4,
    ENC_TYPE_WEP,
    ENC_TYPE_NONE = 7,
    ENC_TYPE_AUTO
};

using WiFiEventHandler = std::shared_ptr<int>;

struct WiFiEventStationModeGotIP {
    IPAddress ip, mask, gw;
};

struct WiFiEventStationModeDisconnected {
    String ssid;
    int reason;
};
using WiFiEventStationModeConnected = WiFiEventStationModeDisconnected;

#endif
