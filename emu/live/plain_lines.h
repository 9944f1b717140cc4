/* A quick parser for the lines that make up nearly all of a program's traffic, in the one spelling
 * that vpanel's own clients use. Any other spelling is left to the script language. */
#ifndef VP_PLAIN_LINES_H
#define VP_PLAIN_LINES_H

#include "bus/event.h"

/* "WORD 123", where `word` includes the space. */
bool vp_parse_plain_number(const char *line, size_t length, const char *word, int64_t *number);

/* "gpio PB1 0" or "spi AE". The line is changed only if it is one of them. */
bool vp_parse_plain_event(char *line, size_t length, vp_event *event);

#endif
