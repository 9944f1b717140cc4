/* I2C writes that are cut off at the size of a buffer. */
#include "checks/rule.h"

enum { USUAL_BUFFER = 32 };

typedef struct {
    int short_lines;
    vp_location short_starts[VP_MAX_COMS];
    bool has_full_write;
    vp_location full_write; /* of commands, as long as the usual buffer */
} state;

static bool is_a_buffer_size(size_t size)
{
    return size >= 32 && size <= 1024 && !(size & (size - 1));
}

static bool line_end_is_unwritten(const vp_burst_case *t)
{
    int last = t->glass.x + (int)t->line_bytes - 1;
    return last < t->chip->columns &&
           !t->chip->ram.written[vp_ram_cell(t->chip, last, t->burst->line)];
}

static bool on_burst(void *self, const vp_burst_case *t)
{
    state *s = self;
    const vp_burst *burst = t->burst;
    size_t sent = burst->write_size + 1;
    /* Some buffers hold the address too, and some count in a byte. */
    bool at_a_limit = is_a_buffer_size(sent) || is_a_buffer_size(sent + 1);
    /* SMBus takes 32 bytes behind the control byte; that is also a usual size for a tile. */
    bool one_a_line = burst->write_size == 32 && burst->writes == (size_t)t->glass.height &&
                      t->size == t->glass_bytes;
    bool falls_short;
    if (burst->mode == VP_PAGE_MODE || burst->by_page) {
        bool suspect = is_a_buffer_size(sent) ||
                       ((at_a_limit || burst->write_size == 32) && line_end_is_unwritten(t));
        bool short_line = suspect && burst->writes == 1 && burst->bytes < t->line_bytes &&
                          burst->column == t->glass.x;
        s->short_starts[s->short_lines % t->glass.height] = burst->location;
        s->short_lines = short_line ? s->short_lines + 1 : 0;
        falls_short = s->short_lines >= t->glass.height;
    } else {
        falls_short =
            (at_a_limit || one_a_line) && burst->bytes % t->size &&
            (burst->writes > 1 || t->size >= t->glass_bytes || burst->window.height == 1) &&
            !burst->by_pointer;
    }
    if (!falls_short || t->is_cut)
        return false;
    bool by_lines = burst->by_page || burst->mode == VP_PAGE_MODE;
    size_t meant = by_lines ? t->line_bytes : (burst->bytes / t->size + 1) * t->size;
    vp_finding *f = vp_suspect_burst(t, VP_I2C_WRITE_TRUNCATED, 0, burst->location);
    vp_set_message(
        f,
        "every write stops at %zu bytes with its control byte, the size of an I2C buffer, and "
        "only %zu of %zu bytes arrive: the rest of each write is dropped, so the picture is "
        "scrambled and ends early",
        sent, burst->bytes, meant);
    vp_set_fix(
        f, "split the data into writes of at most %zu bytes, each behind its own control byte 40",
        burst->write_size);
    /* The lost bytes are unknown, so the replay fills their place. */
    for (size_t write = 1; write <= burst->writes; write++)
        vp_propose(t->context,
                   (vp_edit){VP_EDIT_PIXELS, burst->location, write * burst->write_size,
                             .added = (meant - burst->bytes) * write / burst->writes -
                                      (meant - burst->bytes) * (write - 1) / burst->writes});
    for (int line = 0; by_lines && line < t->glass.height; line++)
        vp_propose(t->context, (vp_edit){VP_EDIT_PIXELS, s->short_starts[line], burst->bytes,
                                         .added = meant - burst->bytes});
    return true;
}

static void on_after(void *self, const vp_context *context, const vp_answer *answer)
{
    state *s = self;
    const vp_event *event = context->event;
    if (answer->target == VP_TO_DISPLAY && event->kind == VP_EVENT_I2C_WRITE &&
        event->count == USUAL_BUFFER && event->bytes[0] == 0 && !context->has_lit_pixels) {
        s->full_write = vp_location_at(context, 0);
        s->has_full_write = true;
    }
}

static void on_finish(void *self, const vp_context *context, const vp_shown_state *shown)
{
    state *s = self;
    if (!s->has_full_write ||
        (shown->setters[VP_REG_ON].sent.location.position >= s->full_write.position &&
         shown->chip.reg[VP_REG_ON]))
        return;
    vp_finding *f = vp_hunch(context, VP_I2C_WRITE_TRUNCATED, 1, s->full_write);
    vp_set_message(f,
                   "this write of commands is exactly %d bytes long, the size of the usual I2C "
                   "buffer, and settings are missing after it",
                   USUAL_BUFFER);
    vp_set_fix(f, "split the init into several writes, each with its own control byte");
}

const vp_rule vp_i2c_buffer_rule = {
    .size = sizeof(state), .burst = on_burst, .after = on_after, .finish = on_finish};
