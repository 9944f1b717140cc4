#include "base/memory.h"
#include "live/link.h"

#include <string.h>

char *vp_queue_reserve(vp_queue *queue, size_t count)
{
    if (queue->start && (queue->start == queue->end || queue->end + count >= queue->capacity)) {
        memmove(queue->bytes, queue->bytes + queue->start, vp_queue_size(queue));
        queue->end -= queue->start;
        queue->start = 0;
    }
    queue->bytes = vp_grow(queue->bytes, &queue->capacity, queue->end + count + 1, 1);
    return queue->bytes + queue->end;
}

void vp_client_send(vp_client *client, const char *format, ...)
{
    enum { LONGEST = 1100 };
    va_list arguments;
    va_start(arguments, format);
    int length = client->dropped ? 0
                                 : vsnprintf(vp_queue_reserve(&client->out, LONGEST), LONGEST,
                                             format, arguments);
    va_end(arguments);
    client->out.end += (size_t)VP_MIN(length, LONGEST - 1);
    if (vp_queue_size(&client->out) > VP_BACKLOG_LIMIT) {
        client->dropped = true;
        client->watches = client->has_wires = false;
        client->out.start = client->out.end;
    }
}

void vp_client_send_hex(vp_client *client, const char *word, const uint8_t *bytes, size_t count)
{
    vp_client_send(client, "%s", word);
    for (size_t i = 0; i < count; i++)
        vp_client_send(client, " %02X", bytes[i]);
    vp_client_send(client, "\n");
}

static void tell_gpio(vp_client *client, vp_pin_name name, int level)
{
    vp_client_send(client, "gpio %s %c\n", name.text, level == VP_LET_GO ? 'z' : '0' + level);
    client->has_news = true;
}

static void tell_output(vp_link *link, vp_client *client, vp_pin pin, bool as_pin, bool as_gpio)
{
    if (as_pin) {
        vp_client_send(client, "pin %s %d\n", pin == VP_PIN_FR ? "FR" : "IRQ", link->outputs[pin]);
        client->has_news = true;
    }
    if (as_gpio && vp_host_has(&link->pins, VP_ROLE_RES + pin))
        tell_gpio(client, link->pins.wired[VP_ROLE_RES + pin], link->outputs[pin]);
}

static void tell_changes(void *context)
{
    vp_link *link = context;
    for (vp_pin pin = VP_PIN_FR; pin <= VP_PIN_IRQ; pin++) {
        if (link->outputs[pin] == vp_board_pin(&vp_session_module(link->session)->board, pin))
            continue;
        link->outputs[pin] = !link->outputs[pin];
        for (int i = 0; i < link->client_count; i++)
            tell_output(link, link->clients[i], pin, link->clients[i]->watches,
                        link->clients[i]->has_wires);
        vp_link_hook(link); /* a client may have been dropped for not reading */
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
            tell_gpio(link->clients[i], vp_host_pin_name(&link->pins, name), level);
}

static void tell_serial(vp_client *client, const uint8_t *bytes, size_t count)
{
    vp_client_send_hex(client, "serial", bytes, count);
    client->has_news = true;
}

static void drive(void *context, const vp_event *event)
{
    vp_link *link = context;
    bool heard = false;
    if (event->kind == VP_EVENT_GPIO) {
        vp_link_drive(link, event->text, event->floating ? VP_LET_GO : event->level);
        return;
    }
    for (int i = 0; i < link->client_count; i++)
        if (link->clients[i]->has_wires) {
            tell_serial(link->clients[i], event->bytes, event->count);
            heard = true;
        }
    if (!heard && vp_queue_size(&link->early_serial) < VP_BACKLOG) {
        memcpy(vp_queue_reserve(&link->early_serial, event->count), event->bytes, event->count);
        link->early_serial.end += event->count;
    }
}

void vp_link_hook(vp_link *link)
{
    vp_host host = {link, .outputs_may_have_changed = tell_changes, .drive = drive};
    for (vp_pin pin = VP_PIN_FR; pin <= VP_PIN_IRQ; pin++)
        for (int i = 0; i < link->client_count; i++)
            host.follows[pin] |=
                link->clients[i]->watches ||
                (link->clients[i]->has_wires && vp_host_has(&link->pins, VP_ROLE_RES + pin));
    vp_session_set_host(link->session, host);
}

void vp_link_watch(vp_link *link, vp_client *client)
{
    tell_changes(link);
    client->watches = true;
    for (vp_pin pin = VP_PIN_FR; pin <= VP_PIN_IRQ; pin++)
        tell_output(link, client, pin, true, false);
    vp_link_hook(link);
}

void vp_link_tell_wires(vp_link *link, vp_client *client)
{
    tell_changes(link);
    client->has_wires = true;
    for (vp_role role = 0; role < VP_ROLE_COUNT; role++)
        if (vp_host_has(&link->pins, role))
            vp_client_send(client, "wire %s %s\n", vp_role_label(role).text,
                           link->pins.wired[role].text);
    for (vp_pin pin = VP_PIN_FR; pin <= VP_PIN_IRQ; pin++)
        tell_output(link, client, pin, false, true);
    for (int at = 0; at < link->button_count; at++)
        tell_gpio(client, vp_host_pin_name(&link->pins, link->buttons[at].name.text),
                  link->buttons[at].level);
    if (link->early_serial.end)
        tell_serial(client, (uint8_t *)link->early_serial.bytes, link->early_serial.end);
    link->early_serial.end = 0;
    vp_client_send(client, "ok\n");
    vp_link_hook(link);
}

void vp_link_tell_sda(vp_link *link, vp_client *client)
{
    if (!client->has_wires || client->saw_sda_pulled == link->pins.i2c.pulls_sda)
        return;
    client->saw_sda_pulled = link->pins.i2c.pulls_sda;
    tell_gpio(client, link->pins.wired[VP_ROLE_SDA], client->saw_sda_pulled ? 0 : VP_LET_GO);
}
