#include "live/host.h"

#include "base/memory.h"
#include "live/wiring_report.h"
#include "session/flow.h"

#include <string.h>

#define LONGEST_LAG (5 * VP_SECOND)
#define LONGEST_LAG_WITH_OUTPUTS (20 * VP_MS) /* for which the host may be waiting */

static const vp_board *board_of(const vp_live_host *host)
{
    return &vp_session_module(host->session)->board;
}

vp_time vp_host_now(const vp_live_host *host)
{
    return VP_MAX(host->now, board_of(host)->chip.now);
}

static bool is_due(const vp_live_host *host)
{
    return host->now >= vp_session_next_mark(host->session) ||
           host->now - board_of(host)->chip.now > host->longest_lag;
}

/* The display's address was never used, so the bus showed itself only to the search of the log. */
static void replay_i2c(vp_live_host *host)
{
    const int *pins = host->traffic.wiring.pin;
    if (pins[VP_ROLE_SCL] == VP_UNSET || (host->i2c.pins & vp_pin_bit(pins[VP_ROLE_SCL])) ||
        !vp_soft_i2c_add(&host->i2c, pins[VP_ROLE_SCL], pins[VP_ROLE_SDA]))
        return;
    vp_host_log log = host->inference.log;
    vp_pin_set levels = log.first_levels;
    host->inference.log = (vp_host_log){0};
    vp_inference_end(&host->inference);
    for (size_t i = 0; i < log.count; i++) {
        vp_pin_set before = levels;
        levels = vp_with_level(levels, log.steps[i].pin, log.steps[i].level);
        host->origin = log.steps[i].origin;
        if (levels != before)
            vp_soft_i2c_follow(&host->i2c, log.steps[i].pin, levels);
    }
    vp_host_log_clear(&log, 0, 0);
}

void vp_host_catch_up(vp_live_host *host, vp_urgency urgency)
{
    if (vp_inference_holds(&host->inference)) {
        if (host->now >= vp_session_settings(host->session)->until)
            urgency = VP_NOW_OR_NEVER;
        else if (!urgency && is_due(host))
            urgency = VP_TIME_GOES_ON;
        vp_inference_try(&host->inference, urgency);
        replay_i2c(host);
    }
    if (host->now > board_of(host)->chip.now && (urgency || !vp_inference_holds(&host->inference)))
        vp_session_wait_until(host->session, host->now);
}

void vp_host_set_time(vp_live_host *host, vp_time time)
{
    host->now = VP_MAX(host->now, time);
    if (vp_inference_holds(&host->inference) && is_due(host))
        vp_host_catch_up(host, VP_TIME_GOES_ON);
}

bool vp_host_probe(vp_live_host *host, uint8_t address, bool may_strap)
{
    vp_host_catch_up(host, VP_TIME_GOES_ON);
    return vp_device_at(&host->devices, address) ||
           vp_session_probe(host->session, address, may_strap);
}

/* The first bytes for the display show its bus. If that is I2C, all SPI bytes are for others. */
static void choose_bus(vp_live_host *host, const vp_event *event)
{
    vp_host_wiring *wiring = &host->traffic.wiring;
    if (host->inference.is_over || host->inference.found || !event->count ||
        vp_event_is_read(event) || vp_board_target(board_of(host), event) != VP_TO_DISPLAY)
        return;
    wiring->ignores_spi = vp_event_is_i2c(event) && !vp_is_wired(wiring, VP_ROLE_DC);
    vp_inference_end(&host->inference);
}

static vp_answer take_transfer(vp_live_host *host, const vp_event *event)
{
    vp_device *device =
        vp_event_is_i2c(event) ? vp_device_at(&host->devices, event->address) : NULL;
    if (!device) {
        choose_bus(host, event);
        return vp_host_traffic_transfer(&host->traffic, event);
    }
    vp_device_take_i2c(device, event, host->answer);
    host->now = event->end;
    return (vp_answer){VP_TO_DISPLAY, .bytes = host->answer};
}

