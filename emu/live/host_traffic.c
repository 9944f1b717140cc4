#include "live/host_traffic.h"

#include "session/flow.h"
#include "session/host_findings.h"

enum { BYTE_BITS = 8 };

void vp_host_traffic_start(vp_host_traffic *traffic, vp_session *session, const vp_host_pins *pins,
                           vp_host_wiring wiring)
{
    *traffic = (vp_host_traffic){session,
                                 pins,
                                 wiring,
                                 .levels = ~(vp_pin_set)0,
                                 .always_high = ~(vp_pin_set)0,
                                 .last_to_fall = VP_UNSET};
}

static const vp_map *map_of(const vp_host_traffic *traffic)
{
    return &vp_session_settings(traffic->session)->map;
}

static bool is_driven(const vp_host_traffic *traffic, vp_role role)
{
    return traffic->driven & vp_pin_bit(traffic->wiring.pin[role]);
}

static bool is_high(const vp_host_traffic *traffic, vp_role role)
{
    return traffic->levels & traffic->driven & vp_pin_bit(traffic->wiring.pin[role]);
}

vp_answer vp_host_traffic_transfer(vp_host_traffic *traffic, const vp_event *event)
{
    const vp_board *board = &vp_session_module(traffic->session)->board;
    bool is_for_display = event->count && vp_board_target(board, event) == VP_TO_DISPLAY;
    if (is_for_display && !*map_of(traffic)->name[VP_ROLE_RES].text &&
        (traffic->reset.moved || !traffic->reset.has_traffic) &&
        vp_reset_search_transfer(&traffic->reset, event, vp_wired_pins(&traffic->wiring)))
        vp_session_take(traffic->session,
                        &(vp_event){VP_EVENT_RESET, VP_UNTIMED, .origin = event->origin});
    vp_answer answer = vp_session_take(traffic->session, event);
    if (is_for_display)
        vp_absent_device_display(&traffic->absent, event->count);
    else if (vp_event_is_i2c(event) && answer.target == VP_TO_NOBODY &&
             !vp_session_is_over(traffic->session))
        vp_absent_device_i2c(&traffic->absent, event);
    traffic->bytes_without_dc += event->kind == VP_EVENT_SPI ? event->count : 0;
    return answer;
}

/* If the program never drives chip select, the SPI peripheral is assumed to drive it. */
static bool is_selected(const vp_host_traffic *traffic)
{
    return !is_driven(traffic, VP_ROLE_CS) ||
           is_high(traffic, VP_ROLE_CS) == (map_of(traffic)->spi.cs_high == 1);
}

/* An unsure chip select is given up when bytes come and no other device is selected. */
static bool selects_panel(vp_host_traffic *traffic)
{
    vp_host_wiring *wiring = &traffic->wiring;
    if (wiring->cs_is_unsure && traffic->reset.has_traffic && !is_selected(traffic) &&
        !(traffic->always_high & ~traffic->levels & ~vp_wired_pins(wiring)))
        wiring->pin[VP_ROLE_CS] = VP_UNSET;
    if (!is_selected(traffic))
        return false;
    traffic->always_high &= traffic->levels;
    return true;
}

static vp_event_kind kind_by_dc(const vp_host_traffic *traffic)
{
    if (!vp_is_wired(&traffic->wiring, VP_ROLE_DC))
        return traffic->wiring.only_commands ? VP_EVENT_COMMAND : VP_EVENT_SPI;
    return is_high(traffic, VP_ROLE_DC) ? VP_EVENT_DATA : VP_EVENT_COMMAND;
}

/* The event takes no time: the time has already passed with the pin changes. */
static void take_word(vp_host_traffic *traffic, const vp_host_step *step, vp_event_kind kind,
                      uint8_t byte, bool has_ninth_bit)
{
    vp_host_traffic_transfer(traffic, &(vp_event){kind, step->end, step->end, step->origin, &byte,
                                                  1, .continues = traffic->continues,
                                                  .ninth_bit = has_ninth_bit});
    traffic->continues = true;
}

static bool has_nine_bits(const vp_host_traffic *traffic)
{
    if (traffic->wiring.word_bits != VP_UNSET)
        return traffic->wiring.word_bits == 9;
    return !vp_is_wired(&traffic->wiring, VP_ROLE_DC) &&
           !vp_panel_controller(&vp_session_module(traffic->session)->panel)->three_wire_runs;
}

static void take_spi_bit(vp_host_traffic *traffic, const vp_host_step *step, bool bit)
{
    traffic->word = traffic->word << 1 | bit;
    if (++traffic->bits < BYTE_BITS || (traffic->bits == BYTE_BITS && has_nine_bits(traffic)))
        return;
    bool nine = traffic->bits > BYTE_BITS;
    traffic->bits = 0;
    take_word(traffic, step,
              !nine                            ? kind_by_dc(traffic)
              : traffic->word >> BYTE_BITS & 1 ? VP_EVENT_DATA
                                               : VP_EVENT_COMMAND,
              (uint8_t)traffic->word, nine);
}

