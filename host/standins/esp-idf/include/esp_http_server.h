/* An HTTP server that gets no request. */
#ifndef VPS_ESP_HTTP_SERVER_H
#define VPS_ESP_HTTP_SERVER_H

#include <freertos/FreeRTOS.h>
#include <standin/calls/http_server.h>
#include <string.h>

__BEGIN_DECLS

typedef void *httpd_handle_t;
typedef enum {
    HTTP_DELETE,
    HTTP_GET,
    HTTP_HEAD,
    HTTP_POST,
    HTTP_PUT,
    HTTP_OPTIONS = 6
} httpd_method_t;
typedef enum {
    HTTPD_500_INTERNAL_SERVER_ERROR,
    HTTPD_400_BAD_REQUEST = 3,
    HTTPD_404_NOT_FOUND = 6,
    HTTPD_408_REQ_TIMEOUT = 8
} httpd_err_code_t;
enum { HTTPD_RESP_USE_STRLEN = -1, HTTPD_SOCK_ERR_TIMEOUT = -3 };

typedef struct httpd_req {
    httpd_handle_t handle;
    int method;
    char uri[513];
    size_t content_len;
    void *user_ctx;
} httpd_req_t;

typedef struct {
    const char *uri;
    httpd_method_t method;
    esp_err_t (*handler)(httpd_req_t *request);
    void *user_ctx;
} httpd_uri_t;

typedef struct {
    unsigned task_priority, stack_size, core_id, server_port, ctrl_port, max_open_sockets,
        max_uri_handlers, max_resp_headers, recv_wait_timeout, send_wait_timeout;
    bool lru_purge_enable;
    void *uri_match_fn;
} httpd_config_t;

#define HTTPD_DEFAULT_CONFIG()                                                                     \
    {                                                                                              \
        5, 4096, 0, 80, 32768, 7, 8, 8, 5, 5, false, NULL                                          \
    }
#define httpd_uri_match_wildcard NULL
#define httpd_start(server, config) vps_result(ESP_OK, *(server) = vps_handle(0, config))

__END_DECLS

#endif
