#include "controllers/touch.h"

#include "base/memory.h"

#include <string.h>

enum {
    ENABLE_SLIDE = 1 << 3,
    ENABLE_ASLEEP_SHIFT = 5,
    ENABLE_OUTSIDE = 1 << 8,
    ENABLE_ALL = 0x01EF,
    CPU_HALT = 0x03
};

#define LOADER_DELAY (20 * VP_MS)
#define FIRMWARE_DELAY VP_MS /* Unverified: the vendor's driver needs less than 5 ms. */
#define IRQ_AFTER_FR (4600 * VP_US)

static const struct {
    const char *name;
    int start, size;
    uint8_t trigger;
} banks[VP_BANK_COUNT] = {{"control", 0, 0, 0},
                          {"PM", 0, 12288, 0x03},
                          {"DM", 12288, 2048, 0x05},
                          {"TM", 14336, 2048, 0x09}};

int vp_touch_bank_size(vp_bank bank)
{
    return banks[bank].size;
}

const char *vp_touch_bank_name(vp_bank bank)
{
    return banks[bank].name;
}

vp_bank vp_touch_bank_of_trigger(uint8_t trigger)
{
    vp_bank bank = VP_BANK_TM;
    while (bank != VP_BANK_CONTROL && banks[bank].trigger != trigger)
        bank--;
    return bank;
}

uint16_t vp_touch_checksum(const uint8_t *bytes, size_t count)
{
    uint16_t crc = 0;
    for (size_t i = 0; i < count; i++) {
        crc ^= (uint16_t)(bytes[i] << 8);
        for (int bit = 0; bit < 8; bit++)
            crc = (uint16_t)(crc << 1 ^ (crc & 0x8000 ? 0x8005 : 0));
    }
    return crc;
}

void vp_touch_reset(vp_touch *touch, vp_time now)
{
    bool held = touch->held;
    memset(touch, 0, sizeof *touch);
    touch->held = held;
    touch->registers[VP_TOUCH_ENABLES] = ENABLE_ALL; /* Unverified: the defaults are unknown. */
    touch->irq_time = held ? VP_NEVER : now + LOADER_DELAY;
}

void vp_touch_set_tres(vp_touch *touch, bool level, vp_time now)
{
    if (touch->held == !level)
        return;
    touch->held = !level;
    vp_touch_reset(touch, now);
}

vp_touch_port vp_touch_port_of(uint8_t address, bool alternative)
{
    int main_address = alternative ? 0x5B : 0x53;
    return address == main_address       ? VP_TOUCH_MAIN
           : address == main_address + 4 ? VP_TOUCH_LOADER
                                         : VP_TOUCH_NOBODY;
}

bool vp_touch_irq(const vp_touch *touch, vp_time now)
{
    return now < touch->irq_time;
}

static bool report_on_offer(const vp_touch *touch, vp_time now)
{
    return touch->queued && !touch->announcing_boot && now >= touch->ready_time;
}

/* Schedules the falling edge for the first report, at its place in the frame. */
static void offer_report(vp_touch *touch, const vp_touch_clock *clock)
{
    if (!touch->queued || touch->announcing_boot)
        return;
    touch->ready_time = VP_MAX(touch->ready_time, clock->now);
    touch->irq_time = touch->ready_time;
    if (clock->next_fr_rise == VP_NEVER)
        return;
    vp_time wait = (clock->next_fr_rise + IRQ_AFTER_FR - touch->ready_time) % clock->frame_period;
    touch->irq_time += wait < 0 ? wait + clock->frame_period : wait;
}

/* A driver loses an edge that comes before it has finished, so the next waits for a frame. */
static void end_exchange(vp_touch *touch, const vp_touch_clock *clock, bool drop)
{
    if (drop)
        memmove(touch->queue[0], touch->queue[1], (size_t)--touch->queued * VP_REPORT_SIZE);
    if (drop || touch->queued || touch->owes_clear)
        touch->ready_time = clock->now + clock->frame_period;
    touch->announcing_boot = false;
    touch->irq_time = VP_NEVER;
    offer_report(touch, clock);
}

