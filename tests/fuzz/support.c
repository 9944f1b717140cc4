#include "support.h"

#include "base/memory.h"

#include <sanitizer/asan_interface.h>
#include <string.h>

void fuzz_broken(const char *promise, const char *file, int line)
{
    fprintf(stderr, "%s:%d: broken promise: %s\n", file, line, promise);
    abort();
}

char *fuzz_text(const uint8_t *data, size_t size)
{
    return memcpy(vp_alloc(size + 1), data, size);
}

static bool check_event(void *context, const vp_event *event, vp_error *error)
{
    vp_time *latest = context;
    if (event->time != VP_UNTIMED) {
        PROMISE(*latest <= event->time && event->time <= event->end);
        PROMISE(event->end <= VP_TIME_LIMIT);
        *latest = event->end;
    }
    PROMISE(event->address < 0x80 && event->hertz >= 0);
    if (vp_event_is_transfer(event) && event->bytes)
        PROMISE(!__asan_region_is_poisoned((void *)event->bytes, event->count));
    return true;
}

void fuzz_read(const char *path, const uint8_t *data, size_t size)
{
    /* The input's size picks the options. */
    static const char *const maps[] = {NULL, NULL, "scl=0,sda=1", "clk=0,mosi=1,cs=none"};
    vp_error error = {""};
    vp_map map;
    vp_input input;
    PROMISE(vp_map_parse(&map, maps[size % VP_COUNT(maps)], NULL, &error));
    vp_input_open_memory(&input, "input", data, size);
    vp_reading reading = {.input = &input,
                          .map = &map,
                          .sample_rate = size % 5 ? 0 : 1e6,
                          .sink = {&(vp_time){0}, check_event},
                          .error = &error,
                          .takes_bare_spi = size % 3};
    if (!(path ? vp_read_path(path, &reading) : vp_read_capture(&reading)))
        PROMISE(vp_starts_with(error.message, path ? path : "input: "));
    vp_input_close(&input);
}

bool fuzz_next_member(const uint8_t **data, const uint8_t *end, fuzz_member *member)
{
    size_t mark = strlen(MEMBER_MARK);
    const uint8_t *name = memmem(*data, (size_t)(end - *data), MEMBER_MARK, mark);
    const uint8_t *line_end = name ? memchr(name + mark, '\n', (size_t)(end - name) - mark) : NULL;
    if (!line_end)
        return false;
    member->name = (vp_label){""};
    memcpy(member->name.text, name + mark,
           VP_MIN((size_t)(line_end - name) - mark, sizeof member->name.text - 1));
    member->bytes = line_end + 1;
    const uint8_t *next = memmem(member->bytes, (size_t)(end - member->bytes), MEMBER_MARK, mark);
    *data = next ? next : end;
    member->size = (size_t)(*data - member->bytes);
    return true;
}

vp_session *fuzz_session(uint8_t choice)
{
    static vp_panel_info panels[64];
    static int count;
    static FILE *nowhere;
    if (!nowhere) {
        nowhere = fopen("/dev/null", "w");
        while (count < (int)VP_COUNT(panels) && vp_built_in_panel(count, &panels[count]))
            count++;
    }
    vp_error error;
    vp_session *session = vp_new();
    vp_set_streams(session, nowhere, nowhere);
    if (choice % (count + 1) < count)
        PROMISE(vp_set(session, "panel", panels[choice % (count + 1)].name, &error));
    PROMISE(vp_start(session, &error));
    return session;
}

void fuzz_finish(vp_session *session)
{
    vp_error error;
    vp_finish(session, &error);
    PROMISE(vp_level_at(session, 0, 0) >= 0);
    vp_close(session);
}
