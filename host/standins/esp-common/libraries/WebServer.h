/* A web server that gets no requests. */
#ifndef VPS_WEBSERVER_H
#define VPS_WEBSERVER_H

#include <FS.h>
#include <WiFi.h>

enum HTTPMethod {
    HTTP_ANY,
    HTTP_GET,
    HTTP_HEAD,
    HTTP_POST,
    HTTP_PUT,
    HTTP_PATCH,
    HTTP_DELETE,
    HTTP_OPTIONS
};
enum HTTPUploadStatus {
    UPLOAD_FILE_START,
    UPLOAD_FILE_WRITE,
    UPLOAD_FILE_END,
    UPLOAD_FILE_ABORTED
};
enum HTTPAuthMethod { BASIC_AUTH, DIGEST_AUTH };
#define CONTENT_LENGTH_UNKNOWN SIZE_MAX

struct HTTPUpload {
    HTTPUploadStatus status;
    String filename, name, type;
    size_t totalSize, currentSize, contentLength;
    uint8_t buf[1436];
};

class WebServer
{
public:
    VPS_ANY_CONSTRUCTOR(WebServer)
    VPS_IGNORED(begin, close, stop, on, onNotFound, onFileUpload, serveStatic, handleClient)
    VPS_IGNORED(send, send_P, sendHeader, sendContent, sendContent_P, setContentLength, streamFile,
                enableCORS)
    VPS_IGNORED(requestAuthentication, collectHeaders, enableCrossOrigin)
    VPS_FAILING(hasArg, hasHeader, authenticate)
    VPS_ANSWER(String, "", arg, argName, pathArg, uri, header, headerName, hostHeader, urlDecode)
    VPS_ANSWER(int, 0, args, headers)
    VPS_ANSWER(HTTPMethod, HTTP_GET, method)
    WiFiClient &client() { return nobody; }
    HTTPUpload &upload() { return nothing; }

private:
    WiFiClient nobody;
    HTTPUpload nothing = {};
};

struct HTTPUpdateServer {
    VPS_ANY_CONSTRUCTOR(HTTPUpdateServer)
    VPS_IGNORED(setup)
};

using ESP8266WebServer = WebServer;
using ESP8266HTTPUpdateServer = HTTPUpdateServer;

#endif