static void select_register(vp_touch *touch, const vp_touch_clock *clock)
{
    if (touch->reg < VP_BANK_COUNT)
        touch->bank = (vp_bank)touch->reg;
    if (touch->reg == VP_TOUCH_STATUS && report_on_offer(touch, clock->now))
        touch->owes_clear = false;
    if (touch->reg != VP_TOUCH_REPORT || !touch->running)
        return;
    if (touch->announcing_boot)
        end_exchange(touch, clock, false);
    else if (report_on_offer(touch, clock->now))
        touch->irq_time = VP_NEVER;
}

static void write_register(vp_touch *touch, const vp_touch_clock *clock, uint16_t value)
{
    if (!touch->running)
        return;
    if (touch->reg < VP_TOUCH_REGISTERS)
        touch->registers[touch->reg] = value;
    if (touch->reg == VP_TOUCH_LOW_POWER)
        touch->low_power = value & 1;
    if (touch->reg == VP_TOUCH_CLEAR_IRQ) {
        end_exchange(touch, clock, report_on_offer(touch, clock->now) && !touch->owes_clear);
        touch->owes_clear = false;
    }
    touch->reg++;
}

static void write_control(vp_touch *touch, const vp_touch_clock *clock, uint8_t byte)
{
    if (touch->offset == VP_LOADER_CPU) {
        if (touch->cpu_control == CPU_HALT && byte == 0) {
            touch->running = touch->announcing_boot = true;
            touch->irq_time = clock->now + FIRMWARE_DELAY;
        }
        touch->cpu_control = byte;
    } else if (touch->offset == VP_LOADER_LENGTH) {
        touch->length = (touch->length & 0xFF00) | byte;
    } else if (touch->offset == VP_LOADER_LENGTH + 1) {
        touch->length = (uint16_t)((touch->length & 0xFF) | byte << 8);
    } else if (touch->offset == VP_LOADER_TRIGGER && vp_touch_bank_of_trigger(byte)) {
        vp_bank bank = vp_touch_bank_of_trigger(byte);
        touch->checksum = vp_touch_checksum(touch->memory + banks[bank].start,
                                            (size_t)VP_MIN(touch->length, banks[bank].size));
    }
}

static void write_loader(vp_touch *touch, const vp_touch_clock *clock, uint8_t byte)
{
    if (touch->bank == VP_BANK_CONTROL) {
        write_control(touch, clock, byte);
    } else if (touch->offset < banks[touch->bank].size) {
        touch->memory[banks[touch->bank].start + touch->offset] = byte;
        touch->uploaded[touch->bank]++;
    }
    touch->offset++;
}

void vp_touch_start(vp_touch *touch, vp_touch_port port)
{
    touch->port = port;
    touch->position = 0;
}

void vp_touch_write(vp_touch *touch, const vp_touch_clock *clock, uint8_t byte)
{
    uint32_t position = touch->position++;
    if (touch->port == VP_TOUCH_LOADER && position >= 2) {
        write_loader(touch, clock, byte);
    } else if (position % 2 == 0) {
        touch->low_byte = byte;
    } else if (touch->port == VP_TOUCH_LOADER) {
        touch->offset =
            (uint16_t)(touch->low_byte << 8 | byte); /* here the high byte comes first */
    } else if (position == 1) {
        touch->reg = (uint16_t)(byte << 8 | touch->low_byte);
        select_register(touch, clock);
    } else {
        write_register(touch, clock, (uint16_t)(byte << 8 | touch->low_byte));
    }
}

static uint16_t status_of(const vp_touch *touch, vp_time now)
{
    if (!touch->running)
        return 0xCAF0;
    /* Unverified: the status after boot, and when idle. */
    return touch->announcing_boot ? 0x8000 : report_on_offer(touch, now) ? 0x1006 : 0;
}

static uint8_t read_report(vp_touch *touch, const vp_touch_clock *clock, uint32_t position)
{
    /* Unverified: a report counts as read with its first byte, so a short read blocks nothing. */
    bool takes = position == 0 && report_on_offer(touch, clock->now);
    if (position == 0)
        memset(touch->outgoing, 0, VP_REPORT_SIZE);
    if (takes) {
        memcpy(touch->outgoing, touch->queue[0], VP_REPORT_SIZE);
        touch->owes_clear = true;
    }
    if (position >= VP_REPORT_SIZE || !touch->outgoing[0])
        return 0;
    end_exchange(touch, clock, takes);
    return touch->outgoing[position];
}

