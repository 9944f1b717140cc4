#include "text.h"

#include <SDL_ttf.h>
#include <glob.h>
#include <math.h>
#include <stdio.h>

enum { CACHED = 2048, LONGEST_WORD = 200 };

typedef struct {
    char *text;
    gui_font font;
    SDL_Surface *mask; /* NULL for text without width */
} rendering;

typedef enum { SANS, SANS_BOLD, MONOSPACED, FAMILIES } family;

/* FreeType would go to the file for every letter. */
typedef struct {
    void *bytes;
    size_t size;
} font_file;

struct gui_fonts {
    gui_canvas *canvas;
    font_file files[FAMILIES];
    TTF_Font *faces[GUI_FONTS];
    rendering cache[CACHED];
};

static const char *const file_names[][4] = {
    [SANS] = {"DejaVuSans", "LiberationSans-Regular", "NotoSans-Regular", "FreeSans"},
    [SANS_BOLD] = {"DejaVuSans-Bold", "LiberationSans-Bold", "NotoSans-Bold", "FreeSansBold"},
    [MONOSPACED] = {"DejaVuSansMono", "LiberationMono-Regular", "NotoSansMono-Regular",
                    "FreeMono"}};

static const struct {
    family family;
    float size;
} fonts_wanted[GUI_FONTS] = {
    [GUI_PLAIN] = {SANS, 13}, [GUI_BOLD] = {SANS_BOLD, 13}, [GUI_MONO] = {MONOSPACED, 12},
    [GUI_SMALL] = {SANS, 11}, [GUI_TINY] = {SANS_BOLD, 9},  [GUI_LARGE] = {SANS_BOLD, 17}};

static bool read_font(font_file *file, const char *path)
{
    return (file->bytes = SDL_LoadFile(path, &file->size)) != NULL;
}

static void find_family(font_file *file, family wanted)
{
    for (size_t i = 0; !file->bytes && i < SDL_arraysize(file_names[wanted]); i++) {
        glob_t found;
        gui_line pattern =
            gui_format("{/usr/share,/usr/local/share,~/.local/share}/fonts/{*/*/,*/,}%s.ttf",
                       file_names[wanted][i]);
        if (glob(pattern.text, GLOB_BRACE | GLOB_TILDE, NULL, &found) == 0)
            read_font(file, found.gl_pathv[0]);
        globfree(&found);
    }
}

static bool open_face(gui_fonts *fonts, gui_font font)
{
    family wanted = fonts_wanted[font].family;
    const font_file *file = &fonts->files[fonts->files[wanted].bytes ? wanted : SANS];
    int pixels = (int)lroundf(fonts_wanted[font].size * fonts->canvas->unit);
    if (!file->bytes || !(fonts->faces[font] = TTF_OpenFontRW(
                              SDL_RWFromConstMem(file->bytes, (int)file->size), true, pixels)))
        return false;
    /* Placing letters between pixels spaces them better, but is too slow for the ever new numbers.
     */
    TTF_SetFontHinting(fonts->faces[font],
                       wanted == MONOSPACED ? TTF_HINTING_LIGHT : TTF_HINTING_LIGHT_SUBPIXEL);
    return true;
}

gui_fonts *gui_fonts_open(gui_canvas *canvas, vp_error *error)
{
    const char *chosen = SDL_getenv("VPANEL_FONT");
    gui_fonts *fonts = SDL_calloc(1, sizeof *fonts);
    if (!fonts)
        abort();
    fonts->canvas = canvas;
    if (chosen)
        read_font(&fonts->files[SANS], chosen);
    for (family wanted = 0; !chosen && wanted < FAMILIES; wanted++)
        find_family(&fonts->files[wanted], wanted);
    gui_font opened = 0;
    while (opened < GUI_FONTS && open_face(fonts, opened))
        opened++;
    if (opened == GUI_FONTS)
        return fonts;
    gui_fonts_close(fonts);
    if (chosen)
        snprintf(error->message, sizeof error->message,
                 "%s is no font that can be read; set VPANEL_FONT to a .ttf file, or unset it",
                 chosen);
    else
        snprintf(error->message, sizeof error->message,
                 "no font was found; install fonts-dejavu-core, or set VPANEL_FONT to a .ttf file");
    return NULL;
}

