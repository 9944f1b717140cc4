/* No server answers. */
#ifndef VPS_HTTPCLIENT_H
#define VPS_HTTPCLIENT_H

#include <WiFi.h>

enum {
    HTTPC_ERROR_CONNECTION_REFUSED = -1,
    HTTPC_ERROR_CONNECTION_FAILED = -1,
    HTTPC_ERROR_READ_TIMEOUT = -11
};
enum t_http_codes {
    HTTP_CODE_OK = 200,
    HTTP_CODE_CREATED,
    HTTP_CODE_ACCEPTED,
    HTTP_CODE_NO_CONTENT = 204,
    HTTP_CODE_MOVED_PERMANENTLY = 301,
    HTTP_CODE_FOUND,
    HTTP_CODE_BAD_REQUEST = 400,
    HTTP_CODE_UNAUTHORIZED,
    HTTP_CODE_FORBIDDEN = 403,
    HTTP_CODE_NOT_FOUND,
    HTTP_CODE_TOO_MANY_REQUESTS = 429
};
enum followRedirects_t {
    HTTPC_DISABLE_FOLLOW_REDIRECTS,
    HTTPC_STRICT_FOLLOW_REDIRECTS,
    HTTPC_FORCE_FOLLOW_REDIRECTS
};

class HTTPClient
{
public:
    VPS_IGNORED(begin, end, addHeader, collectHeaders, useHTTP10, setURL, setReuse, setUserAgent)
    VPS_IGNORED(setAuthorization, setTimeout, setConnectTimeout, setFollowRedirects,
                setRedirectLimit)
    VPS_FAILING(connected, hasHeader)
    VPS_ANSWER(int, HTTPC_ERROR_CONNECTION_REFUSED, GET, POST, PUT, PATCH, sendRequest, getSize,
               writeToStream)
    VPS_ANSWER(String, "", getString, header, getLocation)
    VPS_ANSWER(String, "connection refused", errorToString)
    WiFiClient &getStream() { return client; }
    WiFiClient *getStreamPtr() { return &client; }

private:
    WiFiClient client;
};

#endif
