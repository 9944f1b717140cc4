#include "text.h"

#include "desktop.h"

#include <SDL_ttf.h>
#include <limits.h>
#include <math.h>
#include <stdio.h>

enum { CACHED = 2048, LONGEST_WORD = 200 };

typedef struct {
    char *text;
    gui_font font;
    SDL_Surface *mask; /* NULL for text without width */
} rendering;

typedef enum { SANS, SANS_BOLD, MONOSPACED, FAMILIES } family;

/* Fonts are kept in memory, because FreeType would read the file for every letter. */
typedef struct {
    void *bytes;
    size_t size;
} font_file;

static font_file files[FAMILIES];
static TTF_Font *faces[GUI_FONTS];
static rendering cache[CACHED];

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
    char path[PATH_MAX];
    for (size_t i = 0; !file->bytes && i < SDL_arraysize(file_names[wanted]); i++)
        if (gui_find_font(file_names[wanted][i], path, sizeof path))
            read_font(file, path);
}

static void forget(rendering *slot)
{
    SDL_free(slot->text);
    SDL_FreeSurface(slot->mask);
    *slot = (rendering){0};
}

bool gui_fonts_resize(void)
{
    for (int i = 0; i < CACHED; i++)
        forget(&cache[i]);
    for (gui_font font = 0; font < GUI_FONTS; font++) {
        family wanted = fonts_wanted[font].family;
        const font_file *file = &files[files[wanted].bytes ? wanted : SANS];
        int pixels = (int)lroundf(fonts_wanted[font].size * gui_pixels_per_point());
        TTF_Font *face =
            TTF_OpenFontRW(SDL_RWFromConstMem(file->bytes, (int)file->size), true, pixels);
        if (!face)
            return false;
        /* Subpixel spacing looks better, but is too slow for numbers that change every frame. */
        TTF_SetFontHinting(face,
                           wanted == MONOSPACED ? TTF_HINTING_LIGHT : TTF_HINTING_LIGHT_SUBPIXEL);
        TTF_CloseFont(faces[font]);
        faces[font] = face;
    }
    return true;
}

bool gui_fonts_open(vp_error *error)
{
    const char *chosen = SDL_getenv("VPANEL_FONT");
    if (chosen)
        read_font(&files[SANS], chosen);
    for (family wanted = 0; !chosen && wanted < FAMILIES; wanted++)
        find_family(&files[wanted], wanted);
    if (files[SANS].bytes && gui_fonts_resize())
        return true;
    if (chosen)
        snprintf(error->message, sizeof error->message,
                 "%s is not a font that can be read; set VPANEL_FONT to a .ttf file, or unset it",
                 chosen);
    else
        snprintf(error->message, sizeof error->message,
                 "no font was found; install fonts-dejavu-core, or set VPANEL_FONT to a .ttf file");
    return false;
}

void gui_fonts_close(void)
{
    for (int i = 0; i < CACHED; i++)
        forget(&cache[i]);
    for (int i = 0; i < GUI_FONTS; i++)
        TTF_CloseFont(faces[i]);
    for (int i = 0; i < FAMILIES; i++)
        SDL_free(files[i].bytes);
}

/* The mask is valid until the next call. In shaded text, a pixel's index is its opacity. */
static const SDL_Surface *mask_of(gui_font font, const char *text)
{
    uint32_t hash = font;
    for (const char *at = text; *at; at++)
        hash = (hash ^ (uint8_t)*at) * 16777619;
    rendering *slot = &cache[(hash ^ hash >> 16) % CACHED];
    if (!slot->text || slot->font != font || SDL_strcmp(slot->text, text) != 0) {
        forget(slot);
        *slot =
            (rendering){SDL_strdup(text), font,
                        TTF_RenderUTF8_Shaded(faces[font], text, (SDL_Color){255, 255, 255, 255},
                                              (SDL_Color){0, 0, 0, 255})};
    }
    return slot->mask;
}

float gui_text_width(gui_font font, const char *text)
{
    const SDL_Surface *mask = mask_of(font, text);
    return mask ? (float)mask->w / gui_pixels_per_point() : 0;
}

/* Returns as many whole characters as fit, followed by an ellipsis. */
static gui_string shortened(gui_font font, const char *text, float fraction, float room)
{
    gui_string line;
    int length = (int)SDL_min((float)SDL_strlen(text) * fraction, sizeof line.text - sizeof "…");
    for (; length > 0; length--) {
        if ((text[length] & 0xC0) == 0x80 || text[length - 1] == ' ')
            continue;
        line = gui_format("%.*s…", length, text);
        if (gui_text_width(font, line.text) <= room)
            return line;
    }
    return (gui_string){""};
}

float gui_text(gui_box box, gui_style style, const char *text)
{
    float width = gui_text_width(style.font, text), room = box.width + 0.5f;
    gui_string cut;
    if (width > room) {
        cut = shortened(style.font, text, SDL_max(box.width, 0) / SDL_max(width, 1), room);
        width = gui_text_width(style.font, text = cut.text);
    }
    const SDL_Surface *mask = mask_of(style.font, text);
    box.x += (box.width - width) * (float)style.align / 2;
    SDL_Rect at = gui_pixels_of(box);
    if (mask)
        gui_mask(at.x, at.y + (at.h - mask->h + 1) / 2, mask, style.colour);
    return width;
}

static float lay_out(gui_box box, gui_style style, const char *text, bool draws)
{
    float x = 0, y = 0, space = gui_text_width(style.font, " ") + 0.5f;
    while (*text) {
        int length = (int)strcspn(text, " ");
        gui_string word = gui_format("%.*s", SDL_min(length, LONGEST_WORD), text);
        float width = gui_text_width(style.font, word.text);
        if (x > 0 && x + width > box.width) {
            x = 0;
            y += GUI_LINE;
        }
        if (draws)
            gui_text((gui_box){box.x + x, box.y + y, box.width - x, GUI_LINE}, style, word.text);
        x += width + space;
        text += length + (text[length] == ' ');
    }
    return x > 0 ? y + GUI_LINE : 0;
}

float gui_paragraph(gui_box box, gui_style style, const char *text)
{
    return lay_out(box, style, text, true);
}

float gui_paragraph_height(float width, gui_font font, const char *text)
{
    return lay_out((gui_box){.width = width}, (gui_style){font}, text, false);
}

gui_string gui_format(const char *format, ...)
{
    gui_string line;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(line.text, sizeof line.text, format, arguments);
    va_end(arguments);
    return line;
}
