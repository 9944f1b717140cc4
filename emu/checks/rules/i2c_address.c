/* Display traffic that goes to another address, or no display traffic at all. Other devices on the
 * bus, a second display among them, are none of vpanel's business. */
#include "checks/rule.h"

enum { DISPLAY_OFF = 0xAE, FEW_ADDRESSES = 3, ADDRESSES = 128, LONG_WRITE = 16 };
enum { STROBE_BIT = 0x04, MANY_STROBES = 8 };

typedef struct {
    vp_location location;
    unsigned transfers, writes; /* writes: with at least one byte */
    unsigned framed;            /* writes that have a control byte and something after it */
    unsigned bytes, strobes;
    uint8_t last_byte;
    bool switches_display, has_pixels, is_read;
} address_traffic;

typedef struct {
    address_traffic at[ADDRESSES];
} state;

/* The usual addresses of displays, also shifted left or right by mistake. */
static bool is_near_a_display(int address)
{
    return (address | 3) == 0x3F || address >= 0x78 || (address | 1) == 0x1F;
}

static void on_before(void *self, const vp_context *context)
{
    const vp_event *event = context->event;
    const vp_board *board = context->board;
    if (!vp_event_is_i2c(event) || event->continues)
        return;
    address_traffic *traffic = &((state *)self)->at[event->address % ADDRESSES];
    size_t count = event->kind == VP_EVENT_I2C_WRITE ? event->count : 0;
    for (size_t at = 0; at < count && !context->has_shown_pixels && traffic->bytes < UINT8_MAX;
         at++, traffic->bytes++) {
        traffic->strobes += (event->bytes[at] ^ traffic->last_byte) == STROBE_BIT;
        traffic->last_byte = event->bytes[at];
    }
    if (vp_board_target(board, event) != VP_TO_NOBODY ||
        (vp_board_may_own(board, event->address) &&
         (board->in_reset || (event->nacked && event->count))))
        return;
    bool framed = count > 1 && !(event->bytes[0] & VP_CONTROL_UNUSED);
    if (!traffic->transfers++ || (framed && !traffic->framed))
        traffic->location = vp_here(context);
    traffic->writes += count > 0;
    traffic->framed += framed;
    traffic->is_read |= event->kind == VP_EVENT_I2C_READ && event->count > 1;
    traffic->has_pixels |= framed && event->bytes[0] == VP_CONTROL_DC && count > LONG_WRITE;
    traffic->switches_display |=
        framed && !(event->bytes[0] & VP_CONTROL_DC) &&
        ((event->bytes[1] & ~1) == DISPLAY_OFF || (event->bytes[count - 1] & ~1) == DISPLAY_OFF);
}

static void report_address(const vp_context *context, int address, const address_traffic *traffic,
                           vp_severity severity)
{
    const vp_board *board = context->board;
    int own = board->address ? board->address : board->addresses[0];
    vp_finding *f = vp_suspect(context, VP_WRONG_I2C_ADDRESS, address, severity, traffic->location);
    if (!f)
        return;
    f->count = traffic->transfers;
    if (!own) {
        vp_set_message(f,
                       "display traffic goes to I2C address %02X, and this panel has no I2C, so it "
                       "never arrives",
                       address);
        vp_set_fix(f, "use SPI, or name the right --panel");
        return;
    }
    vp_set_message(f,
                   "display traffic goes to address %02X, and this panel answers at %02X, so it "
                   "never arrives and the glass shows nothing of it",
                   address, own);
    vp_propose(context, (vp_edit){VP_EDIT_ADDRESS, traffic->location,
                                  .bytes = {(uint8_t)address, (uint8_t)own}});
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

static bool is_display_traffic(const vp_context *context, int address,
                               const address_traffic *traffic, int tried)
{
    bool is_near = is_near_a_display(address) && !traffic->is_read;
    /* Pixels that come without an init of their own are not for a second display. */
    if (context->has_commands)
        return is_near && traffic->has_pixels && !traffic->switches_display;
    if (2 * traffic->framed > traffic->writes &&
        (traffic->switches_display || (is_near && traffic->has_pixels)))
        return true;
    /* A driver that checks for the NACK stops after its first transfer. */
    return is_near && traffic->transfers && traffic->framed == traffic->writes &&
           tried <= FEW_ADDRESSES;
}

static void on_finish(void *self, const vp_context *context, const vp_shown_state *shown)
{
    const address_traffic *all = ((state *)self)->at;
    bool is_explained = context->has_commands || context->has_data || context->board->in_reset;
    int tried = 0;
    for (int address = 0; address < ADDRESSES; address++)
        tried += all[address].transfers > 0;
    for (int address = 0; address < ADDRESSES; address++) {
        const address_traffic *traffic = &all[address];
        bool is_only_display = traffic->transfers ? !context->has_commands && !context->has_data
                                                  : !context->has_shown_pixels;
        if (is_display_traffic(context, address, traffic, tried)) {
            report_address(context, address, traffic,
                           context->has_commands && context->has_data ? VP_WARNING : VP_ERROR);
            is_explained = true;
        } else if (is_only_display && traffic->strobes >= MANY_STROBES &&
                   4 * traffic->strobes >= traffic->bytes) {
            vp_finding *f =
                vp_suspect(context, VP_UNKNOWN_CONTROLLER, 0, VP_WARNING,
                           traffic->transfers ? traffic->location : context->first_traffic);
            vp_set_message(f,
                           "the traffic to address %02X looks like a character LCD behind a port "
                           "expander, which vpanel does not model",
                           address);
            vp_set_fix(f, "nothing in the driver; 'vpanel panels' lists what is modelled");
        }
    }
    if (is_explained)
        return;
    vp_finding *f =
        vp_suspect(context, VP_NO_TRAFFIC, 0, context->after_init ? VP_NOTE : VP_WARNING,
                   (vp_location){0, {VP_AT_TIME, 0}});
    vp_set_message(f, "no command and no pixel reaches the display");
    vp_set_fix(
        f, "check the wiring (--map) and the address; 'vpanel decode' lists what is on the bus");
}

const vp_rule vp_i2c_address_rule = {
    .size = sizeof(state), .before = on_before, .finish = on_finish};
