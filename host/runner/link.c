#include "link.h"

#include "base/memory.h"
#include "serial.h"
#include "system.h"

#include <stdlib.h>
#include <string.h>

/* The longest time between two check-ins with vpanel: in general, after traffic, and after traffic
 * that may change FR or IRQ. A check-in costs about as much as simulating half a millisecond. */
#define CHECK_IN_LIMIT (100 * VP_MS)
#define AFTER_TRAFFIC (20 * VP_MS)
#define AFTER_TRAFFIC_WITH_INPUTS VP_MS

/* vpanel times a line's bytes back to back, so a line ends once the gaps add up to this. */
#define LAG_LIMIT (200 * VP_US)

/* Only the order of the edges matters on a bit-banged I2C bus, so their times are sent this
 * coarsely. */
#define I2C_TIME_STEP (5 * VP_US)

enum { RUN_LIMIT = 4096, FINDING_LIMIT = 32 };

/* Call chains are looked up for the first bytes of a burst, since the rest is pixels, and for
 * every few edges of a bit-banged bus, which is at least twice in each byte. */
enum { BYTES_WITH_SITES = 64, EDGES_TO_A_SITE = 8, EDGES_OF_A_QUIET_PIN = 32 };

vpanel_client panel;

static const link_mcu *mcu;
static char *image;
static const char *busy_bus;
static bool has_new_traffic, has_inputs, has_devices, has_new_edges, has_i2c_pins;
static vp_time check_in_time;
static site_id sent_site, defined_sites, burst_site;
static unsigned burst_bytes;

/* The bytes that will go out as one line. */
static struct {
    char start[16]; /* empty when there are none */
    bool is_spi;
    vp_time began, nominal_end;
    uint8_t bytes[RUN_LIMIT];
    size_t count;
} run;

static struct {
    uint32_t hertz;
    vp_time byte_time;
} clocks[2]; /* I2C, SPI */

static struct {
    uint8_t address;
    bool is_write;
    bool has_begun; /* a line of this transfer has been sent or started */
    vp_time start;
} i2c;

static void check_in_at(vp_time time)
{
    mcu->check_in_at(check_in_time = time);
}

static void note_traffic(void)
{
    if (has_new_traffic)
        return;
    has_new_traffic = true;
    vp_time delay = has_inputs ? AFTER_TRAFFIC_WITH_INPUTS : AFTER_TRAFFIC;
    check_in_at(VP_MIN(check_in_time, mcu->now() + delay));
}

/* For lines of any length that leave a cached ACK valid. */
static void send_text(const char *text, size_t length)
{
    if (length > sizeof panel.out - panel.out_count)
        vpanel_flush(&panel);
    memcpy(panel.out + panel.out_count, text, length);
    panel.out_count += length;
}

/* Without printf: a bit-banged bus sends one of these every few instructions. */
static void send_number(const char *verb, uint64_t number)
{
    char digits[24], *at = digits + sizeof digits;
    *--at = '\n';
    do
        *--at = (char)('0' + number % 10);
    while (number /= 10);
    send_text(verb, strlen(verb));
    send_text(at, (size_t)(digits + sizeof digits - at));
}

static void send_time(vp_time time)
{
    send_number("at ", (uint64_t)time);
}

static void end_run(void)
{
    if (!run.start[0])
        return;
    send_time(run.began);
    vpanel_send_bytes(&panel, run.start, run.bytes, run.count);
    run.start[0] = '\0';
    run.count = 0;
}

static void define_site(site_id site)
{
    const call_chain *chain = chains_of(site);
    char text[32];
    send_text(text, (size_t)snprintf(text, sizeof text, "site %d", site));
    for (int i = 0; i < chain->depth; i++) {
        send_text("\t", 1);
        send_text(image, strlen(image));
        send_text(text, (size_t)snprintf(text, sizeof text, "+0x%X", chain->frames[i]));
    }
    send_text("\n", 1);
}

static void send_site(site_id site)
{
    if (site == sent_site || !image)
        return;
    end_run();
    while (defined_sites < site)
        define_site(++defined_sites);
    send_number("from ", sent_site = site);
}

site_id link_site(void)
{
    if (image && burst_bytes < BYTES_WITH_SITES)
        burst_site = mcu->site();
    return burst_site;
}

