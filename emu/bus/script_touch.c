/* Parses the gestures of `touch` lines. */
#include "bus/script_parser.h"

static bool parse_key(vp_parser *p, const char *word, uint8_t *key)
{
    *key = (uint8_t)(vp_word_index(word, "1|2|3|4") + 1);
    return *key || VP_FAIL(p->error, "%s is not a key; write 1 to 4", vp_quote(word).text);
}

static bool parse_slide(vp_parser *p, vp_gesture *gesture)
{
    if (!parse_key(p, vp_next_word(p), &gesture->key))
        return false;
    const char *word = vp_next_word(p);
    int sideways = vp_word_index(word, "right|left");
    gesture->to_key = gesture->key;
    if (sideways < 0 && !parse_key(p, word, &gesture->to_key))
        return false;
    gesture->action = sideways == 1                     ? VP_SLIDE_LEFT
                      : gesture->key == gesture->to_key ? VP_SLIDE_RIGHT
                                                        : VP_SLIDE;
    return true;
}

bool vp_parse_touch(vp_parser *p)
{
    vp_gesture *gesture = &p->event->gesture;
    const char *kind = vp_next_word(p);
    if (vp_same_word(kind, "slide"))
        return parse_slide(p, gesture);
    const char *word = vp_next_word(p);
    int tap = vp_word_index(kind, VP_TAP_NAMES), palm = vp_word_index(word, "down|up|");
    if (tap >= 0) {
        gesture->action = (vp_action)tap;
        gesture->outside = vp_same_word(word, "outside");
        return parse_key(p, gesture->outside ? vp_next_word(p) : word, &gesture->key);
    }
    gesture->action = vp_same_word(kind, "error") ? VP_TOUCH_FAULT
                      : palm == 1                 ? VP_PALM_UP
                                                  : VP_PALM_DOWN;
    return (vp_same_word(kind, "palm") && palm >= 0) || (vp_same_word(kind, "error") && !*word) ||
           VP_FAIL(p->error, "not a gesture; write tap, long or double and a key, 'slide FROM TO', "
                             "'slide KEY left|right', 'palm down|up' or 'error'");
}
