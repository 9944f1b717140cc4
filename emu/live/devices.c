#include "live/devices.h"

#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

static vp_device *find(vp_devices *devices, int select, uint8_t address)
{
    for (vp_device *device = devices->list; device < devices->list + devices->count; device++)
        if (device->select == select && device->address == address)
            return device;
    return NULL;
}

bool vp_devices_add(vp_devices *devices, const vp_event *line, int select)
{
    vp_device *device = find(devices, select, line->address);
    if (!device && devices->count == VP_DEVICE_LIMIT)
        return false;
    if (!device)
        *(device = &devices->list[devices->count++]) = (vp_device){select, line->address};
    devices->selects |= vp_pin_bit(select);

    vp_canned added = {.request_count = line->request_count,
                       .count = line->count - line->request_count};
    added.answer =
        memcpy(vp_alloc(added.count + 1), line->bytes + added.request_count, added.count);
    memcpy(added.request, line->bytes, added.request_count);
    size_t kept = 0;
    for (size_t i = 0; i < device->count; i++) {
        vp_canned *old = &device->canned[i];
        if (old->request_count == added.request_count &&
            memcmp(old->request, added.request, added.request_count) == 0)
            free(old->answer);
        else
            device->canned[kept++] = *old;
    }
    device->canned = vp_grow(device->canned, &device->capacity, kept + 1, sizeof added);
    device->canned[kept] = added;
    device->count = kept + 1;
    return true;
}

void vp_devices_rewire(vp_devices *devices, int select, int new_select)
{
    vp_device *device = find(devices, select, 0);
    if (!device || new_select == VP_UNSET)
        return;
    device->select = new_select;
    devices->selects = (devices->selects & ~vp_pin_bit(select)) | vp_pin_bit(new_select);
}

void vp_devices_free(vp_devices *devices)
{
    for (vp_device *device = devices->list; device < devices->list + devices->count; device++) {
        for (size_t i = 0; i < device->count; i++)
            free(device->canned[i].answer);
        free(device->canned);
    }
}

/* The longest request that fits gives the answer, and then the latest line. The last byte of a
 * request counts up through its answer, as a register's number does. */
static uint8_t answer_byte(const vp_device *device, size_t position, bool counts_request)
{
    const vp_canned *best = NULL;
    size_t best_at = 0, best_rank = 0;
    for (size_t i = 0; i < device->count; i++) {
        const vp_canned *canned = &device->canned[i];
        size_t length = canned->request_count;
        if (length > device->written ||
            (length && memcmp(canned->request, device->request, length - 1) != 0))
            continue;
        int skipped = length ? device->request[length - 1] - canned->request[length - 1] : 0;
        size_t at = position - (counts_request ? length : 0) + (size_t)skipped;
        size_t rank = 2 * length + !skipped;
        if (at < canned->count && rank >= best_rank) {
            best = canned;
            best_at = at;
            best_rank = rank;
        }
    }
    return best ? best->answer[best_at] : 0;
}

static void take_byte(vp_device *device, uint8_t byte)
{
    if (device->written < VP_REQUEST_LIMIT)
        device->request[device->written] = byte;
    device->written++;
}

vp_device *vp_device_at(vp_devices *devices, uint8_t address)
{
    return find(devices, VP_UNSET, address);
}

void vp_device_take_i2c(vp_device *device, const vp_event *event, uint8_t *answer)
{
    bool is_read = vp_event_is_read(event);
    if (!event->continues) {
        device->read = 0;
        device->written = is_read || !event->count ? device->written : 0;
    }
    for (size_t i = 0; i < event->count; i++) {
        if (is_read)
            answer[i] = answer_byte(device, device->read++, false);
        else
            take_byte(device, event->bytes[i]);
    }
}

void vp_devices_select(vp_devices *devices, int select)
{
    vp_device *device = devices->selects & vp_pin_bit(select) ? find(devices, select, 0) : NULL;
    if (device)
        device->written = 0;
}

bool vp_devices_take_spi(vp_devices *devices, vp_pin_set selected, const uint8_t *bytes,
                         size_t count)
{
    selected &= devices->selects;
    vp_device *device = selected ? find(devices, __builtin_ctzll(selected), 0) : NULL;
    for (size_t i = 0; i < count && devices->selects; i++) {
        devices->miso[devices->miso_count++ % VP_MISO_KEPT] =
            device ? answer_byte(device, device->written, true) : 0;
        if (device)
            take_byte(device, bytes[i]);
    }
    return device;
}

void vp_devices_miso(const vp_devices *devices, uint8_t *bytes, size_t count)
{
    for (size_t i = 0; i < count; i++)
        bytes[i] = devices->miso[(devices->miso_count - count + i) % VP_MISO_KEPT];
}
