/* Tells vpanel which calls in the program lie behind its traffic, so that a finding can name the
 * user's line (docs/socket.md). The chain comes from the frame pointers. */
#include "core_internal.h"

#include <link.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

enum { DEEPEST = 24, SITE_BITS = 15, MOST_SITES = 1 << (SITE_BITS - 1), FRAME_SLACK = 128 };

typedef struct frame {
    const struct frame *caller;
    uintptr_t return_address;
} frame;

extern const uint8_t __executable_start[], __etext[];
extern void *__libc_stack_end;
void __asan_init(void) VPS_WEAK;

static char program[4096];
static uintptr_t load_bias;

static int take_load_bias(struct dl_phdr_info *file, size_t size, void *context)
{
    load_bias = file->dlpi_addr;
    return 1; /* the program comes first */
}

/* NULL at the end of the chain. Code without frame pointers leaves any value in their register. */
static inline const frame *caller_of(const frame *at, const void *top)
{
    const frame *caller = at->caller;
    bool plausible =
        caller > at && (const void *)caller < top && (uintptr_t)caller % sizeof(void *) == 0;
    return plausible ? caller : NULL;
}

static void define_site(unsigned id, const frame *at, const void *top)
{
    if (!*program && readlink("/proc/self/exe", program, sizeof program - 1) > 0)
        dl_iterate_phdr(take_load_bias, NULL);
    bool is_sendable = *program && !strpbrk(program, "\t\r\n");
    vps_begin_line("site");
    vps_put_number(id);
    for (int depth = 0; at && depth < DEEPEST; depth++, at = caller_of(at, top)) {
        char address[24];
        if (at->return_address < (uintptr_t)__executable_start ||
            at->return_address > (uintptr_t)__etext)
            continue;
        snprintf(address, sizeof address, "+0x%zx", (size_t)(at->return_address - 1 - load_bias));
        vps_put("\t");
        vps_put(is_sendable ? program : "program");
        vps_put(address);
    }
}

/* The PC's frames are larger than the board's, so only one that is too large by itself counts. */
static void check_stack(const frame *at, const void *top)
{
    size_t room = at ? vps_running.stack_size : 0;
    for (const frame *caller; room && !__asan_init && (caller = caller_of(at, top)); at = caller) {
        size_t size = (size_t)((const char *)caller - (const char *)at);
        if (size > room + FRAME_SLACK)
            vps_finding(VPS_MISUSE, "give the task a larger stack, or make the buffer static",
                        "a function has about %zu bytes of local variables, which overflows its "
                        "task's stack of %zu bytes on the board",
                        size, room);
    }
}

__attribute__((no_sanitize("address"))) unsigned vps_call_site(void)
{
    static struct {
        uint64_t hash;
        unsigned id;
    } known[1 << SITE_BITS];
    static unsigned count;
    const void *top = vps_running.stack_top ? vps_running.stack_top : __libc_stack_end;
    const frame *first = __builtin_frame_address(0), *at = first;
    uint64_t hash = 0;
    for (int depth = 0; at && depth < DEEPEST; depth++, at = caller_of(at, top))
        hash = (hash << 7 | hash >> 57) + at->return_address;
    size_t slot = hash * 0x9E3779B97F4A7C15 >> (64 - SITE_BITS);
    while (known[slot].id && known[slot].hash != hash)
        slot = (slot + 1) % VPS_COUNT(known);
    if (!known[slot].id && count < MOST_SITES) {
        known[slot].hash = hash;
        known[slot].id = ++count;
        define_site(count, first, top);
        vps_send_from(count);
        check_stack(first, top);
    }
    return known[slot].id;
}

void vps_send_from(unsigned site)
{
    static unsigned last;
    if (site == last)
        return;
    last = site;
    vps_begin_line("from");
    vps_put_number(site);
}

/* Text from the program, such as a task's name, must not end the line or the message. */
static void put_text(const char *text)
{
    for (; *text; text++)
        vps_put((unsigned char)*text < ' ' || *text == '|' ? "?" : (char[]){*text, '\0'});
}

void vps_finding_at(unsigned site, const char *id, const char *fix, const char *message)
{
    vps_send_from(site);
    vps_begin_line("finding ");
    vps_put(id);
    vps_put(" ");
    put_text(message);
    vps_put(" | ");
    put_text(fix);
}

void vps_finding(const char *id, const char *fix, const char *format, ...)
{
    static char message[900];
    if (!vps_is_first_use(format))
        return;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    vps_finding_at(vps_call_site(), id, fix, message);
}
