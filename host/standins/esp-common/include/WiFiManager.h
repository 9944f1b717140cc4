/* Replaces the WiFiManager library, which needs the real Wi-Fi driver. Nobody visits its portal. */
#ifndef VPS_WIFIMANAGER_H
#define VPS_WIFIMANAGER_H

#include <NetworkServices.h>
#include <WebServer.h>

class WiFiManagerParameter
{
public:
    template <class... Any>
    WiFiManagerParameter(const char * = "", const char * = "", const char *usual = "",
                         const Any &...)
        : value(usual)
    {
    }
    const char *getValue() const { return value.c_str(); }
    void setValue(const char *text, int) { value = text; }

private:
    String value;
};

class WiFiManager
{
public:
    VPS_ANY_CONSTRUCTOR(WiFiManager)
    bool autoConnect(const char *name = "ESP", const char * = nullptr)
    {
        return WiFiMulti().run() == WL_CONNECTED || startConfigPortal(name);
    }
    bool startConfigPortal(const char *name = "ESP", const char * = nullptr)
    {
        portal = name;
        if (on_portal)
            on_portal(this);
        for (unsigned long waited = 0; blocks && (!seconds || waited < seconds); waited++)
            delay(1000);
        return false;
    }
    void setAPCallback(std::function<void(WiFiManager *)> call) { on_portal = call; }
    void setConfigPortalTimeout(unsigned long limit) { seconds = limit; }
    void setTimeout(unsigned long limit) { seconds = limit; }
    void setConfigPortalBlocking(bool wanted) { blocks = wanted; }
    String getConfigPortalSSID() const { return portal; }
    VPS_IGNORED(addParameter, resetSettings, setDebugOutput, setSaveConfigCallback,
                setSaveParamsCallback, setConnectTimeout, setConnectRetries, setHostname)
    VPS_IGNORED(setAPStaticIPConfig, setSTAStaticIPConfig, setMinimumSignalQuality,
                setBreakAfterConfig, setClass, setMenu, setTitle, setDarkMode)
    VPS_IGNORED(setCustomHeadElement, setWiFiAutoReconnect, startWebPortal, stopWebPortal,
                stopConfigPortal, disconnect)
    VPS_FAILING(process, getWiFiIsSaved, getConfigPortalActive)
    VPS_ANSWER(String, "", getWiFiSSID, getWiFiPass, getSSID, getPassword)

private:
    std::function<void(WiFiManager *)> on_portal;
    String portal;
    unsigned long seconds = 0;
    bool blocks = true;
};

#endif