static void forget(rendering *slot)
{
    SDL_free(slot->text);
    SDL_FreeSurface(slot->mask);
}

void gui_fonts_close(gui_fonts *fonts)
{
    for (int i = 0; fonts && i < CACHED; i++)
        forget(&fonts->cache[i]);
    for (int i = 0; fonts && i < GUI_FONTS && fonts->faces[i]; i++)
        TTF_CloseFont(fonts->faces[i]);
    for (int i = 0; fonts && i < FAMILIES; i++)
        SDL_free(fonts->files[i].bytes);
    SDL_free(fonts);
}

/* Valid until the next call. In a shaded rendering, a pixel's index is its cover. */
static const SDL_Surface *mask_of(gui_fonts *fonts, gui_font font, const char *text)
{
    uint32_t hash = font;
    for (const char *at = text; *at; at++)
        hash = (hash ^ (uint8_t)*at) * 16777619;
    rendering *slot = &fonts->cache[(hash ^ hash >> 16) % CACHED];
    if (!slot->text || slot->font != font || SDL_strcmp(slot->text, text) != 0) {
        forget(slot);
        *slot = (rendering){SDL_strdup(text), font,
                            TTF_RenderUTF8_Shaded(fonts->faces[font], text,
                                                  (SDL_Color){255, 255, 255, 255},
                                                  (SDL_Color){0, 0, 0, 255})};
    }
    return slot->mask;
}

float gui_text_width(gui_fonts *fonts, gui_font font, const char *text)
{
    const SDL_Surface *mask = mask_of(fonts, font, text);
    return mask ? (float)mask->w / fonts->canvas->unit : 0;
}

/* As many whole characters as fit with an ellipsis. */
static gui_line shortened(gui_fonts *fonts, gui_font font, const char *text, float share,
                          float room)
{
    gui_line line;
    int length = (int)SDL_min((float)SDL_strlen(text) * share, sizeof line.text - sizeof "…");
    for (; length > 0; length--) {
        if ((text[length] & 0xC0) == 0x80 || text[length - 1] == ' ')
            continue;
        line = gui_format("%.*s…", length, text);
        if (gui_text_width(fonts, font, line.text) <= room)
            return line;
    }
    return (gui_line){""};
}

float gui_text(gui_fonts *fonts, gui_box box, gui_style style, const char *text)
{
    float width = gui_text_width(fonts, style.font, text), room = box.width + 0.5f;
    gui_line cut;
    if (width > room) {
        cut = shortened(fonts, style.font, text, SDL_max(box.width, 0) / SDL_max(width, 1), room);
        width = gui_text_width(fonts, style.font, text = cut.text);
    }
    const SDL_Surface *mask = mask_of(fonts, style.font, text);
    box.x += (box.width - width) * (float)style.align / 2;
    SDL_Rect at = gui_pixels_of(fonts->canvas, box);
    if (mask)
        gui_mask(fonts->canvas, at.x, at.y + (at.h - mask->h + 1) / 2, mask, style.colour);
    return width;
}

static float lay_out(gui_fonts *fonts, gui_box box, gui_style style, const char *text, bool draws)
{
    float x = 0, y = 0, space = gui_text_width(fonts, style.font, " ") + 0.5f;
    while (*text) {
        int length = (int)strcspn(text, " ");
        gui_line word = gui_format("%.*s", SDL_min(length, LONGEST_WORD), text);
        float width = gui_text_width(fonts, style.font, word.text);
        if (x > 0 && x + width > box.width) {
            x = 0;
            y += GUI_LINE;
        }
        if (draws)
            gui_text(fonts, (gui_box){box.x + x, box.y + y, box.width - x, GUI_LINE}, style,
                     word.text);
        x += width + space;
        text += length + (text[length] == ' ');
    }
    return x > 0 ? y + GUI_LINE : 0;
}

float gui_paragraph(gui_fonts *fonts, gui_box box, gui_style style, const char *text)
{
    return lay_out(fonts, box, style, text, true);
}

float gui_paragraph_height(gui_fonts *fonts, float width, gui_font font, const char *text)
{
    return lay_out(fonts, (gui_box){.width = width}, (gui_style){font}, text, false);
}

gui_line gui_format(const char *format, ...)
{
    gui_line line;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(line.text, sizeof line.text, format, arguments);
    va_end(arguments);
    return line;
}
