/* Pictures taken, and expectations judged. */
#include "base/memory.h"
#include "glass/look.h"
#include "glass/png_file.h"
#include "session/session.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* Later ones are most likely the first one's fault, and each search takes its time. */
enum { MOST_REPAIRS = 3, MOST_WRONG_ANSWERS = 10 };

vp_verdict *vp_session_new_verdict(vp_session *session, vp_origin origin, const char *format, ...)
{
    session->verdicts = vp_grow(session->verdicts, &session->verdict_capacity,
                                session->verdict_count + 1, sizeof(vp_verdict));
    vp_verdict *verdict = &session->verdicts[session->verdict_count++];
    *verdict = (vp_verdict){.origin = origin};
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(verdict->name, sizeof verdict->name, format, arguments);
    va_end(arguments);
    vp_make_printable(verdict->name);
    return verdict;
}

const char *vp_locate(const char *name, const char *script, char *path, size_t size)
{
    const char *slash = script ? strrchr(script, '/') : NULL;
    if (!slash || *name == '/' || access(name, F_OK) == 0)
        return name;
    snprintf(path, size, "%.*s/%s", (int)(slash - script), script, name);
    return path;
}

static bool write_image(vp_session *session, const char *path, vp_image image)
{
    vp_error error;
    bool written = vp_png_write(path, &image, &error);
    vp_image_free(&image);
    return written || vp_session_fail(session, &error);
}

void vp_session_screenshot(vp_session *session, const char *path)
{
    const vp_settings *settings = &session->settings;
    vp_picture picture;
    vp_error error;
    if ((session->source && vp_same_file(path, session->source)) ||
        (settings->text[VP_TEXT_SCRIPT] && vp_same_file(path, settings->text[VP_TEXT_SCRIPT]))) {
        vp_set_error(&error, "%s: the screenshot would overwrite this input; choose another name",
                     path);
        vp_session_fail(session, &error);
        return;
    }
    vp_session_picture(session, &picture);
    write_image(session, path,
                vp_draw_look(&session->panel, &session->board.chip, &picture, settings->look,
                             settings->scale));
}

static size_t count_failed(const vp_session *session, bool pictures)
{
    size_t count = 0;
    for (size_t i = 0; i < session->verdict_count; i++)
        count += !session->verdicts[i].passed && session->verdicts[i].is_picture == pictures;
    return count;
}

static void diagnose(vp_session *session, const vp_expected *expected, const vp_picture *actual,
                     vp_verdict *verdict)
{
    char *text = verdict->explanation;
    vp_explain_mismatch(expected, actual, &session->panel, &session->board.chip, text,
                        sizeof verdict->explanation);
    /* No change of a command mends bytes that arrive as the wrong kind. */
    bool is_garbled = vp_findings_get(&session->findings, VP_I2C_CONTROL_BYTE) ||
                      vp_findings_get(&session->findings, VP_UNDERSAMPLED);
    if (!session->first_board || session->watchers.scan || is_garbled ||
        count_failed(session, true) > MOST_REPAIRS)
        return;
    vp_history history = {session->first_board, &session->history, session->board.chip.now};
    vp_label other;
    vp_repair repair;
    if (vp_find_fitting_panel(&history, &session->panel, expected, &other))
        vp_append(text, sizeof verdict->explanation,
                  "; the traffic fits another panel: it gives the expected picture on --panel %s",
                  other.text);
    if (vp_find_repair(&history, &session->panel, expected, &repair)) {
        verdict->repair = vp_alloc(sizeof repair);
        *verdict->repair = repair;
    }
}

/* --update replaces a picture of any size, but no other kind of file. */
static bool may_replace(const char *path, vp_error *error)
{
    struct stat status;
    vp_image image = {0};
    bool may = stat(path, &status) != 0 || status.st_size == 0 || vp_png_read(path, &image, error);
    vp_image_free(&image);
    return may;
}

vp_verdict *vp_session_expect(vp_session *session, const char *path, vp_origin origin)
{
    const vp_settings *settings = &session->settings;
    vp_expected expected;
    vp_picture actual;
    vp_error error;
    bool readable = vp_expected_read(&expected, path, &session->panel, &settings->leeway, &error);
    if (!readable && !(settings->update && may_replace(path, &error))) {
        vp_session_fail(session, &error);
        return NULL;
    }
    vp_session_picture(session, &actual);
    vp_verdict *verdict = vp_session_new_verdict(session, origin, "expect %s", path);
    verdict->is_picture = true;
    verdict->pixels = readable ? vp_count_differences(&expected, &actual) : 0;
    verdict->passed = readable && verdict->pixels <= expected.pixels;
    if (readable && settings->text[VP_TEXT_DIFF] && !session->has_diff) {
        write_image(session, settings->text[VP_TEXT_DIFF], vp_draw_difference(&expected, &actual));
        session->has_diff = !verdict->passed;
    }
    if (!verdict->passed && settings->update) {
        verdict->passed = verdict->updated = write_image(session, path, vp_draw_levels(&actual, 1));
        verdict->pixels = 0;
    } else if (!verdict->passed) {
        diagnose(session, &expected, &actual, verdict);
    }
    return verdict;
}

void vp_session_take_picture(vp_session *session)
{
    const char *expect = session->settings.text[VP_TEXT_EXPECT];
    session->has_picture = true;
    session->pictured_chip = vp_alloc(sizeof(vp_chip));
    *session->pictured_chip = session->board.chip;
    vp_session_picture(session, &session->picture);
    if (expect)
        vp_session_expect(session, expect, (vp_origin){0});
}

void vp_session_check_answer(vp_session *session, const vp_event *read, vp_answer answer)
{
    bool is_ours =
        answer.target != VP_TO_NOBODY || !vp_event_is_i2c(read) ||
        vp_board_may_own(&session->board, read->address) ||
        (vp_panel_controller(&session->panel)->has_touch &&
         (vp_touch_port_of(read->address, false) || vp_touch_port_of(read->address, true)));
    bool agrees =
        answer.target != VP_TO_NOBODY && memcmp(read->bytes, answer.bytes, read->count) == 0;
    if (!is_ours || agrees || count_failed(session, false) >= MOST_WRONG_ANSWERS)
        return;
    vp_verdict *verdict = vp_session_new_verdict(session, read->origin, "read");
    vp_label given = answer.target == VP_TO_NOBODY ? vp_label_of("no acknowledge")
                                                   : vp_hex(answer.bytes, read->count);
    snprintf(verdict->explanation, sizeof verdict->explanation,
             "the script expects %s, and the chip gives %s", vp_hex(read->bytes, read->count).text,
             given.text);
}