static bool is_known_address(void *context, uint8_t address)
{
    vp_live_host *host = context;
    bool wants_display = !host->inference.is_over && !host->inference.found;
    return vp_device_at(&host->devices, address) ||
           (wants_display && vp_board_may_own(board_of(host), address)) ||
           vp_board_target(board_of(host), &(vp_event){VP_EVENT_I2C_WRITE, .address = address}) ==
               VP_TO_TOUCH;
}

static bool probe_for_soft_bus(void *host, uint8_t address)
{
    return vp_host_probe(host, address, true);
}

/* The event takes no time: the time has already passed with the pin changes. */
static uint8_t take_from_soft_bus(void *context, int bus, vp_event event)
{
    vp_live_host *host = context;
    int *pins = host->traffic.wiring.pin;
    event.time = event.end = vp_host_now(host);
    event.origin = host->origin;
    if (pins[VP_ROLE_SCL] == VP_UNSET && event.count &&
        vp_board_target(board_of(host), &event) != VP_TO_NOBODY) {
        pins[VP_ROLE_SCL] = host->i2c.buses[bus].scl;
        pins[VP_ROLE_SDA] = host->i2c.buses[bus].sda;
    }
    return take_transfer(host, &event).bytes[0];
}

static void add_mapped_i2c_bus(vp_live_host *host)
{
    const vp_host_wiring *wiring = &host->traffic.wiring;
    host->i2c.count = 0;
    host->i2c.pins = 0;
    if (vp_is_wired(wiring, VP_ROLE_SCL) && vp_is_wired(wiring, VP_ROLE_SDA))
        vp_soft_i2c_add(&host->i2c, wiring->pin[VP_ROLE_SCL], wiring->pin[VP_ROLE_SDA]);
}

void vp_host_start(vp_live_host *host, vp_session *session)
{
    host->session = session;
    host->longest_lag = LONGEST_LAG;
    host->levels = ~(vp_pin_set)0;
    host->bus = VP_UNSET;
    host->i2c.targets =
        (vp_i2c_targets){host, is_known_address, probe_for_soft_bus, take_from_soft_bus};
    vp_host_traffic_start(&host->traffic, session, &host->pins,
                          vp_wiring_of_map(&host->pins, &vp_session_settings(session)->map));
    vp_inference_start(&host->inference, &host->traffic);
    add_mapped_i2c_bus(host);
}

bool vp_host_alias(vp_live_host *host, const char *written, const char *meant)
{
    bool fits = vp_host_pins_alias(&host->pins, &host->traffic.wiring, written, meant);
    for (int i = 0; i < host->devices.count; i++) {
        int select = host->devices.list[i].select;
        if (select == VP_UNSET)
            continue;
        vp_pin_name name = vp_host_pin_name(&host->pins, host->pins.plain[select].text);
        if (strcmp(name.text, host->pins.plain[select].text) != 0)
            vp_devices_rewire(&host->devices, select, vp_host_pin(&host->pins, meant));
    }
    if (!host->driven)
        add_mapped_i2c_bus(host);
    return fits;
}

void vp_host_end(vp_live_host *host)
{
    vp_host_catch_up(host, VP_NOW_OR_NEVER);
    host->traffic.wiring.ignores_spi |= !host->inference.is_over && !host->inference.found;
    vp_inference_end(&host->inference);
    vp_session_settle(host->session);
    vp_report_wiring(&host->traffic, host->changes);
    vp_devices_free(&host->devices);
}

