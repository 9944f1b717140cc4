/* Once vpanel has named the pins of a bit-banged bus, its bits are put together here. A line for
 * each edge, and a round trip for each ACK, would take most of the run time. */
#include "core_internal.h"

#define LONGEST_LINE (200 * VPS_US) /* all bytes of a line arrive at its start */

enum { BYTE_BITS = 8 };

int vps_wired[VPS_ROLES] = {-1, -1, -1, -1, -1, -1};
bool vps_sda_is_pulled, vps_is_shifted[VPS_PINS];

static struct {
    bool has_cs;
    int bits;
    uint8_t byte;
} spi;

static struct {
    bool acknowledged, continues;
    enum { IDLE, ADDRESS, WRITING, READING } state;
    int bits;
    uint8_t byte, address;
} i2c;

static uint64_t open_line;
static vps_time line_start;

void vps_set_shifted(bool shifted)
{
    static bool was_shifted;
    if (shifted != was_shifted)
        vps_begin_line(shifted ? "shifted on" : "shifted off");
    was_shifted = shifted;
}

static bool needs_new_line(void)
{
    vps_note_output();
    vps_send_from(vps_call_site());
    vps_set_shifted(true);
    return open_line != vps_lines_begun() || vps_clock > line_start + LONGEST_LINE;
}

static void note_new_line(void)
{
    open_line = vps_lines_begun();
    line_start = vps_clock;
}

static void shift_spi(bool data)
{
    spi.byte = (uint8_t)(spi.byte << 1 | data);
    if (++spi.bits < BYTE_BITS)
        return;
    spi.bits = 0;
    if (needs_new_line()) {
        vps_begin_line("spi");
        note_new_line();
    }
    vps_put_bytes(&spi.byte, 1);
}

static void write_i2c(size_t count)
{
    if (needs_new_line() || !i2c.continues) {
        vps_begin_i2c_line(i2c.continues ? "i2c-more" : "i2c", i2c.address);
        note_new_line();
    }
    vps_put_bytes(&i2c.byte, count);
    i2c.continues = true;
}

static void read_i2c(void)
{
    vps_set_shifted(true);
    vps_begin_i2c_line(i2c.continues ? "i2c-read-more" : "i2c-read", i2c.address);
    vps_put_number(1);
    const char *line = vps_answer();
    if (line[0] != '=' || !vps_parse_bytes(line + 1, &i2c.byte, 1))
        i2c.byte = UINT8_MAX;
    i2c.continues = true;
}

static void i2c_clock_falls(void)
{
    if (i2c.bits == BYTE_BITS) {
        if (i2c.state == ADDRESS)
            i2c.acknowledged = vps_probe(i2c.address = i2c.byte >> 1);
        else if (i2c.state == WRITING)
            write_i2c(1);
        vps_sda_is_pulled = i2c.acknowledged && i2c.state != READING;
        return;
    }
    if (i2c.bits > BYTE_BITS) {
        i2c.bits = 0;
        if (i2c.state == ADDRESS)
            i2c.state = i2c.byte & 1 ? READING : WRITING;
        if (i2c.state == READING)
            read_i2c();
    }
    vps_sda_is_pulled = i2c.state == READING && !(i2c.byte & 0x80);
}

static void shift_i2c(bool is_clock, bool scl, bool sda)
{
    if (!is_clock && scl) { /* START or STOP */
        if (i2c.state == WRITING && !i2c.continues)
            write_i2c(0);
        i2c.state = sda ? IDLE : ADDRESS;
        i2c.bits = 0;
        i2c.continues = vps_sda_is_pulled = false;
    } else if (!is_clock || i2c.state == IDLE) {
        return;
    } else if (!scl) {
        i2c_clock_falls();
    } else if (++i2c.bits <= BYTE_BITS) {
        i2c.byte = (uint8_t)(i2c.byte << 1 | sda);
    } else if (i2c.state == READING && sda) { /* the program wants no more */
        i2c.state = IDLE;
    }
}

void vps_shift(int pin, bool clock, bool data)
{
    if (pin == vps_wired[VPS_SCL] || pin == vps_wired[VPS_SDA])
        shift_i2c(pin == vps_wired[VPS_SCL], clock, data);
    else if (pin == vps_wired[VPS_CLK] && clock)
        shift_spi(data);
}

/* A bus is taken over between two transfers. Without D/C, SPI words may have nine bits. */
void vps_note_reported_pin(int pin, bool level, bool scl)
{
    spi.has_cs |= pin == vps_wired[VPS_CS];
    if (pin == vps_wired[VPS_CS] || pin == vps_wired[VPS_DC]) {
        if (vps_wired[VPS_CLK] >= 0 && vps_wired[VPS_MOSI] >= 0 && vps_wired[VPS_DC] >= 0)
            vps_is_shifted[vps_wired[VPS_CLK]] = vps_is_shifted[vps_wired[VPS_MOSI]] = true;
        spi.bits = pin == vps_wired[spi.has_cs ? VPS_CS : VPS_DC] ? 0 : spi.bits;
    }
    if (pin == vps_wired[VPS_SDA] && level && scl && vps_wired[VPS_SCL] >= 0) {
        vps_link_refresh(); /* vpanel lets go of SDA */
        vps_is_shifted[vps_wired[VPS_SCL]] = vps_is_shifted[pin] = true;
    }
}
