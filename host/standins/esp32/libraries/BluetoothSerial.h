/* A Bluetooth serial port that nobody pairs with. */
#ifndef VPS_BLUETOOTHSERIAL_H
#define VPS_BLUETOOTHSERIAL_H

#include <Arduino.h>

class BluetoothSerial : public Stream
{
public:
    VPS_IGNORED(begin, end, setPin, enableSSP, register_callback, onData, disconnect, isReady)
    VPS_FAILING(hasClient, connect, connected)
    VPS_SILENT_STREAM(0)
    operator bool() const { return true; }
};

#endif
