#include "checks/checks.h"
#include "checks/mismatch.h"
vp_checks *vp_checks_new(const vp_panel *panel, const vp_board *board, bool after_init,
                         vp_findings *findings)
{
    return NULL;
}
vp_watcher vp_checks_watcher(vp_checks *checks)
{
    return (vp_watcher){0};
}
void vp_checks_frame(vp_checks *checks, const vp_board *board) {}
void vp_checks_finish(vp_checks *checks, const vp_board *board, bool cut_short) {}
void vp_checks_free(vp_checks *checks) {}
void vp_explain_mismatch(const vp_expected *expected, const vp_picture *actual,
                         const vp_panel *panel, const vp_chip *chip, char *text, size_t size)
{
}
bool vp_find_repair(const vp_history *history, const vp_panel *panel, const vp_expected *expected,
                    vp_repair *repair)
{
    return false;
}
bool vp_find_fitting_panel(const vp_history *history, const vp_panel *panel,
                           const vp_expected *expected, vp_label *name)
{
    return false;
}
