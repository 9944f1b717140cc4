#include "live/host_traffic.h"

#include <string.h>

enum { BYTE_BITS = 8 };

/* The event takes no time: the time has already passed with the pin changes. */
static vp_answer take_now(vp_host_pins *pins, vp_event event)
{
    event.time = event.end = pins->module->board.chip.now;
    event.origin = pins->origin;
    return vp_session_take(pins->session, &event);
}

static void take_spi_bit(vp_host_pins *pins, bool bit)
{
    const vp_session *session = pins->session;
    bool has_dc = vp_host_has(pins, VP_ROLE_DC);
    int word_bits = vp_session_settings(session)->map.spi.word_bits;
    bool nine =
        word_bits == VP_UNSET
            ? !has_dc && !vp_panel_controller(&vp_session_module(session)->panel)->three_wire_runs
            : word_bits == 9;
    pins->spi_word = pins->spi_word << 1 | bit;
    if (++pins->spi_bits < BYTE_BITS + nine)
        return;
    uint8_t byte = (uint8_t)pins->spi_word;
    bool data = nine ? pins->spi_word >> BYTE_BITS & 1 : pins->level[VP_ROLE_DC];
    take_now(pins, (vp_event){!nine && !has_dc ? VP_EVENT_SPI
                              : data           ? VP_EVENT_DATA
                                               : VP_EVENT_COMMAND,
                              .bytes = &byte, .count = 1, .continues = pins->continues,
                              .ninth_bit = nine});
    pins->spi_bits = 0;
    pins->continues = true;
}

/* 9-bit words that a driver has packed into the bytes of an 8-bit peripheral. */
static void take_packed_words(vp_host_pins *pins, const uint8_t *bytes, size_t count)
{
    for (size_t at = 0; at < BYTE_BITS * count; at++)
        take_spi_bit(pins, bytes[at / BYTE_BITS] << at % BYTE_BITS & 0x80);
    if (!pins->driven[VP_ROLE_CS]) /* the peripheral's own chip select rises */
        pins->spi_bits = 0;
}

static void take_parallel_byte(vp_host_pins *pins)
{
    uint8_t byte = 0;
    for (int bit = 0; bit < BYTE_BITS; bit++)
        byte |= (uint8_t)(pins->level[VP_ROLE_D0 + bit] << bit);
    take_now(pins, (vp_event){pins->level[VP_ROLE_DC] ? VP_EVENT_DATA : VP_EVENT_COMMAND,
                              .bytes = &byte, .count = 1, .continues = pins->continues});
    pins->continues = true;
}

static void follow_clocked_bus(vp_host_pins *pins, vp_role role)
{
    bool level = pins->level[role];
    /* Without CS, only a change of D/C can resynchronise the bit count. */
    if (role == VP_ROLE_CS || (role == VP_ROLE_DC && !pins->driven[VP_ROLE_CS])) {
        pins->spi_bits = 0;
        pins->continues = false;
    } else if (role == VP_ROLE_CLK && level && vp_host_selects(pins)) {
        take_spi_bit(pins, pins->level[VP_ROLE_MOSI]);
    } else if (((role == VP_ROLE_WR && level) ||
                (role == VP_ROLE_E && !level && !pins->level[VP_ROLE_RW])) &&
               vp_host_selects(pins)) {
        take_parallel_byte(pins);
    }
}

static vp_answer take_i2c(vp_host_pins *pins, vp_event_kind kind, size_t count)
{
    bool continues = pins->i2c.any_byte;
    pins->i2c.any_byte = true;
    return take_now(
        pins, (vp_event){kind, .bytes = kind == VP_EVENT_I2C_WRITE ? &pins->i2c.byte : NULL,
                         .count = count, .address = pins->i2c.address, .continues = continues});
}

static void start_or_stop(vp_host_pins *pins)
{
    if (pins->i2c.state == VP_SLAVE_WRITTEN && !pins->i2c.any_byte)
        take_i2c(pins, VP_EVENT_I2C_WRITE, 0);
    pins->i2c.state = pins->level[VP_ROLE_SDA] ? VP_SLAVE_IDLE : VP_SLAVE_ADDRESS;
    pins->i2c.bits = 0;
    pins->i2c.any_byte = pins->i2c.pulls_sda = false;
}

