/* Bluetooth Low Energy with no peer in reach. */
#ifndef VPS_BLEDEVICE_H
#define VPS_BLEDEVICE_H

#include <Arduino.h>
#include <string>

/* Version 2 of the core returns text as std::string, and version 3 as String. */
struct vps_ble_text : String {
    operator std::string() const { return {}; }
};

template <class T> T *vps_the_only()
{
    static T only;
    return &only;
}

struct BLEUUID {
    template <class... Any> BLEUUID(const Any &...) {}
    VPS_ANSWER(vps_ble_text, {}, toString)
    VPS_FAILING(equals)
};
using BLEAddress = BLEUUID;

struct BLEDescriptor {
    VPS_ANY_CONSTRUCTOR(BLEDescriptor)
    VPS_IGNORED(setValue, setNotifications, setIndications)
};
using BLE2902 = BLEDescriptor;

struct BLECharacteristic {
    enum {
        PROPERTY_READ = 1,
        PROPERTY_WRITE = 2,
        PROPERTY_NOTIFY = 4,
        PROPERTY_BROADCAST = 8,
        PROPERTY_INDICATE = 16,
        PROPERTY_WRITE_NR = 32
    };
    VPS_ANY_CONSTRUCTOR(BLECharacteristic)
    VPS_IGNORED(setValue, setCallbacks, addDescriptor, notify, indicate, setAccessPermissions)
    VPS_ANSWER(vps_ble_text, {}, getValue)
    VPS_ANSWER(BLEUUID, {}, getUUID)
    VPS_ANSWER(uint8_t *, nullptr, getData)
    VPS_ANSWER(size_t, 0, getLength)
};

struct BLEService {
    VPS_IGNORED(start, stop, addCharacteristic)
    VPS_ANSWER(BLECharacteristic *, vps_the_only<BLECharacteristic>(), createCharacteristic)
    VPS_ANSWER(BLEUUID, {}, getUUID)
};

struct BLEAdvertising {
    VPS_IGNORED(start, stop, addServiceUUID, setScanResponse, setMinPreferred, setMaxPreferred,
                setAppearance)
};

struct BLEServer {
    VPS_IGNORED(setCallbacks, startAdvertising, disconnect)
    VPS_ANSWER(BLEService *, vps_the_only<BLEService>(), createService)
    VPS_ANSWER(BLEAdvertising *, vps_the_only<BLEAdvertising>(), getAdvertising)
    VPS_ANSWER(uint32_t, 0, getConnectedCount, getConnId)
};

struct BLEAdvertisedDevice {
    VPS_ANSWER(vps_ble_text, {}, getName, getManufacturerData, toString)
    VPS_ANSWER(BLEUUID, {}, getAddress, getServiceUUID)
    VPS_ANSWER(int, 0, getRSSI, haveName, haveRSSI, haveServiceUUID, haveManufacturerData,
               isAdvertisingService)
};

/* Version 2 returns the results themselves, and version 3 a pointer to them. */
struct BLEScanResults {
    VPS_ANSWER(int, 0, getCount)
    VPS_ANSWER(BLEAdvertisedDevice, {}, getDevice)
    operator BLEScanResults *() const { return vps_the_only<BLEScanResults>(); }
};

struct BLEScan {
    VPS_IGNORED(setAdvertisedDeviceCallbacks, setActiveScan, setInterval, setWindow, clearResults,
                stop)
    BLEScanResults start(uint32_t seconds, bool = false)
    {
        return delay(seconds * 1000), BLEScanResults();
    }
};

struct BLEDevice {
    VPS_IGNORED(init, deinit, setMTU, setPower, startAdvertising, stopAdvertising)
    VPS_ANSWER(BLEServer *, vps_the_only<BLEServer>(), createServer)
    VPS_ANSWER(BLEAdvertising *, vps_the_only<BLEAdvertising>(), getAdvertising)
    VPS_ANSWER(BLEScan *, vps_the_only<BLEScan>(), getScan)
    VPS_ANSWER(BLEAddress, {}, getAddress)
};

struct BLEServerCallbacks {
    virtual void onConnect(BLEServer *) {}
    virtual void onDisconnect(BLEServer *) {}
};

struct BLECharacteristicCallbacks {
    virtual void onRead(BLECharacteristic *) {}
    virtual void onWrite(BLECharacteristic *) {}
};

struct BLEAdvertisedDeviceCallbacks {
    virtual void onResult(BLEAdvertisedDevice) = 0;
};

#endif
