/* What the rules share, and each family's own memory. A family is one file. */
#ifndef VP_RULES_H
#define VP_RULES_H

#include "base/memory.h"
#include "base/units.h"
#include "checks/checks.h"
#include "glass/setup.h"

enum { VP_MAX_MODELS = 16 };

/* A command as it was sent. `call.count` is 0 if there was none. */
typedef struct {
    vp_call call;
    vp_spot spot;
} vp_sent;

/* Who gave a register its value, since the last reset. */
typedef struct {
    vp_sent sent;
    int changes_under_a_picture;
} vp_setter;

/* Who last wrote a cell of RAM. */
typedef struct {
    uint16_t burst;
    uint8_t remaps; /* bit 0 columns, bit 1 nibbles */
    uint8_t blame;  /* a finding's kind plus one, or 0 */
} vp_stamp;

/* The data between two commands that move the pointer. */
typedef struct {
    uint16_t number;
    vp_spot spot;
    int column, line, mode;
    vp_rect window;
    bool by_window, by_pointer, by_page; /* the commands that came just before it */
    vp_sent positioned;                  /* the last of them */
    bool has_ink, has_ink_in_first_pass, starts_lost;
    size_t bytes, lost;
    size_t writes, write_size, in_this_write; /* over I2C; the size is 0 once they differ */
    size_t piece, last_piece, repeated_piece; /* bytes between pauses */
    bool pauses_are_long;
} vp_burst;

/* The chip while it last showed a picture, or at the end. */
typedef struct {
    vp_chip chip;
    vp_setter setters[VP_REG_OWN];
    vp_stamp stamps[VP_RAM_BYTES];
} vp_state;

/* What the commands before the first picture amount to. Each opcode counts once. */
typedef struct {
    int awaited, misfits, settings;
    bool seen[256];
} vp_parsing;

struct vp_checks {
    const vp_panel *panel;
    const vp_controller *controller;
    vp_findings *findings;
    bool after_init, cut_short;
    bool any_command, any_data, any_ink;
    vp_spot first_traffic, first_ink;
    vp_time last_traffic, last_data;
    vp_setter setters[VP_REG_OWN];
    vp_stamp stamps[VP_RAM_BYTES];
    vp_state *last_lit; /* NULL until the display is switched off on a picture */

    struct {
        vp_spot reset_fell;
        struct {
            vp_spot spot;
            unsigned transfers, framed;
            bool switches_display;
        } strangers[128];
        vp_spot full_write; /* of commands, as long as a usual I2C buffer */
        size_t full_write_size;
        bool starts_like_commands, over_i2c;
        vp_spot positioning_as_data; /* of origin 0 if there was none */
        unsigned repeats, undefined;
        uint8_t last_opcode;
    } bus;
    struct {
        vp_sent previous, split, swallowed[VP_REG_OWN];
        struct {
            vp_sent sent;
            int at;
        } lost_switches[VP_REG_OWN]; /* not yet known to matter */
        unsigned whole_count, split_count;
        vp_sent window_eater; /* a window that ends at the other window's opcode */
        vp_call eaten_window; /* that opcode, and the commands since as its arguments */
        size_t split_transfer;
        int foreign_arguments;
        bool reported_pending;
    } arguments;
    struct {
        vp_parsing as[VP_MAX_MODELS]; /* by each controller */
        bool fits_backwards;
        vp_parsing backwards; /* by this one, with the bits of each byte reversed */
        vp_sent first_foreign, window;
        bool window_is_fresh;
        unsigned pointer_parts; /* that were set since the last data */
        struct {
            vp_spot spot;
            uint8_t first, length;
        } countings[2]; /* of the even command bytes, and of the odd */
        size_t byte_count;
    } dialect;
    struct {
        bool ink_unseen, ever_lit, ink_ever_seen, glass_is_clean, on_before_set_up;
        int switch_ons;
        vp_spot unseen_ink, reset_after_on;
    } power;
    struct {
        vp_burst now;
        vp_sent bad_window[2], bad_pointer, window; /* columns, lines */
        bool pointers_need_page_mode;
        int short_lines, thin_lines;
        vp_spot first_thin_line;
    } bursts;
    struct {
        vp_time last_shift;
        bool torn;
    } motion;
    struct {
        vp_time last_write;
        bool was_running;
    } touch;
};

