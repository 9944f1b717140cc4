/* Undoes what terminals, editors and forums do to pasted text. */
#ifndef VP_TIDY_H
#define VP_TIDY_H

/* Removes colour codes, and turns typeset characters and HTML entities back into ASCII. It works in
 * place, and keeps the line ends. */
void vp_tidy_characters(char *text);

/* Skips quote marks and time stamps, such as "> ", "[09:15:02]" and "10:42:07.103 -> ". */
char *vp_skip_line_prefix(char *line);

/* Blanks the line numbers, quote marks or marks of a diff that the lines of code begin with. */
void vp_tidy_margins(char *text);

#endif
