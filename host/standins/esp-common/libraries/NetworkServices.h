/* Name services and updates over the air. They start, and nobody calls. */
#ifndef VPS_NETWORKSERVICES_H
#define VPS_NETWORKSERVICES_H

#include <WiFi.h>

enum ota_error_t {
    OTA_AUTH_ERROR,
    OTA_BEGIN_ERROR,
    OTA_CONNECT_ERROR,
    OTA_RECEIVE_ERROR,
    OTA_END_ERROR
};
enum t_httpUpdate_return { HTTP_UPDATE_FAILED, HTTP_UPDATE_NO_UPDATES, HTTP_UPDATE_OK };
enum class DNSReplyCode { NoError, FormError, ServerFailure, NonExistentDomain };
enum { U_FLASH, U_SPIFFS = 100, U_FS = 100 };
#define UPDATE_SIZE_UNKNOWN 0xFFFFFFFF

struct ArduinoOTAClass {
    VPS_CHAINED(ArduinoOTAClass, onStart, onEnd, onProgress, onError, setPort, setHostname,
                setPassword, setPasswordHash)
    VPS_IGNORED(begin, end, handle, setRebootOnSuccess, setMdnsEnabled)
    VPS_ANSWER(int, U_FLASH, getCommand)
    VPS_ANSWER(String, "esp", getHostname)
};

struct DNSServer {
    VPS_IGNORED(start, stop, processNextRequest, setErrorReplyCode, setTTL)
};

struct MDNSResponder {
    VPS_IGNORED(begin, end, close, update, addService, addServiceTxt, setInstanceName)
    VPS_ANSWER(int, 0, queryService, port)
    VPS_ANSWER(IPAddress, IPAddress(), queryHost, IP, address)
};

struct UpdateClass {
    VPS_IGNORED(hasError, printError, abort, runAsync, onProgress, onStart, onEnd, onError)
    VPS_IGNORED(rebootOnUpdate, setLedPin, setFollowRedirects)
    VPS_FAILING(begin, end, isFinished, isRunning)
    VPS_ANSWER(size_t, 0, write, writeStream, progress, size)
    VPS_ANSWER(int, -1, getError, getLastError)
    VPS_ANSWER(const char *, "no network", errorString)
    VPS_ANSWER(String, "no network", getLastErrorString)
    VPS_ANSWER(t_httpUpdate_return, HTTP_UPDATE_FAILED, update)
};

inline ArduinoOTAClass ArduinoOTA;
inline MDNSResponder MDNS, NBNS, LLMNR;
inline UpdateClass Update, httpUpdate, ESPhttpUpdate;

#endif
