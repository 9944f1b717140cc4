/* The parts of lwIP that Pico W programs use. No packet ever arrives. */
#ifndef VPS_PICO_LWIP_H
#define VPS_PICO_LWIP_H

#include <pico/system.h>
#include <standin/calls/lwip.h>
#include <stdio.h>
#include <string.h>

__BEGIN_DECLS

typedef uint8_t u8_t;
typedef uint16_t u16_t;
typedef uint32_t u32_t;
typedef int8_t err_t;
enum {
    ERR_OK,
    ERR_MEM = -1,
    ERR_BUF = -2,
    ERR_TIMEOUT = -3,
    ERR_RTE = -4,
    ERR_INPROGRESS = -5,
    ERR_VAL = -6,
    ERR_CONN = -11,
    ERR_ABRT = -13,
    ERR_RST = -14,
    ERR_CLSD = -15,
    ERR_ARG = -16
};
enum {
    IPADDR_TYPE_V4,
    IPADDR_TYPE_ANY = 46,
    TCP_WRITE_FLAG_COPY = 1,
    TCP_WRITE_FLAG_MORE,
    PBUF_TRANSPORT = 0,
    PBUF_RAM = 0,
    SNTP_OPMODE_POLL = 0
};
#define LWIP_UNUSED_ARG(name) ((void)(name))

typedef struct ip4_addr {
    u32_t addr;
} ip4_addr_t, ip_addr_t;
struct netif {
    ip_addr_t ip_addr, netmask, gw;
};
struct pbuf {
    struct pbuf *next;
    void *payload;
    u16_t tot_len, len;
};
struct tcp_pcb {
    ip_addr_t remote_ip;
    u16_t remote_port;
};
struct udp_pcb {
    ip_addr_t remote_ip;
    u16_t remote_port;
};

extern struct netif vps_netif;
#define netif_default (&vps_netif)
#define netif_list netif_default
#define netif_ip4_addr(interface) (&(interface)->ip_addr)
#define IP_ADDR_ANY (&vps_netif.ip_addr)
#define IP_ANY_TYPE IP_ADDR_ANY
#define IP_GET_TYPE(address) IPADDR_TYPE_V4
#define IP4_ADDR(address, a, b, c, d)                                                              \
    ((address)->addr = (a) | (b) << 8 | (c) << 16 | (u32_t)(d) << 24)
#define ip4addr_ntoa(address) ((void)(address), (char *)"0.0.0.0")
#define ipaddr_ntoa ip4addr_ntoa
#define ip_addr_cmp(a, b) ((a)->addr == (b)->addr)

struct pbuf *pbuf_alloc(int layer, u16_t size, int type);
u8_t pbuf_free(struct pbuf *buffer);
#define tcp_new() ((struct tcp_pcb *)(void *)&vps_netif)
#define udp_new() ((struct udp_pcb *)(void *)&vps_netif)
#define tcp_new_ip_type(type) tcp_new()
#define udp_new_ip_type(type) udp_new()
#define tcp_listen(connection) (connection)
#define tcp_listen_with_backlog(connection, backlog) (connection)

__END_DECLS

#endif
