/* The core's interfaces to a network. Here they are also connections that never open. */
#ifndef VPS_CLIENT_H
#define VPS_CLIENT_H

#include <IPAddress.h>

class Client : public Stream
{
public:
    virtual ~Client() = default;
    virtual int connect(IPAddress, uint16_t) { return 0; }
    virtual int connect(const char *, uint16_t) { return 0; }
    virtual int read(uint8_t *, size_t) { return -1; }
    virtual void stop() {}
    virtual uint8_t connected() { return 0; }
    virtual operator bool() { return false; }
    VPS_SILENT_STREAM(0)
};

class Server : public Print
{
public:
    size_t write(uint8_t) override { return 0; }
    VPS_WRITE_INTEGERS
};

class UDP : public Stream
{
public:
    virtual ~UDP() = default;
    virtual uint8_t begin(uint16_t) { return 1; }
    virtual void stop() {}
    virtual int beginPacket(IPAddress, uint16_t) { return 0; }
    virtual int beginPacket(const char *, uint16_t) { return 0; }
    virtual int endPacket() { return 0; }
    virtual int parsePacket() { return 0; }
    virtual int read(unsigned char *, size_t) { return 0; }
    virtual int read(char *, size_t) { return 0; }
    virtual IPAddress remoteIP() { return {}; }
    virtual uint16_t remotePort() { return 0; }
    VPS_SILENT_STREAM(1)
};

#endif
