/* Replaces the arduinoWebSockets library, which needs the real TCP stack. Nobody connects. */
#ifndef VPS_WEBSOCKETS_H
#define VPS_WEBSOCKETS_H

#include <WiFi.h>

enum WStype_t {
    WStype_ERROR,
    WStype_DISCONNECTED,
    WStype_CONNECTED,
    WStype_TEXT,
    WStype_BIN,
    WStype_FRAGMENT_TEXT_START,
    WStype_FRAGMENT_BIN_START,
    WStype_FRAGMENT,
    WStype_FRAGMENT_FIN,
    WStype_PING,
    WStype_PONG
};

struct WebSockets {
    VPS_ANY_CONSTRUCTOR(WebSockets)
    VPS_IGNORED(begin, beginSSL, close, loop, onEvent, disconnect, setReconnectInterval,
                enableHeartbeat)
    VPS_IGNORED(setAuthorization, setExtraHeaders)
    VPS_FAILING(isConnected, sendTXT, sendBIN, sendPing, broadcastTXT, broadcastBIN)
    VPS_ANSWER(int, 0, connectedClients)
    VPS_ANSWER(IPAddress, IPAddress(), remoteIP)
};

using WebSocketsClient = WebSockets;
using WebSocketsServer = WebSockets;

#endif
