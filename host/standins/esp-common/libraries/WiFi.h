/* Wi-Fi with no network in reach. An access point starts, and nobody joins it. */
#ifndef VPS_WIFI_H
#define VPS_WIFI_H

#include <Client.h>
#include <memory>
#include <standin/wifi_types.h>
#include <vector>

enum wl_status_t {
    WL_IDLE_STATUS,
    WL_NO_SSID_AVAIL,
    WL_SCAN_COMPLETED,
    WL_CONNECTED,
    WL_CONNECT_FAILED,
    WL_CONNECTION_LOST,
    WL_DISCONNECTED,
    WL_WRONG_PASSWORD,
    WL_NO_SHIELD = 255
};
enum { WIFI_SCAN_FAILED = -2, WIFI_SCAN_RUNNING };

class WiFiClass
{
public:
    template <class... Any> wl_status_t begin(const Any &...)
    {
        joining = true;
        began = millis();
        return WL_DISCONNECTED;
    }
    template <class... Any> bool disconnect(const Any &...) { return !(joining = false); }
    bool reconnect() { return begin(); }
    wl_status_t status() const
    {
        if (!joining || millis() - began < search_time)
            return WL_DISCONNECTED;
        return vps_wifi_in_reach() ? WL_CONNECTED : WL_NO_SSID_AVAIL;
    }
    uint8_t waitForConnectResult(unsigned long = 0) const
    {
        delay(search_time);
        return status();
    }
    bool isConnected() const { return status() == WL_CONNECTED; }
    bool mode(WiFiMode_t wanted) { return chosen = wanted, true; }
    WiFiMode_t getMode() const { return chosen; }
    IPAddress localIP() const { return isConnected() ? IPAddress(192, 168, 1, 2) : IPAddress(); }
    int8_t RSSI(int = 0) const { return isConnected() ? -60 : 0; }
    String SSID(int = 0) const { return isConnected() ? "vpanel" : ""; }
    template <class... Any> int16_t scanNetworks(bool in_background = false, const Any &...)
    {
        delay(in_background ? 0 : search_time);
        return in_background ? WIFI_SCAN_RUNNING : 0;
    }
    String macAddress() const { return "02:00:00:00:00:01"; }
    uint8_t *macAddress(uint8_t *bytes) const
    {
        return static_cast<uint8_t *>(memcpy(bytes, "\2\0\0\0\0\1", 6));
    }

    VPS_ANSWER(IPAddress, IPAddress(192, 168, 4, 1), softAPIP)
    VPS_ANSWER(IPAddress, IPAddress(), gatewayIP, subnetMask, dnsIP, broadcastIP)
    VPS_ANSWER(String, "", psk, BSSIDstr, softAPSSID, softAPmacAddress)
    VPS_ANSWER(const char *, "esp", getHostname)
    VPS_ANSWER(String, "esp", hostname)
    VPS_ANSWER(uint8_t *, const_cast<uint8_t *>(no_address), BSSID)
    VPS_ANSWER(int, 0, scanComplete, softAPgetStationNum, channel, hostByName, isHidden)
    VPS_ANSWER(vps_encryption, vps_encryption(), encryptionType)
    VPS_ANSWER(WiFiEventHandler, WiFiEventHandler(), onEvent, onStationModeGotIP,
               onStationModeConnected, onStationModeDisconnected)
    VPS_IGNORED(softAP, softAPConfig, softAPdisconnect, softAPsetHostname, config, setHostname,
                persistent, scanDelete)
    VPS_IGNORED(setAutoConnect, setAutoReconnect, setSleep, setSleepMode, setTxPower,
                setOutputPower, setPhyMode, printDiag)
    VPS_IGNORED(enableAP, enableSTA, forceSleepBegin, forceSleepWake, beginSmartConfig,
                stopSmartConfig, removeEvent, scanNetworksAsync)
    VPS_FAILING(smartConfigDone, beginWPSConfig, getAutoConnect)

private:
    enum { search_time = 2000 };
    static constexpr uint8_t no_address[6] = {};
    unsigned long began = 0;
    bool joining = false;
    WiFiMode_t chosen = WIFI_STA;
};

inline WiFiClass WiFi;

class WiFiMulti
{
public:
    VPS_IGNORED(addAP, cleanAPlist)
    wl_status_t run(uint32_t = 0)
    {
        if (!WiFi.isConnected()) {
            WiFi.begin();
            WiFi.waitForConnectResult();
        }
        return WiFi.status();
    }
};

class WiFiClient : public Client
{
public:
    using Client::connect;
    int connect(const String &, uint16_t, int32_t = 0) { return 0; }
    VPS_ANSWER(IPAddress, IPAddress(), remoteIP, localIP)
    VPS_ANSWER(int, 0, remotePort, status, write_P, lastError, getLastSSLError, verify)
    VPS_IGNORED(setNoDelay, keepAlive, clear, setInsecure, setCACert, setCertificate, setPrivateKey,
                setFingerprint)
    VPS_IGNORED(setTrustAnchors, setBufferSizes, setHandshakeTimeout, setCACertBundle,
                setClientRSACert, setConnectionTimeout)
};

class WiFiClientSecure : public WiFiClient
{
};

class WiFiServer : public Server
{
public:
    VPS_ANY_CONSTRUCTOR(WiFiServer)
    VPS_IGNORED(begin, end, close, stop, setNoDelay)
    VPS_FAILING(hasClient)
    VPS_ANSWER(WiFiClient, WiFiClient(), available, accept)
};

class WiFiUDP : public UDP
{
public:
    VPS_IGNORED(beginMulticast, clear)
    VPS_ANSWER(uint16_t, 0, localPort)
};

namespace BearSSL
{
using ::WiFiClientSecure;
struct X509List {
    VPS_ANY_CONSTRUCTOR(X509List)
};
struct PrivateKey {
    VPS_ANY_CONSTRUCTOR(PrivateKey)
};
} // namespace BearSSL

using BearSSL::X509List;
using ESP8266WiFiMulti = WiFiMulti;
using NetworkClient = WiFiClient;
using NetworkClientSecure = WiFiClientSecure;
using NetworkUDP = WiFiUDP;

#endif
