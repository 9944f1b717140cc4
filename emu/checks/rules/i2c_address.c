/* Display traffic that goes to another address, or no display traffic at all. */
#include "checks/rule.h"

enum { DISPLAY_OFF = 0xAE, FEW_ADDRESSES = 3, ADDRESSES = 128 };

typedef struct {
    vp_location location;
    unsigned transfers, framed; /* framed: beginning with a control byte */
    bool switches_display;
} address_traffic;

typedef struct {
    address_traffic unanswered[ADDRESSES];
} state;

static bool is_near_a_display(int address)
{
    return (address | 3) == 0x3F || (address >= 0x78 && address <= 0x7F) || (address | 1) == 0x1F;
}

static void on_before(void *self, const vp_context *context)
{
    state *s = self;
    const vp_event *event = context->event;
    address_traffic *traffic = &s->unanswered[event->address & 0x7F];
    if (!vp_event_is_i2c(event) || event->continues ||
        vp_board_target(context->board, event) != VP_TO_NOBODY ||
        (vp_board_may_own(context->board, event->address) &&
         (context->board->in_reset || (event->nacked && event->count))))
        return;
    bool framed =
        event->kind == VP_EVENT_I2C_WRITE && event->count && !(event->bytes[0] & VP_CONTROL_UNUSED);
    if (!traffic->transfers++ || (framed && !traffic->framed))
        traffic->location = vp_here(context);
    traffic->framed += framed;
    for (size_t at = 1; framed && !(event->bytes[0] & VP_CONTROL_DC) && at < event->count; at++)
        traffic->switches_display |=
            (event->bytes[at] & ~1) == DISPLAY_OFF && (at == 1 || at == event->count - 1);
}

static void report_wrong_address(state *s, const vp_context *context, const vp_board *board,
                                 int address, vp_severity severity)
{
    int own = board->address ? board->address : board->addresses[0];
    vp_finding *f = vp_suspect(context, VP_WRONG_I2C_ADDRESS, address, severity,
                               s->unanswered[address].location);
    if (!f)
        return;
    f->count = s->unanswered[address].transfers;
    vp_set_message(f, "display traffic goes to address %02X, and this panel answers at %02X, so %s",
                   address, own,
                   severity == VP_ERROR ? "it never arrives and the glass shows nothing of it"
                                        : "it is taken to be for a second display");
    if (vp_board_may_own(board, (uint8_t)(address >> 1)))
        vp_set_fix(f,
                   "use %02X: %02X is the 8-bit form that modules are labelled with, and this "
                   "library shifts the address itself",
                   address >> 1, address);
    else if (vp_board_may_own(board, (uint8_t)(address << 1)))
        vp_set_fix(f, "pass %02X: this library takes the 8-bit form, the address shifted left",
                   address << 2);
    else if (address >= context->controller->first_address &&
             address <= context->controller->last_address)
        vp_set_fix(f, "use %02X, or give --address %02X if the module is strapped that way", own,
                   address);
    else
        vp_set_fix(f, "use the 7-bit address %02X", own);
}

static void check_addresses(state *s, const vp_context *context, const vp_board *board)
{
    bool nothing_arrives = !context->has_commands || !context->has_data;
    int tried = 0;
    for (int address = 0; address < ADDRESSES; address++)
        tried += s->unanswered[address].transfers > 0;
    for (int address = 0; address < ADDRESSES; address++) {
        const address_traffic *traffic = &s->unanswered[address];
        bool is_display_traffic =
            traffic->framed &&
            (is_near_a_display(address) || (nothing_arrives && traffic->switches_display &&
                                            2 * traffic->framed > traffic->transfers));
        /* A driver that context for the NACK stops before it sends a byte. */
        bool gave_up = traffic->transfers && is_near_a_display(address) && tried <= FEW_ADDRESSES &&
                       !context->has_commands;
        if (is_display_traffic || gave_up)
            report_wrong_address(s, context, board, address,
                                 nothing_arrives             ? VP_ERROR
                                 : traffic->switches_display ? VP_NOTE
                                                             : VP_WARNING);
    }
}

static void on_finish(void *self, const vp_context *context, const vp_snapshot *shown)
{
    state *s = self;
    const vp_board *board = context->board;
    check_addresses(s, context, board);
    if (!context->has_commands && !context->has_data &&
        !vp_has_error_in(context->findings, VP_GROUP_WIRES)) {
        vp_finding *f =
            vp_suspect(context, VP_NO_TRAFFIC, 0, context->after_init ? VP_NOTE : VP_WARNING,
                       (vp_location){0, {VP_AT_TIME, 0}});
        vp_set_message(f, "no command and no pixel reaches the display");
        vp_set_fix(
            f,
            "check the wiring (--map) and the address; 'vpanel decode' lists what is on the bus");
    }
}

const vp_rule vp_i2c_address_rule = {
    .size = sizeof(state), .before = on_before, .finish = on_finish};
