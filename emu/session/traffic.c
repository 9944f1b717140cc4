/* The public functions that send traffic. */
#include "base/memory.h"
#include "bus/script.h"
#include "session/flow.h"
#include "session/session.h"
#include "session/state.h"

#include <stdlib.h>
#include <string.h>

/* A program that calls in is a live source: it needs its answers at once. */
static vp_answer send(vp_session *session, vp_event event)
{
    vp_error error;
    if (!vp_start(session, &error))
        vp_session_fail(session, &error);
    event.time = VP_UNTIMED;
    event.origin = (vp_origin){VP_AT_TRANSFER, (int64_t)++session->transfers};
    if (!session->run.is_live && session->held.count)
        vp_session_settle(session);
    session->run.is_live = true;
    return vp_session_take(session, &event);
}

bool vp_send(vp_session *session, const char *line, vp_error *error)
{
    vp_event event;
    char *copy = vp_copy_text(line);
    bool parsed = vp_start(session, error) && vp_script_parse(copy, &event, error);
    if (parsed)
        send(session, event);
    free(copy);
    if (!parsed || !vp_session_has_failed(session))
        return parsed;
    *error = session->run.failure;
    return false;
}

void vp_write_commands(vp_session *session, const uint8_t *bytes, size_t count)
{
    send(session, (vp_event){VP_EVENT_COMMAND, .bytes = bytes, .count = count});
}

void vp_write_data(vp_session *session, const uint8_t *bytes, size_t count)
{
    send(session, (vp_event){VP_EVENT_DATA, .bytes = bytes, .count = count});
}

bool vp_i2c_write(vp_session *session, uint8_t address, const uint8_t *bytes, size_t count)
{
    return send(session,
                (vp_event){VP_EVENT_I2C_WRITE, .address = address, .bytes = bytes, .count = count})
               .target != VP_TO_NOBODY;
}

bool vp_i2c_read(vp_session *session, uint8_t address, uint8_t *bytes, size_t count)
{
    if (count > VP_READ_LIMIT ||
        send(session, (vp_event){VP_EVENT_I2C_READ, .address = address, .count = count}).target ==
            VP_TO_NOBODY)
        return false;
    if (count)
        memcpy(bytes, session->answer, count);
    return true;
}

void vp_set_pin(vp_session *session, vp_pin pin, bool level)
{
    send(session, (vp_event){VP_EVENT_PIN, .pin = pin, .level = level});
}

bool vp_get_pin(const vp_session *session, vp_pin pin)
{
    return vp_board_pin(&session->module.board, pin);
}

void vp_make_gesture(vp_session *session, vp_gesture gesture)
{
    send(session, (vp_event){VP_EVENT_TOUCH, .gesture = gesture});
}

void vp_wait(vp_session *session, vp_time duration)
{
    send(session,
         (vp_event){VP_EVENT_WAIT, .duration = VP_MAX(0, VP_MIN(duration, VP_TIME_LIMIT))});
}

vp_time vp_now(const vp_session *session)
{
    return vp_module_now(&session->module);
}