static void take_parallel_byte(vp_host_traffic *traffic, const vp_host_step *step)
{
    uint8_t byte = 0;
    for (int bit = 0; bit < BYTE_BITS; bit++)
        byte |= (uint8_t)(is_high(traffic, VP_ROLE_D0 + bit) << bit);
    take_word(traffic, step, is_high(traffic, VP_ROLE_DC) ? VP_EVENT_DATA : VP_EVENT_COMMAND, byte,
              false);
}

static void set_input(vp_host_traffic *traffic, const vp_host_step *step, vp_pin pin)
{
    vp_session_take(traffic->session, &(vp_event){VP_EVENT_PIN, step->time, step->time,
                                                  step->origin, .pin = pin, .level = step->level});
}

static bool is_on_bus(const vp_host_wiring *wiring, int bus)
{
    return (bus != VP_UNSET && bus == wiring->pin[VP_ROLE_CLK]) ||
           (!wiring->ignores_spi && (wiring->bus == VP_UNSET || wiring->bus == bus));
}

static void check_early_change(const vp_host_traffic *traffic, const vp_host_step *step)
{
    bool is_dc = step->pin == traffic->wiring.pin[VP_ROLE_DC];
    if ((!is_dc && step->pin != traffic->wiring.pin[VP_ROLE_CS]) || !is_selected(traffic) ||
        !is_on_bus(&traffic->wiring, step->bus))
        return;
    char message[200] = "";
    vp_append(message, sizeof message,
              "%s while %s is still sending, so the rest of the transfer is %s",
              is_dc ? "D/C changes" : "chip select ends",
              step->bus == VP_UNSET ? "SPI" : traffic->pins->written[step->bus].text,
              is_dc ? "taken for the other kind of byte" : "lost");
    vp_make_printable(message);
    vp_session_add_finding(
        traffic->session, "bus-busy", VP_ERROR, step->time, step->origin, message,
        "change the pin when the transfer is complete, for example in its callback");
}

static void take_change(vp_host_traffic *traffic, const vp_host_step *step)
{
    const int *pins = traffic->wiring.pin;
    vp_pin_set bit = vp_pin_bit(step->pin);
    bool level = step->level, was_high = traffic->levels & bit, is_first = !(traffic->driven & bit);
    if (step->bus_is_busy && level != was_high)
        check_early_change(traffic, step);
    traffic->levels = vp_with_level(traffic->levels, step->pin, level);
    traffic->driven |= bit;
    if (step->pin == pins[VP_ROLE_MOSI])
        return;
    if (step->pin == pins[VP_ROLE_CLK]) {
        bool starts_low = is_first && *map_of(traffic)->name[VP_ROLE_CLK].text;
        if (level && (!was_high || starts_low) && selects_panel(traffic))
            take_spi_bit(traffic, step, is_high(traffic, VP_ROLE_MOSI));
        return;
    }
    vp_reset_search_change(&traffic->reset, step);
    traffic->last_to_fall = level ? traffic->last_to_fall : step->pin;
    if (level == was_high)
        return;
    if (step->pin == pins[VP_ROLE_RES])
        set_input(traffic, step, VP_PIN_RES);
    if (step->pin == pins[VP_ROLE_TRES])
        set_input(traffic, step, VP_PIN_TRES);
    /* Without CS, only a change of D/C can resynchronise the bit count. */
    if (step->pin == pins[is_driven(traffic, VP_ROLE_CS) ? VP_ROLE_CS : VP_ROLE_DC]) {
        traffic->bits = 0;
        traffic->continues = false;
    }
    bool strobes = level
                       ? step->pin == pins[VP_ROLE_WR]
                       : step->pin == pins[VP_ROLE_E] && !is_first && !is_high(traffic, VP_ROLE_RW);
    if (strobes && selects_panel(traffic))
        take_parallel_byte(traffic, step);
}

static void take_bytes(vp_host_traffic *traffic, const vp_host_step *step, const uint8_t *bytes)
{
    const vp_host_wiring *wiring = &traffic->wiring;
    vp_event event = {kind_by_dc(traffic), step->time,          step->end, step->origin, bytes,
                      step->count,         .hertz = step->hertz};
    if (!is_on_bus(wiring, step->bus) || !selects_panel(traffic)) {
        vp_pin_set low = ~traffic->levels & ~vp_wired_pins(wiring);
        traffic->reset.selects |= vp_pin_bit(traffic->last_to_fall);
        vp_absent_device_spi(&traffic->absent, &event,
                             low & vp_pin_bit(traffic->last_to_fall) ? traffic->last_to_fall
                             : is_on_bus(wiring, step->bus)          ? VP_UNSET
                                                                     : step->bus);
    } else if (map_of(traffic)->spi.word_bits != 9) {
        vp_host_traffic_transfer(traffic, &event);
    } else { /* a driver has packed 9-bit words into the bytes of an 8-bit peripheral */
        for (size_t at = 0; at < BYTE_BITS * step->count; at++)
            take_spi_bit(traffic, step, bytes[at / BYTE_BITS] << at % BYTE_BITS & 0x80);
        if (!is_driven(traffic, VP_ROLE_CS)) /* the peripheral's own chip select rises */
            traffic->bits = 0;
    }
}

void vp_host_traffic_step(vp_host_traffic *traffic, const vp_host_step *step, const uint8_t *bytes)
{
    if (step->pin != VP_UNSET)
        take_change(traffic, step);
    else
        take_bytes(traffic, step, bytes);
}