static uint8_t read_loader(vp_touch *touch)
{
    int offset = touch->offset++;
    if (touch->bank != VP_BANK_CONTROL)
        return offset < banks[touch->bank].size ? touch->memory[banks[touch->bank].start + offset]
                                                : 0;
    return offset == VP_LOADER_LENGTH       ? (uint8_t)touch->checksum
           : offset == VP_LOADER_LENGTH + 1 ? (uint8_t)(touch->checksum >> 8)
                                            : 0;
}

uint8_t vp_touch_read(vp_touch *touch, const vp_touch_clock *clock)
{
    uint32_t position = touch->position++, reg = touch->reg + position / 2;
    if (touch->port == VP_TOUCH_LOADER)
        return read_loader(touch);
    if (touch->reg == VP_TOUCH_REPORT)
        return read_report(touch, clock, position);
    uint16_t value = reg == VP_TOUCH_STATUS     ? status_of(touch, clock->now)
                     : reg < VP_TOUCH_REGISTERS ? touch->registers[reg]
                                                : 0;
    return (uint8_t)(value >> 8 * (position % 2));
}

static bool is_reported(const vp_touch *touch, vp_gesture gesture)
{
    int enables = touch->registers[VP_TOUCH_ENABLES];
    if (gesture.action == VP_TOUCH_FAULT)
        return true;
    if (gesture.outside && !(enables & ENABLE_OUTSIDE))
        return false;
    /* Unverified: bits 5 to 7 follow the order of bits 0 to 2. */
    if (gesture.action <= VP_DOUBLE_TAP)
        return enables >> (gesture.action + (touch->low_power ? ENABLE_ASLEEP_SHIFT : 0)) & 1;
    return !touch->low_power && (gesture.action >= VP_PALM_DOWN || enables & ENABLE_SLIDE);
}

static void encode(const vp_touch *touch, vp_gesture gesture, uint8_t *report)
{
    /* Bits 7 and 3 of a slide's keys are undocumented; these are as in the vendor's samples. */
    uint8_t action = 0x04, detail = 0, keys = 0, place = 0;
    switch (gesture.action) {
    case VP_TAP:
    case VP_LONG_TAP:
    case VP_DOUBLE_TAP:
        action = (uint8_t)(1 + gesture.action);
        detail = touch->low_power ? 0 : gesture.key;
        place = gesture.outside ? 2 : 0;
        break;
    case VP_SLIDE:
        detail = gesture.to_key > gesture.key ? 1 : 2;
        keys = (uint8_t)(0x88 | gesture.key << 4 | gesture.to_key);
        break;
    case VP_SLIDE_RIGHT:
    case VP_SLIDE_LEFT:
        detail = gesture.action == VP_SLIDE_RIGHT ? 1 : 2;
        keys = (uint8_t)((detail == 1 ? 0x80 : 0x88) | gesture.key << 4 | gesture.key);
        place = 1;
        break;
    case VP_PALM_DOWN:
    case VP_PALM_UP:
        action = 0x40;
        detail = gesture.action == VP_PALM_DOWN;
        break;
    case VP_TOUCH_FAULT: action = 0xFF; break;
    }
    memcpy(report, (uint8_t[]){0xF6, action, detail, keys, 0, place}, VP_REPORT_SIZE);
}

vp_touch_fate vp_touch_sense(vp_touch *touch, const vp_touch_clock *clock, vp_gesture gesture)
{
    if (!touch->running)
        return VP_TOUCH_NOT_RUNNING;
    if (!is_reported(touch, gesture))
        return VP_TOUCH_FILTERED;
    if (touch->queued == VP_TOUCH_QUEUE)
        return VP_TOUCH_FULL;
    encode(touch, gesture, touch->queue[touch->queued++]);
    if (touch->queued == 1)
        offer_report(touch, clock);
    return VP_TOUCH_QUEUED;
}
