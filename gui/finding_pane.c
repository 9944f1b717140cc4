/* Lists the findings. The chosen one also shows its message and its fix. */
#include "clipboard.h"
#include "message.h"
#include "panes.h"
#include "playback.h"
#include "widgets.h"

enum { TITLE = 22, INDENT = 16, SPACE = 4, WHEEL = 2 * GUI_LINE };

static int chosen_finding;
static float finding_scroll;

void gui_reset_finding_pane(void)
{
    chosen_finding = -1;
    finding_scroll = 0;
}

void gui_go_to_finding(int64_t index)
{
    if (index >= gui_view->finding_count)
        return;
    chosen_finding = (int)index;
    if (gui_view->findings[index].time < gui_view->overview.first.time)
        gui_show_message(false, "That was before the oldest traffic that is still kept.");
    else
        gui_jump(vp_inspect_at_finding(gui_view->inspector, &gui_view->findings[index]));
}

void gui_go_to_next_finding(int64_t unused)
{
    if (gui_view->finding_count)
        gui_go_to_finding((chosen_finding + 1) % gui_view->finding_count);
    else
        gui_show_message(false, "There are no findings.");
    finding_scroll = -1;
}

static int open_finding(void)
{
    return SDL_clamp(chosen_finding, 0, gui_view->finding_count - 1);
}

static gui_string place_of(const vp_finding *finding, const vp_source_line *source, bool has_folder)
{
    const char *slash = has_folder ? NULL : SDL_strrchr(source->file, '/');
    if (source->line)
        return gui_format("%s:%d", slash ? slash + 1 : source->file, source->line);
    return gui_format("%s%s%s", finding->where, *source->function ? " in " : "", source->function);
}

void gui_copy_finding(int64_t unused)
{
    char text[sizeof(vp_finding) + sizeof(gui_string)];
    vp_finding_details details;
    if (!vp_inspect_finding_details(gui_view->inspector, open_finding(), &details))
        return;
    const vp_finding *finding = &gui_view->findings[open_finding()];
    SDL_snprintf(text, sizeof text, "%s: %s [%s]\n  fix: %s\n",
                 place_of(finding, &details.source, true).text, finding->message, finding->id,
                 finding->fix);
    gui_copy_text(text);
}

void gui_try_fix(int64_t unused)
{
    vp_finding_details details;
    if (vp_inspect_finding_details(gui_view->inspector, open_finding(), &details) &&
        details.can_try)
        vp_inspect_toggle_fix(gui_view->inspector, open_finding());
    else
        gui_show_message(false, "There is no fix here that a replay can try.");
}

static void scroll(int64_t notches)
{
    finding_scroll = SDL_max(0, finding_scroll - (float)notches * WHEEL);
}

static float details_height(float width, const vp_finding *finding,
                            const vp_finding_details *details)
{
    return gui_paragraph_height(width - INDENT, GUI_PLAIN, finding->message) +
           gui_paragraph_height(width - INDENT, GUI_PLAIN, finding->fix) + SPACE +
           (*details->code ? GUI_LINE : 0);
}

static void draw_finding(gui_box box, const vp_finding *finding, const vp_finding_details *open)
{
    gui_colour colour = gui_severity_colour(finding->severity);
    gui_box title = gui_cut_top(&box, TITLE);
    gui_circle(title.x + 4, title.y + TITLE / 2.0f, 4, colour);
    gui_cut_left(&title, INDENT);
    gui_label(&title, GUI_BOLD, colour, finding->id);
    gui_label(&title, GUI_SMALL, GUI_DIM,
              open ? place_of(finding, &open->source, false).text : finding->where);
    if (finding->count > 1)
        gui_label(&title, GUI_SMALL, GUI_DIM,
                  gui_format("%llu times", (unsigned long long)finding->count).text);
    if (!open)
        return;
    gui_cut_left(&box, INDENT);
    if (*open->code)
        gui_text(gui_cut_top(&box, GUI_LINE), (gui_style){GUI_MONO, GUI_AMBER}, open->code);
    gui_cut_top(&box, gui_paragraph(box, (gui_style){GUI_PLAIN, GUI_WHITE}, finding->message));
    gui_paragraph(box, (gui_style){GUI_PLAIN, GUI_GREEN}, finding->fix);
}

void gui_draw_findings(gui_box box)
{
    gui_box heading;
    gui_add_hotspot((gui_hotspot){box, .wheel = scroll});
    gui_box view = gui_pane(box, "Findings", &heading);
    gui_label(&heading, GUI_SMALL, GUI_DIM, gui_format("%d", gui_view->finding_count).text);
    gui_button((gui_hotspot){gui_inset(gui_cut_right(&heading, 48), 0, 3), gui_copy_finding,
                             .tooltip = "Copy the open finding (Shift C)"},
               "Copy");
    int open = open_finding();
    vp_finding_details more = {0};
    vp_inspect_finding_details(gui_view->inspector, open, &more);
    gui_cut_right(&heading, 6);
    if (more.can_try)
        gui_button((gui_hotspot){gui_inset(gui_cut_right(&heading, 84), 0, 3), gui_try_fix,
                                 .tooltip = "Show the picture with this fix (X)"},
                   more.is_tried ? "Undo the fix" : "Try the fix");
    float details = details_height(view.width, &gui_view->findings[open], &more);
    if (finding_scroll < 0) /* it was chosen with the keyboard: scroll to it */
        finding_scroll = (float)open * TITLE;
    gui_scroll_bar(view, (float)gui_view->finding_count * TITLE + details, &finding_scroll);
    gui_clip(gui_inset(view, -4, 0));
    float y = view.y - finding_scroll;
    for (int i = 0; i < gui_view->finding_count && y < gui_bottom(view); i++) {
        gui_box item = {view.x, y, view.width, TITLE + (i == open ? details : 0)}, seen = item;
        y += item.height;
        gui_cut_top(&seen, view.y - item.y);
        gui_cut_bottom(&seen, y - gui_bottom(view));
        if (seen.height <= 0)
            continue;
        if (gui_add_hotspot((gui_hotspot){seen, gui_go_to_finding, i}))
            gui_fill_rounded(gui_inset(item, -4, 0), 4, GUI_RAISED);
        draw_finding(item, &gui_view->findings[i], i == open ? &more : NULL);
    }
}