static void clock_rises(vp_host_pins *pins)
{
    bool sda = pins->level[VP_ROLE_SDA];
    if (++pins->i2c.bits <= BYTE_BITS)
        pins->i2c.byte = (uint8_t)(pins->i2c.byte << 1 | sda);
    else if (pins->i2c.state == VP_SLAVE_READ && sda) /* the host wants no more */
        pins->i2c.state = VP_SLAVE_IDLE;
}

static void end_byte(vp_host_pins *pins)
{
    if (pins->i2c.state == VP_SLAVE_ADDRESS) {
        pins->i2c.address = pins->i2c.byte >> 1;
        pins->i2c.acknowledges = vp_session_probe(pins->session, pins->i2c.address, true);
    } else if (pins->i2c.state == VP_SLAVE_WRITTEN) {
        take_i2c(pins, VP_EVENT_I2C_WRITE, 1);
    }
    pins->i2c.pulls_sda = pins->i2c.acknowledges && pins->i2c.state != VP_SLAVE_READ;
}

static void clock_falls(vp_host_pins *pins)
{
    if (pins->i2c.bits == BYTE_BITS) {
        end_byte(pins);
        return;
    }
    if (pins->i2c.bits > BYTE_BITS) {
        pins->i2c.bits = 0;
        if (pins->i2c.state == VP_SLAVE_ADDRESS)
            pins->i2c.state = pins->i2c.byte & 1 ? VP_SLAVE_READ : VP_SLAVE_WRITTEN;
        if (pins->i2c.state == VP_SLAVE_READ)
            pins->i2c.byte = take_i2c(pins, VP_EVENT_I2C_READ, 1).bytes[0];
    }
    pins->i2c.pulls_sda = pins->i2c.state == VP_SLAVE_READ && !(pins->i2c.byte & 0x80);
}

static void decode_change(vp_host_pins *pins, vp_role role)
{
    if (role > VP_ROLE_SDA)
        follow_clocked_bus(pins, role);
    else if (role == VP_ROLE_SDA && pins->level[VP_ROLE_SCL])
        start_or_stop(pins);
    else if (role == VP_ROLE_SCL && pins->i2c.state != VP_SLAVE_IDLE)
        (pins->level[role] ? clock_rises : clock_falls)(pins);
}

void vp_host_pins_set(vp_host_pins *pins, const vp_event *gpio)
{
    vp_pin_name name = vp_plain_pin_name(gpio->text);
    if (!pins->module->bytes_with_dc)
        vp_pin_stats_add_change(&pins->stats, gpio);
    for (vp_role role = 0; role < VP_ROLE_MISO; role++) {
        if (role == VP_ROLE_FR || role == VP_ROLE_IRQ || *pins->wired[role].text != *name.text ||
            strcmp(pins->wired[role].text, name.text) != 0)
            continue;
        pins->driven[role] = true;
        if (pins->level[role] == gpio->level)
            continue;
        pins->level[role] = gpio->level;
        if (role != VP_ROLE_RES && role != VP_ROLE_TRES)
            decode_change(pins, role);
        else
            vp_session_take(pins->session,
                            &(vp_event){VP_EVENT_PIN, VP_UNTIMED, .origin = pins->origin,
                                        .pin = (vp_pin)(role - VP_ROLE_RES), .level = gpio->level});
    }
}

void vp_host_pins_spi(vp_host_pins *pins, vp_event event)
{
    if (!pins->module->bytes_with_dc)
        vp_pin_stats_add_spi(&pins->stats, event.count);
    if (vp_host_has(pins, VP_ROLE_DC))
        event.kind = pins->level[VP_ROLE_DC] ? VP_EVENT_DATA : VP_EVENT_COMMAND;
    bool has_nine_bits = vp_session_settings(pins->session)->map.spi.word_bits == 9;
    if (vp_host_selects(pins) && !has_nine_bits) {
        vp_session_take(pins->session, &event);
        return;
    }
    vp_session_wait_until(pins->session,
                          pins->module->board.chip.now +
                              vp_event_duration(&event, &pins->module->board.clocks));
    if (vp_host_selects(pins))
        take_packed_words(pins, event.bytes, event.count);
}
