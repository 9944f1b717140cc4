#include "opening.h"

#include "desktop.h"
#include "message.h"
#include "request.h"
#include "widgets.h"

static char *dropped_text; /* X11 sends it line by line */
static SDL_atomic_t has_dialog;

/* The text goes into a file, so that a command line can repeat what the window shows. */
static void open_text(const char *text)
{
    char path[4096], *folder = SDL_GetPrefPath("", "vpanel");
    SDL_snprintf(path, sizeof path, "%spasted.txt", folder ? folder : "");
    SDL_RWops *file = folder ? SDL_RWFromFile(path, "wb") : NULL;
    bool written = file && SDL_RWwrite(file, text, SDL_strlen(text), 1) == 1;
    if (file && SDL_RWclose(file) == 0 && written)
        gui_make_request(GUI_OPEN_FILE, "", path);
    else
        gui_show_message(true, "Cannot save the text: %s", SDL_GetError());
    SDL_free(folder);
}

void gui_paste(int64_t unused)
{
    char *text = SDL_GetClipboardText();
    if (*text)
        open_text(text);
    else
        gui_show_message(true, "The clipboard has no text. Copy init code, a hex dump or a log.");
    SDL_free(text);
}

static void add_dropped_line(const char *line)
{
    size_t length = dropped_text ? SDL_strlen(dropped_text) : 0, added = SDL_strlen(line) + 2;
    char *longer = SDL_realloc(dropped_text, length + added);
    if (longer)
        SDL_snprintf((dropped_text = longer) + length, added, "%s\n", line);
}

void gui_handle_drop(const SDL_DropEvent *event)
{
    if (event->type == SDL_DROPFILE && event->file) {
        gui_make_request(GUI_OPEN_FILE, "", event->file);
    } else if (event->type == SDL_DROPFILE) {
        gui_show_message(true, "There is no file dialog. Install zenity or kdialog, or drop the "
                               "file on this window.");
    } else if (event->type == SDL_DROPTEXT) {
        add_dropped_line(event->file);
    } else if (event->type == SDL_DROPCOMPLETE && dropped_text) {
        open_text(dropped_text);
        SDL_free(dropped_text);
        dropped_text = NULL;
    }
    SDL_free(event->file);
}

/* The choice arrives as a dropped file. One without a name means that there is no dialog. */
static int run_dialog(void *unused)
{
    char path[4096] = "";
    bool was_shown = gui_choose_file(path, sizeof path);
    if (*path || !was_shown)
        SDL_PushEvent(&(SDL_Event){
            .drop = {.type = SDL_DROPFILE, .file = was_shown ? SDL_strdup(path) : NULL}});
    SDL_AtomicSet(&has_dialog, false); /* NOLINT(clang-analyzer-unix.Malloc): the event owns it */
    return 0;
}

void gui_open_dialog(int64_t unused)
{
    if (SDL_AtomicCAS(&has_dialog, false, true))
        SDL_DetachThread(SDL_CreateThread(run_dialog, "dialog", NULL));
}

void gui_open_demo(int64_t unused)
{
    gui_make_request(GUI_OPEN_DEMO, "", "");
}

void gui_draw_welcome(gui_box box)
{
    static const struct {
        const char *label, *help;
        gui_action *action;
    } choices[] = {{"Open…  Ctrl O", "a capture, a log, or a firmware image", gui_open_dialog},
                   {"Paste  Ctrl V", "init code, a hex dump or a log", gui_paste},
                   {"Demo  D", "a capture of a working display", gui_open_demo}};
    gui_fill_rounded(box, 8, GUI_BACKDROP);
    box = gui_centred(box, SDL_min(box.width - 32, 400), 220);
    gui_text(gui_cut_top(&box, 34), (gui_style){GUI_LARGE, GUI_WHITE}, "Drop a file here");
    gui_paragraph(gui_cut_top(&box, 54), (gui_style){GUI_PLAIN, GUI_DIM},
                  "vpanel shows what the display would show, and says why a picture is wrong.");
    for (size_t i = 0; i < SDL_arraysize(choices); i++) {
        gui_box row = gui_inset(gui_cut_top(&box, 42), 0, 5);
        gui_button((gui_hotspot){gui_cut_left(&row, 120), choices[i].action}, choices[i].label);
        gui_cut_left(&row, 14);
        gui_text(row, (gui_style){GUI_PLAIN, GUI_WHITE}, choices[i].help);
    }
}
