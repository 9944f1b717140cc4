/* An MQTT client that never reaches its broker. */
#ifndef VPS_MQTT_CLIENT_H
#define VPS_MQTT_CLIENT_H

#include <esp_event.h>
#include <standin/calls/mqtt.h>
#include <string.h>

__BEGIN_DECLS

typedef void *esp_mqtt_client_handle_t;
typedef enum {
    MQTT_EVENT_ANY = -1,
    MQTT_EVENT_ERROR,
    MQTT_EVENT_CONNECTED,
    MQTT_EVENT_DISCONNECTED,
    MQTT_EVENT_SUBSCRIBED,
    MQTT_EVENT_UNSUBSCRIBED,
    MQTT_EVENT_PUBLISHED,
    MQTT_EVENT_DATA,
    MQTT_EVENT_BEFORE_CONNECT
} esp_mqtt_event_id_t;
enum {
    MQTT_ERROR_TYPE_TCP_TRANSPORT = 1,
    MQTT_ERROR_TYPE_CONNECTION_REFUSED,
    MQTT_TRANSPORT_OVER_TCP = 1,
    MQTT_TRANSPORT_OVER_SSL
};

typedef struct {
    esp_mqtt_event_id_t event_id;
    esp_mqtt_client_handle_t client;
    char *data, *topic;
    int data_len, total_data_len, current_data_offset, topic_len, msg_id, qos;
    struct {
        int error_type, esp_tls_last_esp_err, esp_tls_stack_err, esp_transport_sock_errno,
            connect_return_code;
    } * error_handle;
} esp_mqtt_event_t, *esp_mqtt_event_handle_t;

typedef struct {
    struct {
        struct {
            const char *uri, *hostname;
            int transport;
            const char *path;
            uint32_t port;
        } address;
        struct {
            esp_err_t (*crt_bundle_attach)(void *config);
            const char *certificate;
        } verification;
    } broker;
    struct {
        const char *username, *client_id;
        struct {
            const char *password, *certificate, *key;
        } authentication;
    } credentials;
    struct {
        struct {
            const char *topic, *msg;
            int msg_len, qos, retain;
        } last_will;
        bool disable_clean_session;
        int keepalive;
    } session;
    struct {
        int reconnect_timeout_ms, timeout_ms;
        bool disable_auto_reconnect;
    } network;
    const char *host, *uri, *client_id, *username, *password, *cert_pem; /* before version 5 */
    esp_err_t (*event_handle)(esp_mqtt_event_handle_t event);
    uint32_t port;
} esp_mqtt_client_config_t;

#define esp_mqtt_client_init(config) vps_handle(0, config)

__END_DECLS

#endif