void vp_host_set_pin(vp_live_host *host, const char *name, bool level)
{
    int pin = vp_host_pin(&host->pins, name);
    vp_pin_set bit = vp_pin_bit(pin), levels = vp_with_level(host->levels, pin, level);
    bool changes = levels != host->levels;
    bool bus_is_busy = host->bus_is_busy;
    host->bus_is_busy = false;
    if (!bit || (!changes && (host->driven & bit)))
        return;
    host->levels = levels;
    host->driven |= bit;
    host->changes[pin] += changes;
    if (host->i2c.pins & bit) {
        if (changes)
            vp_soft_i2c_follow(&host->i2c, pin, levels);
        return;
    }
    vp_time now = vp_host_now(host);
    vp_devices_select(&host->devices, pin);
    vp_inference_step(
        &host->inference,
        &(vp_host_step){now, now, host->origin, pin, level, host->bus, .bus_is_busy = bus_is_busy},
        NULL);
    bool may_need_i2c = !host->inference.is_over || host->devices.count ||
                        board_of(host)->chip.controller->has_touch;
    if (changes && may_need_i2c)
        vp_soft_i2c_search(&host->i2c, pin, levels, host->pins.count);
}

void vp_host_set_bus(vp_live_host *host, const char *name)
{
    host->bus = vp_host_pin(&host->pins, name);
    vp_devices_select(&host->devices, host->bus);
}

bool vp_host_arm_interrupt(vp_live_host *host, const char *name, bool is_rising)
{
    vp_host_wiring *wiring = &host->traffic.wiring;
    vp_role role = is_rising ? VP_ROLE_FR : VP_ROLE_IRQ;
    if (!board_of(host)->chip.controller->has_touch || vp_is_wired(wiring, role) ||
        *vp_session_settings(host->session)->map.name[role].text)
        return false;
    int pin = vp_host_pin(&host->pins, name);
    if (pin == VP_UNSET || vp_wired_pins(wiring) & vp_pin_bit(pin))
        return false;
    wiring->pin[role] = pin;
    host->longest_lag = VP_MIN(host->longest_lag, LONGEST_LAG_WITH_OUTPUTS);
    return true;
}

static void take_spi(vp_live_host *host, const vp_event *event)
{
    vp_host_step step = {event->time, event->end, event->origin, VP_UNSET,
                         false,       host->bus,  event->hertz,  event->count};
    vp_pin_set selected = ~host->levels | vp_pin_bit(host->bus);
    step.bus = host->is_shifted ? host->traffic.wiring.pin[VP_ROLE_CLK] : host->bus;
    bool has_no_wiring = !host->driven && host->bus == VP_UNSET;
    if (vp_devices_take_spi(&host->devices, selected, event->bytes, event->count)) {
        host->traffic.reset.selects |= host->devices.selects;
    } else if (has_no_wiring) {
        vp_host_traffic_step(&host->traffic, &step, event->bytes);
    } else {
        vp_inference_step(&host->inference, &step, event->bytes);
    }
    vp_host_set_time(host, event->end);
}

vp_answer vp_host_take(vp_live_host *host, vp_event event)
{
    if (event.kind != VP_EVENT_SPI)
        vp_host_catch_up(host, VP_TIME_GOES_ON);
    if (!vp_event_is_transfer(&event))
        return vp_session_take(host->session, &event);
    const vp_clocks *clocks = &board_of(host)->clocks;
    event.hertz = vp_event_is_i2c(&event) ? clocks->i2c_hertz : clocks->spi_hertz;
    event.time = vp_host_now(host);
    event.end = event.time + (host->is_shifted ? 0 : vp_event_duration(&event, clocks));
    event.hertz = host->is_shifted ? 0 : event.hertz;
    if (event.kind != VP_EVENT_SPI)
        return take_transfer(host, &event);
    take_spi(host, &event);
    return (vp_answer){0};
}

int vp_host_wire(const vp_live_host *host, vp_role role)
{
    bool is_sure =
        *vp_session_settings(host->session)->map.name[role].text || role <= VP_ROLE_SDA ||
        role == VP_ROLE_FR || role == VP_ROLE_IRQ ||
        (host->inference.is_over && (role != VP_ROLE_CS || !host->traffic.wiring.cs_is_unsure));
    return is_sure ? host->traffic.wiring.pin[role] : VP_UNSET;
}
