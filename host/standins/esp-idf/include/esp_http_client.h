/* An HTTP client that never reaches its server. */
#ifndef VPS_ESP_HTTP_CLIENT_H
#define VPS_ESP_HTTP_CLIENT_H

#include <freertos/FreeRTOS.h>
#include <standin/calls/http_client.h>

__BEGIN_DECLS

typedef void *esp_http_client_handle_t;
typedef enum {
    HTTP_EVENT_ERROR,
    HTTP_EVENT_ON_CONNECTED,
    HTTP_EVENT_HEADER_SENT,
    HTTP_EVENT_HEADERS_SENT = 2,
    HTTP_EVENT_ON_HEADER,
    HTTP_EVENT_ON_DATA,
    HTTP_EVENT_ON_FINISH,
    HTTP_EVENT_DISCONNECTED,
    HTTP_EVENT_REDIRECT
} esp_http_client_event_id_t;
typedef enum {
    HTTP_METHOD_GET,
    HTTP_METHOD_POST,
    HTTP_METHOD_PUT,
    HTTP_METHOD_PATCH,
    HTTP_METHOD_DELETE
} esp_http_client_method_t;
enum { HTTP_TRANSPORT_UNKNOWN, HTTP_TRANSPORT_OVER_TCP, HTTP_TRANSPORT_OVER_SSL };

typedef struct {
    esp_http_client_event_id_t event_id;
    esp_http_client_handle_t client;
    void *data;
    int data_len;
    void *user_data;
    char *header_key, *header_value;
} esp_http_client_event_t, *esp_http_client_event_handle_t;

typedef struct {
    const char *url, *host;
    int port;
    const char *username, *password;
    int auth_type;
    const char *path, *query, *cert_pem;
    size_t cert_len;
    const char *user_agent;
    esp_http_client_method_t method;
    int timeout_ms;
    bool disable_auto_redirect;
    int max_redirection_count;
    esp_err_t (*event_handler)(esp_http_client_event_t *event);
    int transport_type, buffer_size, buffer_size_tx;
    void *user_data;
    bool is_async, use_global_ca_store, skip_cert_common_name_check;
    esp_err_t (*crt_bundle_attach)(void *config);
    bool keep_alive_enable;
} esp_http_client_config_t;

#define esp_http_client_init(config) vps_handle(0, config)
#define esp_crt_bundle_attach NULL

__END_DECLS

#endif