static void set_clock(bool is_spi, uint32_t hertz)
{
    hertz = VP_MAX(hertz, 1);
    if (clocks[is_spi].hertz == hertz)
        return;
    end_run();
    clocks[is_spi].hertz = hertz;
    clocks[is_spi].byte_time = (is_spi ? 8 : 9) * VP_SECOND / hertz;
    vpanel_send(&panel, "clock %s %uHz", is_spi ? "spi" : "i2c", hertz);
}

static void begin_run(bool is_spi, vp_time start)
{
    end_run();
    run.is_spi = is_spi;
    run.began = run.nominal_end = start;
    if (is_spi) {
        memcpy(run.start, "spi", sizeof "spi");
    } else {
        snprintf(run.start, sizeof run.start, "i2c%s %02X", i2c.has_begun ? "-more" : "",
                 i2c.address);
        run.began = i2c.has_begun ? start : i2c.start;
        i2c.has_begun = true;
    }
    note_traffic();
}

static void add_byte(bool is_spi, vp_time start, uint8_t byte, site_id site)
{
    send_site(site);
    if (!run.start[0] || run.is_spi != is_spi || run.count == RUN_LIMIT ||
        start > run.nominal_end + LAG_LIMIT)
        begin_run(is_spi, start);
    run.bytes[run.count++] = byte;
    run.nominal_end += clocks[is_spi].byte_time;
    burst_bytes++;
}

static void send_bus(const char *bus)
{
    static const char *sent_bus;
    if (bus == sent_bus)
        return;
    end_run();
    vpanel_send(&panel, "spi-bus %s", sent_bus = bus);
}

void link_pin_interrupt(const char *name, bool is_rising)
{
    if (!mcu)
        return;
    end_run();
    send_time(mcu->now());
    vpanel_send(&panel, "gpio-interrupt %s %s", name, is_rising ? "rising" : "falling");
    check_in_at(mcu->now());
}

void link_spi_is_busy(const char *bus, bool is_busy)
{
    busy_bus = is_busy ? bus : busy_bus == bus ? NULL : busy_bus;
}

void link_pin(int index, const char *name, char level)
{
    static unsigned edges = EDGES_OF_A_QUIET_PIN, last_edge[256];
    static vp_time last_time;
    if (!mcu)
        return;
    end_run();
    edges++;
    if (image && (edges % EDGES_TO_A_SITE == 0 || edges - last_edge[index] > EDGES_OF_A_QUIET_PIN ||
                  burst_bytes || busy_bus))
        send_site(mcu->site());
    last_edge[index] = edges;
    burst_bytes = 0;
    vp_time now = mcu->now();
    if (!has_i2c_pins || now - last_time >= I2C_TIME_STEP)
        send_time(last_time = now);
    if (busy_bus) {
        send_bus(busy_bus);
        vpanel_send(&panel, "spi-busy");
    }
    send_text("gpio ", strlen("gpio "));
    send_text(name, strlen(name));
    send_text((char[]){' ', level, '\n'}, 3);
    panel.acknowledged = -1; /* it may be the reset pin */
    has_new_edges = true;
    note_traffic();
}

uint8_t link_spi_byte(const char *bus, vp_time start, uint32_t hertz, uint8_t byte, site_id site)
{
    uint8_t answer = 0;
    if (!mcu)
        return answer;
    send_bus(bus);
    set_clock(true, hertz);
    add_byte(true, start, byte, site);
    if (has_devices) {
        end_run();
        vpanel_bytes_of(vpanel_ask(&panel, "spi-read 1"), &answer, 1);
    }
    return answer;
}

bool link_i2c_begin(vp_time start, uint32_t hertz, uint8_t address_byte, site_id site)
{
    if (!mcu)
        return false;
    end_run();
    set_clock(false, hertz);
    send_site(site);
    i2c.address = address_byte >> 1;
    i2c.start = start;
    i2c.is_write = !(address_byte & 1);
    i2c.has_begun = false;
    send_time(start);
    return vpanel_i2c_probe(&panel, i2c.address);
}

void link_i2c_write(vp_time start, uint8_t byte, site_id site)
{
    if (mcu)
        add_byte(false, start, byte, site);
}

