/* Draws text on the canvas, in a system font. */
#ifndef GUI_TEXT_H
#define GUI_TEXT_H

#include "canvas.h"

typedef enum { GUI_PLAIN, GUI_BOLD, GUI_MONO, GUI_SMALL, GUI_TINY, GUI_LARGE, GUI_FONTS } gui_font;
typedef enum { GUI_LEFT, GUI_MIDDLE, GUI_RIGHT } gui_align;

enum { GUI_LINE = 19 };

typedef struct {
    gui_font font;
    gui_colour colour;
    gui_align align;
} gui_style;

/* Returns false if the system has no font. */
bool gui_fonts_open(vp_error *error);
void gui_fonts_close(void);

/* Sizes the fonts for the canvas. Call it again when the pixels per point change. */
bool gui_fonts_resize(void);

/* Draws one line, centred vertically and shortened to fit the box. Returns its width. */
float gui_text(gui_box box, gui_style style, const char *text);
float gui_text_width(gui_font font, const char *text);

/* Wraps text between words, from the top of the box. Both functions return its height. */
float gui_paragraph(gui_box box, gui_style style, const char *text);
float gui_paragraph_height(float width, gui_font font, const char *text);

/* A formatted string, returned by value. */
typedef struct {
    char text[320];
} gui_string;

gui_string gui_format(const char *format, ...) __attribute__((format(printf, 1, 2)));

#endif
