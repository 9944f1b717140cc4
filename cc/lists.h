/* Strings and lists of strings. They all stay allocated until cc_free_all. */
#ifndef CC_LISTS_H
#define CC_LISTS_H

#include "base/text.h"

typedef struct {
    char **items; /* ends with NULL, unless the list is empty */
    size_t count, capacity;
} cc_list;

void *cc_keep(void *block); /* takes a block from malloc, and returns it */
void cc_free_all(void);

char *cc_text(const char *format, ...) VP_PRINTF(1);
void cc_add(cc_list *list, const char *word);
void cc_add_all(cc_list *list, const cc_list *more);
void cc_add_words(cc_list *list, const char *text);
cc_list cc_split(const char *text, const char *separators); /* without empty parts */
bool cc_has(const cc_list *list, const char *word);
void cc_add_new(cc_list *list, const char *word);
bool cc_matches(const cc_list *patterns, const char *name);
bool cc_is_like(const char *name, const char *patterns); /* patterns are separated by spaces */
char *cc_join(const cc_list *list, const char *separator);

/* Splits at white space outside quotes, and removes quotes and backslashes, as a shell does. */
cc_list cc_shell_words(const char *text);

/* A list may hold pairs of a key and a value. The last pair with the key counts; NULL if none. */
void cc_set(cc_list *pairs, const char *key, const char *value);
const char *cc_get(const cc_list *pairs, const char *key);

bool cc_is_word_letter(char letter);
const char *cc_find_word(const char *text, const char *word); /* not as part of a longer one */

#endif
