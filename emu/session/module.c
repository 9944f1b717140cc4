#include "session/module.h"

#include <stdlib.h>

enum { HISTORY_LIMIT = 16 << 20 };

bool vp_module_understood_traffic(const vp_module *module)
{
    return module->bytes_with_dc ||
           (module->bytes_without_dc && vp_panel_controller(&module->panel)->three_wire_runs);
}

void vp_module_watch(vp_module *module, vp_watcher watcher)
{
    module->watchers.list[module->watchers.count++] = watcher;
}

static void drop_history(vp_module *module)
{
    vp_tape_free(&module->history);
    free(module->first_board);
    module->first_board = NULL;
}

void vp_module_count(vp_module *module, const vp_event *event, vp_target target)
{
    if (target == VP_TO_DISPLAY)
        *(event->kind == VP_EVENT_SPI ? &module->bytes_without_dc : &module->bytes_with_dc) +=
            event->count;
    module->touch_was_used |= target == VP_TO_TOUCH && event->count;
    if (!module->first_board || event->kind > VP_EVENT_RESET)
        return;
    vp_tape_add(&module->history, event);
    if (vp_tape_memory(&module->history) > HISTORY_LIMIT)
        drop_history(module);
}

void vp_module_picture(const vp_module *module, vp_picture *picture)
{
    vp_pads pads;
    if (module->watchers.scan)
        vp_scan_picture(module->watchers.scan, &module->board.chip, &pads);
    else
        vp_chip_drive(&module->board.chip, &pads);
    vp_panel_show(&module->panel, &pads, picture);
}

void vp_module_free(vp_module *module)
{
    drop_history(module);
    free(module->watchers.scan);
}
