#include "arduino_internal.h"

bool vps_wifi_in_reach()
{
    if (getenv("VPANEL_WIFI"))
        return true;
    vps_warn("no Wi-Fi network is in reach. With VPANEL_WIFI=1 the board joins one, which has no "
             "servers");
    return false;
}
