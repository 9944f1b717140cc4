/* Words on the canvas, in a font of the system's. */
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

typedef struct gui_fonts gui_fonts;

/* They are made for one density. NULL, with the reason, if the system has no font. */
gui_fonts *gui_fonts_open(gui_canvas *canvas, vp_error *error);
void gui_fonts_close(gui_fonts *fonts);

/* One line in the middle of the box's height, cut short to its width. Returns the width taken. */
float gui_text(gui_fonts *fonts, gui_box box, gui_style style, const char *text);
float gui_text_width(gui_fonts *fonts, gui_font font, const char *text);

/* Lines from the top of the box, broken between words. Both return the height taken. */
float gui_paragraph(gui_fonts *fonts, gui_box box, gui_style style, const char *text);
float gui_paragraph_height(gui_fonts *fonts, float width, gui_font font, const char *text);

/* A formatted line that can be used within one call. */
typedef struct {
    char text[320];
} gui_line;

gui_line gui_format(const char *format, ...) __attribute__((format(printf, 1, 2)));

#endif
