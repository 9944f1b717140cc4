#include "live/link.h"

#include "base/memory.h"
#include "session/flow.h"

#include <stdlib.h>
#include <string.h>

#define LAG_IN_REAL_TIME (500 * VP_MS)

void vp_link_start(vp_link *link, vp_session *session)
{
    link->session = session;
    link->outputs[VP_PIN_IRQ] = true;
    vp_host_start(&link->host, session);
    if (link->real_time)
        link->host.longest_lag = LAG_IN_REAL_TIME;
    vp_link_update_hooks(link);
}

void vp_link_end(vp_link *link)
{
    vp_host_end(&link->host);
    vp_session_set_host(link->session, (vp_host){0});
    free(link->early_serial.bytes);
}

void vp_link_stop(vp_link *link)
{
    vp_host_catch_up(&link->host, VP_NOW_OR_NEVER);
    vp_session_stop(link->session);
}

void vp_link_join(vp_link *link, vp_client *client)
{
    link->clients[link->client_count++] = client;
}

void vp_link_leave(vp_link *link, vp_client *client)
{
    for (int i = 0; i < link->client_count; i++)
        if (link->clients[i] == client)
            link->clients[i] = link->clients[--link->client_count];
    free(client->sites);
    free(client->in.bytes);
    free(client->out.bytes);
    vp_link_update_hooks(link);
}

bool vp_client_is_paused(const vp_link *link, const vp_client *client)
{
    return !vp_session_is_over(link->session) && !client->dropped &&
           (client->idling || client->resume > vp_host_now(&link->host) ||
            vp_queue_size(&client->out) > VP_BACKLOG);
}

static void send_gpio(vp_client *client, vp_pin_name name, int level)
{
    vp_client_send(client, "gpio %s %c\n", name.text, level == VP_FLOATING ? 'z' : '0' + level);
    client->has_input = true;
}

static int output_wire(const vp_link *link, vp_pin pin)
{
    return vp_host_wire(&link->host, VP_ROLE_RES + pin);
}

static void send_new_wires(vp_link *link, vp_client *client)
{
    const vp_live_host *host = &link->host;
    for (vp_role role = 0; role < VP_ROLE_COUNT; role++) {
        if (!vp_is_wired(&host->traffic.wiring, role) || client->told_roles >> role & 1 ||
            vp_host_wire(host, role) == VP_UNSET)
            continue;
        client->told_roles |= (uint64_t)1 << role;
        vp_client_send(client, "wire %s %s\n", vp_role_label(role).text,
                       host->pins.plain[vp_host_wire(host, role)].text);
    }
    for (vp_pin_set left = host->devices.selects & ~client->told_devices; left; left &= left - 1)
        vp_client_send(client, "wire device %s\n", host->pins.plain[__builtin_ctzll(left)].text);
    client->told_devices = host->devices.selects;
}

static void send_output(vp_link *link, vp_client *client, vp_pin pin, bool as_pin, bool as_gpio)
{
    if (as_pin) {
        vp_client_send(client, "pin %s %d\n", pin == VP_PIN_FR ? "FR" : "IRQ", link->outputs[pin]);
        client->has_input = true;
    }
    if (as_gpio && output_wire(link, pin) != VP_UNSET)
        send_gpio(client, link->host.pins.plain[output_wire(link, pin)], link->outputs[pin]);
}

static void send_changes(void *context)
{
    vp_link *link = context;
    for (vp_pin pin = VP_PIN_FR; pin <= VP_PIN_IRQ; pin++) {
        if (link->outputs[pin] == vp_board_pin(&vp_session_module(link->session)->board, pin))
            continue;
        link->outputs[pin] = !link->outputs[pin];
        for (int i = 0; i < link->client_count; i++)
            send_output(link, link->clients[i], pin, link->clients[i]->watches,
                        link->clients[i]->has_wires);
        vp_link_update_hooks(link); /* a client may have been dropped for not reading */
    }
}

void vp_link_drive(vp_link *link, const char *name, int level)
{
    vp_pin_name written;
    snprintf(written.text, sizeof written.text, "%s", name);
    int at = 0;
    while (at < link->button_count && !vp_same_word(link->buttons[at].name.text, written.text))
        at++;
    if (at < VP_HOST_PINS) {
        link->buttons[at].name = written;
        link->buttons[at].level = level;
        link->button_count += at == link->button_count;
    }
    for (int i = 0; i < link->client_count; i++)
        if (link->clients[i]->has_wires)
            send_gpio(link->clients[i], vp_host_pin_name(&link->host.pins, name), level);
}

