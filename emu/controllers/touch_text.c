#include "controllers/touch_text.h"

#include "base/memory.h"
#include "base/text.h"

#include <stdio.h>

static vp_label register_name(int reg)
{
    static const struct {
        int reg;
        const char *name;
    } names[] = {
        {VP_TOUCH_STATUS, "status"},
        {VP_TOUCH_REPORT, "report"},
        {VP_TOUCH_CLEAR_IRQ, "clear interrupt"},
        {VP_TOUCH_LOW_POWER, "low-power mode"},
        {VP_TOUCH_ENABLES, "gesture enables"},
        {0x50, "report mode"},
        {0x5F, "touch threshold"},
        {0x82, "long tap frames"},
        {0x83, "single tap frames"},
        {0x85, "frames after a report"},
        {0xAC, "low-power scan rate"},
    };
    for (size_t i = 0; i < VP_COUNT(names); i++)
        if (names[i].reg == reg)
            return vp_label_of("%s (%04X)", names[i].name, reg);
    return vp_label_of("register %04X", reg);
}

static void describe_control(const vp_touch *touch, int offset, const uint8_t *data, size_t count,
                             char *text, size_t size)
{
    if (offset == VP_LOADER_CPU && count)
        vp_append(text, size, "CPU control %02X%s", data[0],
                  data[0] == 0 && touch->cpu_control == 3 ? ": the CPU starts" : "");
    else if (offset == VP_LOADER_LENGTH && count >= 3)
        vp_append(text, size, "compute the checksum of %d bytes of %s", data[0] | data[1] << 8,
                  vp_touch_bank_name(vp_touch_bank_of_trigger(data[2])));
    else if (offset == VP_LOADER_LENGTH && !count)
        vp_append(text, size, "ask for the checksum");
    else if (offset == VP_LOADER_TRIGGER && count && !data[0])
        vp_append(text, size, "clear the checksum trigger");
    else
        vp_append(text, size, "%zu byte%s to control offset %04X", count, vp_plural(count), offset);
}

void vp_touch_describe_write(const vp_touch *touch, vp_touch_port port, const uint8_t *bytes,
                             size_t count, char *text, size_t size)
{
    snprintf(text, size, port == VP_TOUCH_MAIN ? "Touch: " : "Touch loader: ");
    if (count < 2) {
        vp_append(text, size, count ? "half an address" : "probe");
        return;
    }
    int reg = bytes[0] | bytes[1] << 8, offset = bytes[0] << 8 | bytes[1];
    if (port == VP_TOUCH_LOADER && touch->bank == VP_BANK_CONTROL)
        describe_control(touch, offset, bytes + 2, count - 2, text, size);
    else if (port == VP_TOUCH_LOADER)
        vp_append(text, size, "%zu bytes to %s at offset %d", count - 2,
                  vp_touch_bank_name(touch->bank), offset);
    else if (reg < VP_BANK_COUNT)
        vp_append(text, size, "select the %s bank", vp_touch_bank_name((vp_bank)reg));
    else if (count < 4)
        vp_append(text, size, "ask for %s", register_name(reg).text);
    else
        vp_append(text, size, "%s = %04X", register_name(reg).text, bytes[2] | bytes[3] << 8);
}

static vp_label report_label(const uint8_t *report)
{
    int action = report[1], detail = report[2], from = report[3] >> 4 & 7, to = report[3] & 7;
    if (report[0] != 0xF6)
        return vp_label_of("none");
    if (action >= 1 && action <= 3) {
        vp_label kind = vp_word_at("tap|long tap|double tap", action - 1);
        return detail ? vp_label_of("%s on %skey %d", kind.text, report[5] == 2 ? "outside " : "",
                                    detail)
                      : vp_label_of("%s on any key", kind.text);
    }
    if (action == 4 && report[5] == 1)
        return vp_label_of("slide to the %s on key %d", detail == 1 ? "right" : "left", from);
    if (action == 4)
        return vp_label_of("slide %s from key %d to key %d", detail == 1 ? "down" : "up", from, to);
    if (action == 0x40)
        return vp_label_of("palm %s", detail ? "arrives" : "leaves");
    return vp_label_of(action == 0xFF ? "error" : "unknown action");
}

static const char *status_text(const uint8_t *status)
{
    if (status[0] == 0xF0 && status[1] == 0xCA)
        return "the loader is ready";
    return status[1] & 0x10 ? "a gesture is waiting" : status[1] & 0x80 ? "booted" : "idle";
}

void vp_touch_describe_read(const vp_touch *touch, vp_touch_port port, const uint8_t *bytes,
                            size_t count, char *text, size_t size)
{
    bool checksum = touch->bank == VP_BANK_CONTROL && touch->offset == VP_LOADER_LENGTH;
    if (port == VP_TOUCH_LOADER && checksum && count >= 2)
        snprintf(text, size, "Touch loader: checksum %04X", bytes[0] | bytes[1] << 8);
    else if (port == VP_TOUCH_LOADER)
        snprintf(text, size, "Touch loader: read %s at offset %d", vp_touch_bank_name(touch->bank),
                 touch->offset);
    else if (touch->reg == VP_TOUCH_STATUS && count >= 2)
        snprintf(text, size, "Touch status: %s", status_text(bytes));
    else if (touch->reg == VP_TOUCH_REPORT && count >= VP_REPORT_SIZE)
        snprintf(text, size, "Touch report: %s", report_label(bytes).text);
    else
        snprintf(text, size, "Touch: read %s", register_name(touch->reg).text);
}