static inline vp_spot vp_spot_of(const vp_moment *moment)
{
    return (vp_spot){vp_event_time_of(moment->event, moment->at), moment->event->origin};
}

static inline vp_sent vp_sent_of(const vp_moment *moment, const vp_call *call)
{
    return (vp_sent){*call, {moment->board->command_time, moment->board->command_origin}};
}

/* ---- checks.c ---- */

bool vp_has_error(const vp_checks *checks, vp_finding_kind first, vp_finding_kind last);

/* "DA 12 (pins alternative)", or "the reset value DA 12 (...)" if no command set the register. */
vp_label vp_setting_label(const vp_state *state, int reg);

/* Where a register was set, or else where the traffic begins. */
vp_spot vp_setting_spot(const vp_checks *checks, const vp_state *state, int reg);

/* The traffic was stopped from outside in the middle of an update. */
bool vp_stopped_midway(const vp_checks *checks, const vp_board *board);

/* ---- The families. The hooks are called as a vp_watcher's are. ---- */

void vp_bus_before(vp_checks *checks, const vp_moment *moment);
void vp_bus_control(vp_checks *checks, const vp_moment *moment);
void vp_bus_command(vp_checks *checks, const vp_moment *moment, const vp_call *call);
void vp_bus_data(vp_checks *checks, const vp_moment *moment, const vp_span *span);
void vp_bus_after(vp_checks *checks, const vp_moment *moment, const vp_answer *answer);
void vp_bus_finish(vp_checks *checks, const vp_board *board);

void vp_capture_flaw(vp_checks *checks, const vp_event *flaw);

void vp_arguments_command(vp_checks *checks, const vp_moment *moment, const vp_call *call);
void vp_arguments_data(vp_checks *checks, const vp_moment *moment, const vp_span *span);
void vp_arguments_finish(vp_checks *checks, const vp_board *board, const vp_state *state);

/* The bits of an argument that no field uses and the datasheet does not set. */
uint8_t vp_stray_bits(const vp_chip *chip, const vp_call *call, int at);

void vp_dialect_command(vp_checks *checks, const vp_moment *moment, const vp_call *call);
void vp_dialect_data(vp_checks *checks, const vp_moment *moment, const vp_span *span);
void vp_dialect_finish(vp_checks *checks);

/* The command that another controller of the same family has under this opcode, or NULL. */
const vp_command *vp_foreign_command(const vp_checks *checks, uint8_t opcode,
                                     const vp_controller **owner);

void vp_power_before(vp_checks *checks, const vp_moment *moment);
void vp_power_command(vp_checks *checks, const vp_moment *moment, const vp_call *call);
void vp_power_after(vp_checks *checks, const vp_board *board);
void vp_power_finish(vp_checks *checks, const vp_board *board, const vp_state *state);

void vp_noise_before(vp_checks *checks, const vp_moment *moment);
void vp_noise_finish(vp_checks *checks, const vp_board *board, const vp_state *state);
void vp_tones_finish(vp_checks *checks, const vp_state *state);

void vp_rows_finish(vp_checks *checks, const vp_state *state);
void vp_columns_finish(vp_checks *checks, const vp_state *state);

void vp_bursts_start(vp_checks *checks);
void vp_bursts_command(vp_checks *checks, const vp_moment *moment, const vp_call *call);
void vp_bursts_data(vp_checks *checks, const vp_moment *moment, const vp_span *span, bool has_ink);
void vp_bursts_end(vp_checks *checks, const vp_chip *chip, bool is_cut);
void vp_judge_burst(vp_checks *checks, const vp_chip *chip, bool is_cut);

void vp_motion_command(vp_checks *checks, const vp_moment *moment, const vp_call *call);
void vp_motion_data(vp_checks *checks, const vp_moment *moment, const vp_span *span);

void vp_touch_rules_before(vp_checks *checks, const vp_moment *moment);
void vp_touch_rules_after(vp_checks *checks, const vp_moment *moment, const vp_answer *answer);

#endif
