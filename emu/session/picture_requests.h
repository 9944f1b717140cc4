/* Carries out the options and script lines that save the glass or compare it. */
#ifndef VP_PICTURE_REQUESTS_H
#define VP_PICTURE_REQUESTS_H

#include "bus/event.h"
#include "vpanel.h"

/* Takes the picture for --png, and compares it for --expect. */
void vp_session_take_final_picture(vp_session *session);

/* An 'expect' line of the traffic. If the session is over, the line fails as not reached. */
void vp_session_expect_line(vp_session *session, const vp_event *line);

/* A later line of a script may still name an existing file as its expected picture. So such a file
 * is replaced only by vp_session_save_screenshots, when the script has been read to its end. */
void vp_session_screenshot(vp_session *session, const char *path);
bool vp_session_save_screenshots(vp_session *session, vp_error *error);

#endif