uint8_t link_i2c_read(vp_time start)
{
    char request[32];
    uint8_t byte = 0xFF;
    snprintf(request, sizeof request, "i2c-read%s %02X 1", i2c.has_begun ? "-more" : "",
             i2c.address);
    end_run();
    send_time(i2c.has_begun ? start : i2c.start);
    i2c.has_begun = true;
    vpanel_bytes_of(vpanel_ask(&panel, request), &byte, 1);
    note_traffic();
    return byte;
}

void link_i2c_end(void)
{
    if (i2c.is_write && !i2c.has_begun)
        begin_run(false, i2c.start); /* an address and nothing else */
    i2c.is_write = false;
    burst_bytes = 0;
    end_run();
}

void link_finding(site_id site, const char *kind, const char *format, ...)
{
    static vp_error sent[FINDING_LIMIT];
    static size_t count;
    if (!mcu || count == FINDING_LIMIT)
        return;
    va_list arguments;
    va_start(arguments, format);
    vp_set_error_from_list(&sent[count], format, arguments);
    va_end(arguments);
    for (size_t i = 0; i < count; i++)
        if (strcmp(sent[i].message, sent[count].message) == 0)
            return;
    char line[sizeof sent->message + 64];
    end_run();
    send_site(site);
    send_time(mcu->now());
    send_text(line,
              (size_t)snprintf(line, sizeof line, "finding %s %s\n", kind, sent[count++].message));
    note_traffic();
}

void link_sync_pins(void)
{
    if (!has_new_edges)
        return;
    has_new_edges = false;
    end_run();
    vpanel_ask(&panel, "sync");
}

bool link_check_in(void)
{
    char request[32];
    vp_time now = mcu->now(), reached, horizon;
    snprintf(request, sizeof request, "idle %lld", (long long)now);
    end_run();
    serial_exchange();
    do {
        const char *answer = vpanel_ask(&panel, request);
        char *rest;
        if (strncmp(answer, "now ", 4) != 0)
            return false;
        reached = strtoll(answer + 4, &rest, 10);
        horizon = strtoll(rest, NULL, 10);
    } while (reached < now);
    has_new_traffic = false;
    check_in_at(VP_MIN(horizon, now + CHECK_IN_LIMIT));
    if (serial_has_input())
        mcu->serial_arrived();
    return !panel.error[0];
}

static void refuse_pin(const char *name)
{
    if (!panel.error[0])
        snprintf(panel.error, sizeof panel.error, "the %s has no pin %s; name one %s", mcu->name,
                 vp_quote(name).text, mcu->pin_names);
}

static void take_notice(void *context, const char *line)
{
    char first[32], second[32];
    if (sscanf(line, "gpio %31s %31s", first, second) == 2) {
        if (!mcu->drive_pin(first, second[0]))
            refuse_pin(first);
    } else if (sscanf(line, "wire %31s %31s", first, second) == 2) {
        bool is_device = vp_same_word(first, "device"); /* which may name a bus, not a pin */
        has_devices |= is_device;
        has_i2c_pins |= vp_same_word(first, "sda");
        has_inputs |= vp_word_index(first, "fr|irq") >= 0;
        if (!mcu->wire_pin(second, first) && !is_device)
            refuse_pin(second);
    } else if (strncmp(line, "serial ", 7) == 0) {
        static uint8_t bytes[VPANEL_CLIENT_BUFFER / 3];
        serial_queue_input(bytes, vpanel_bytes_of(line, bytes, sizeof bytes));
    }
}

bool link_connect(const link_mcu *simulated, const char *image_path)
{
    if (!vpanel_connect(&panel, NULL))
        return false;
    mcu = simulated;
    image = image_path ? system_absolute_path(image_path) : NULL;
    if (image && strpbrk(image, "\t\r\n")) { /* a `site` line cannot hold this name */
        free(image);
        image = NULL;
    }
    panel.buffered = true;
    panel.notice = take_notice;
    vpanel_send(&panel, "time virtual");
    return !panel.error[0];
}

bool link_is_connected(void)
{
    return mcu;
}

bool link_ask_wiring(void)
{
    vpanel_ask(&panel, "wires");
    return !panel.error[0];
}
