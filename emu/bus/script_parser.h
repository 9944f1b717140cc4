/* Shared by the files that parse script lines. */
#ifndef VP_SCRIPT_PARSER_H
#define VP_SCRIPT_PARSER_H

#include "bus/event.h"

#define VP_SEPARATORS " \t,;"

typedef struct {
    char *rest;
    uint8_t *bytes; /* decoded over the start of the line, which is always longer */
    vp_event *event;
    vp_error *error;
} vp_parser;

/* script_words.c. vp_next_word returns "" at the end of the line. */
char *vp_next_word(vp_parser *p);
char *vp_rest_of_line(vp_parser *p);
bool vp_parse_byte_list(vp_parser *p);

/* script_touch.c and script_steps.c. Each parses what follows the line's first word. */
bool vp_parse_touch(vp_parser *p);
bool vp_parse_file(vp_parser *p);
bool vp_parse_wait(vp_parser *p);
bool vp_parse_gpio(vp_parser *p);
bool vp_parse_serial(vp_parser *p);

#endif