static void send_serial(vp_client *client, const uint8_t *bytes, size_t count)
{
    vp_client_send_hex(client, "serial", bytes, count);
    client->has_input = true;
}

static void add_device(vp_link *link, const vp_event *line)
{
    vp_live_host *host = &link->host;
    vp_error error;
    int select = line->text
                     ? vp_host_pin(&host->pins, vp_host_pin_name(&host->pins, line->text).text)
                     : VP_UNSET;
    if ((select != VP_UNSET || !line->text) && vp_devices_add(&host->devices, line, select))
        return;
    vp_set_error(&error, "the scenario is past the limit of %d devices, or of %d pins",
                 VP_DEVICE_LIMIT, VP_HOST_PINS);
    vp_session_fail(link->session, &error);
}

static void drive(void *context, const vp_event *event)
{
    vp_link *link = context;
    bool delivered = false;
    if (event->kind == VP_EVENT_DEVICE) {
        add_device(link, event);
        return;
    }
    if (event->kind == VP_EVENT_GPIO) {
        vp_link_drive(link, event->text, event->floating ? VP_FLOATING : event->level);
        return;
    }
    for (int i = 0; i < link->client_count; i++)
        if (link->clients[i]->has_wires) {
            send_serial(link->clients[i], event->bytes, event->count);
            delivered = true;
        }
    if (!delivered && vp_queue_size(&link->early_serial) < VP_BACKLOG) {
        memcpy(vp_queue_reserve(&link->early_serial, event->count), event->bytes, event->count);
        link->early_serial.end += event->count;
    }
}

void vp_link_update_hooks(vp_link *link)
{
    vp_host host = {link, .outputs_may_have_changed = send_changes, .drive = drive};
    for (vp_pin pin = VP_PIN_FR; pin <= VP_PIN_IRQ; pin++)
        for (int i = 0; i < link->client_count; i++)
            host.follows[pin] |= link->clients[i]->watches || (link->clients[i]->has_wires &&
                                                               output_wire(link, pin) != VP_UNSET);
    vp_session_set_host(link->session, host);
}

void vp_link_watch(vp_link *link, vp_client *client)
{
    send_changes(link);
    client->watches = true;
    for (vp_pin pin = VP_PIN_FR; pin <= VP_PIN_IRQ; pin++)
        send_output(link, client, pin, true, false);
    vp_link_update_hooks(link);
}

void vp_link_arm_interrupt(vp_link *link, vp_client *client, const char *name, bool is_rising)
{
    send_changes(link);
    if (!client->has_wires || !vp_host_arm_interrupt(&link->host, name, is_rising))
        return;
    send_new_wires(link, client);
    send_output(link, client, is_rising ? VP_PIN_FR : VP_PIN_IRQ, false, true);
    vp_link_update_hooks(link);
}

void vp_link_send_wires(vp_link *link, vp_client *client)
{
    send_changes(link);
    client->has_wires = true;
    client->told_roles = client->told_devices = 0;
    send_new_wires(link, client);
    for (vp_pin pin = VP_PIN_FR; pin <= VP_PIN_IRQ; pin++)
        send_output(link, client, pin, false, true);
    for (int at = 0; at < link->button_count; at++)
        send_gpio(client, vp_host_pin_name(&link->host.pins, link->buttons[at].name.text),
                  link->buttons[at].level);
    if (link->early_serial.end)
        send_serial(client, (uint8_t *)link->early_serial.bytes, link->early_serial.end);
    link->early_serial.end = 0;
    vp_client_send(client, "ok\n");
    vp_link_update_hooks(link);
}

void vp_link_send_news(vp_link *link, vp_client *client)
{
    const vp_soft_i2c *i2c = &link->host.i2c;
    if (!client->has_wires)
        return;
    send_new_wires(link, client);
    for (int i = 0; i < i2c->count; i++) {
        if ((client->sda_pulled >> i & 1) == i2c->buses[i].pulls_sda)
            continue;
        client->sda_pulled ^= 1U << i;
        send_gpio(client, link->host.pins.plain[i2c->buses[i].sda],
                  i2c->buses[i].pulls_sda ? 0 : VP_FLOATING);
    }
}
