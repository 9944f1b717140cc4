/* The default event loop. Its task calls the handlers. */
#include "esp_internal.h"

#include <esp_event.h>
#include <string.h>

typedef struct registration {
    esp_event_base_t base;
    int32_t id;
    esp_event_handler_t handler; /* NULL once it is unregistered */
    void *argument;
    struct registration *next;
} registration;

typedef struct {
    vps_timer timer;
    esp_event_base_t base;
    int32_t id;
    bool has_data;
    max_align_t data[];
} event;

static vps_timer_service loop = {"sys_evt", 20};
static registration *registrations;
static bool exists;

esp_err_t esp_event_loop_create_default(void)
{
    bool existed = exists;
    exists = true;
    return existed ? ESP_ERR_INVALID_STATE : ESP_OK;
}

esp_err_t esp_event_loop_delete_default(void)
{
    for (registration *at = registrations; at; at = at->next)
        at->handler = NULL;
    exists = false;
    return ESP_OK;
}

esp_err_t esp_event_handler_instance_register(esp_event_base_t base, int32_t id,
                                              esp_event_handler_t handler, void *argument,
                                              esp_event_handler_instance_t *instance)
{
    if (!exists)
        return ESP_ERR_INVALID_STATE;
    registration **place = &registrations;
    while (*place)
        place = &(*place)->next;
    *place = vps_allocate(sizeof **place);
    **place = (registration){base, id, handler, argument};
    if (instance)
        *instance = *place;
    return ESP_OK;
}

esp_err_t esp_event_handler_unregister(esp_event_base_t base, int32_t id,
                                       esp_event_handler_t handler)
{
    for (registration *at = registrations; at; at = at->next)
        if (at->base == base && at->id == id && at->handler == handler)
            at->handler = NULL;
    return ESP_OK;
}

esp_err_t esp_event_handler_instance_unregister(esp_event_base_t base, int32_t id,
                                                esp_event_handler_instance_t instance)
{
    if (instance)
        ((registration *)instance)->handler = NULL;
    return instance ? ESP_OK : ESP_ERR_INVALID_ARG;
}

static void dispatch(void *context)
{
    event *self = context;
    for (const registration *at = registrations; at; at = at->next)
        if (at->handler && (!at->base || at->base == self->base) &&
            (at->id == ESP_EVENT_ANY_ID || at->id == self->id))
            at->handler(at->argument, self->base, self->id, self->has_data ? self->data : NULL);
    free(self);
}

esp_err_t vps_post_event(const char *base, int32_t id, const void *data, size_t size,
                         vps_time delay)
{
    if (!exists)
        return ESP_ERR_INVALID_STATE;
    vps_kernel_enter();
    event *self = vps_allocate(sizeof *self + size);
    *self = (event){{dispatch, self}, base, id, data && size};
    if (self->has_data)
        memcpy(self->data, data, size);
    vps_timer_start(&loop, &self->timer, vps_now() + delay);
    return ESP_OK;
}

esp_err_t esp_event_post(esp_event_base_t base, int32_t id, const void *data, size_t size,
                         TickType_t ticks)
{
    return vps_post_event(base, id, data, size, 0);
}
