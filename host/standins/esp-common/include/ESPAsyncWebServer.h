/* Replaces the ESPAsyncWebServer library, which needs the real TCP stack. It gets no requests. */
#ifndef VPS_ESPASYNCWEBSERVER_H
#define VPS_ESPASYNCWEBSERVER_H

#include <WebServer.h>

enum AwsEventType {
    WS_EVT_CONNECT,
    WS_EVT_DISCONNECT,
    WS_EVT_PING,
    WS_EVT_PONG,
    WS_EVT_ERROR,
    WS_EVT_DATA
};
enum AwsFrameType { WS_CONTINUATION, WS_TEXT, WS_BINARY };

struct AwsFrameInfo {
    uint8_t message_opcode, final, masked, opcode;
    uint32_t num;
    uint64_t len, index;
};

struct AsyncWebParameter {
    VPS_ANSWER(const String &, emptyString, name, value)
    VPS_FAILING(isPost, isFile)
};

struct AsyncWebServerResponse : Server {
    VPS_IGNORED(addHeader, setCode, setContentType)
};
using AsyncResponseStream = AsyncWebServerResponse;

struct AsyncWebServerRequest {
    VPS_IGNORED(send, send_P, redirect, requestAuthentication, onDisconnect)
    VPS_FAILING(hasParam, hasArg, hasHeader, authenticate)
    VPS_ANSWER(size_t, 0, params, args, contentLength)
    VPS_ANSWER(HTTPMethod, HTTP_GET, method)
    VPS_ANSWER(const String &, emptyString, arg, argName, url, host, header)
    VPS_ANSWER(AsyncWebParameter *, nullptr, getParam)
    VPS_ANSWER(AsyncWebServerResponse *, nullptr, beginResponse, beginResponse_P,
               beginResponseStream)
};

struct AsyncWebHandler {
    VPS_CHAINED(AsyncWebHandler, setDefaultFile, setCacheControl, setFilter, setAuthentication,
                setTemplateProcessor)
};

struct AsyncWebSocketClient {
    VPS_IGNORED(text, binary, printf, ping, close, send)
    VPS_ANSWER(uint32_t, 0, id, lastId)
    VPS_ANSWER(IPAddress, IPAddress(), remoteIP)
};

struct AsyncWebSocket : AsyncWebHandler {
    VPS_ANY_CONSTRUCTOR(AsyncWebSocket)
    VPS_IGNORED(onEvent, onConnect, text, textAll, binaryAll, printfAll, cleanupClients, send)
    VPS_ANSWER(size_t, 0, count)
};
using AsyncEventSource = AsyncWebSocket;
using AsyncEventSourceClient = AsyncWebSocketClient;

struct AsyncWebServer : AsyncWebHandler {
    VPS_ANY_CONSTRUCTOR(AsyncWebServer)
    VPS_IGNORED(begin, end, reset, onNotFound, onFileUpload, onRequestBody)
    VPS_CHAINED(AsyncWebHandler, on, serveStatic, addHandler)
};

struct DefaultHeaders {
    VPS_ANSWER(AsyncWebServerResponse, AsyncWebServerResponse(), Instance)
};

#endif
