/* A serial port with nothing at its other end. */
#ifndef VPS_SOFTWARESERIAL_H
#define VPS_SOFTWARESERIAL_H

#include <Arduino.h>

class SoftwareSerial : public Stream
{
public:
    VPS_ANY_CONSTRUCTOR(SoftwareSerial)
    VPS_IGNORED(begin, end, listen, isListening, stopListening, enableRx)
    VPS_FAILING(overflow)
    VPS_SILENT_STREAM(1)
    operator bool() const { return true; }
};

#endif
