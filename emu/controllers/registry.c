#include "controllers/registry.h"

#include "base/memory.h"
#include "base/text.h"

extern const vp_controller vp_ssd1306, vp_sh1106, vp_ssd1327, vp_st7528, vp_ssd7317, vp_st7565,
    vp_st7567, vp_uc1701, vp_ssd1322, vp_ssd1309, vp_ssd1315, vp_sh1107, vp_ssd1325;

static const vp_controller *const controllers[] = {
    &vp_ssd1306, &vp_sh1106,  &vp_ssd1327, &vp_st7528,  &vp_ssd7317, &vp_st7565, &vp_st7567,
    &vp_uc1701,  &vp_ssd1322, &vp_ssd1309, &vp_ssd1315, &vp_sh1107,  &vp_ssd1325};

int vp_controller_count(void)
{
    return VP_COUNT(controllers);
}

const vp_controller *vp_controller_at(int model)
{
    return controllers[model];
}

int vp_controller_find(const char *name)
{
    for (int model = 0; model < vp_controller_count(); model++) {
        const char *alias = controllers[model]->alias;
        if (vp_same_word(name, controllers[model]->name) || (alias && vp_same_word(name, alias)))
            return model;
    }
    return -1;
}

const char *vp_default_panel(void)
{
    return controllers[0]->usual_panel;
}

const char *vp_serial_panel(void)
{
    for (int model = 0; model < vp_controller_count(); model++)
        if (controllers[model]->has_serial_protocol)
            return controllers[model]->usual_panel;
    return vp_default_panel();
}
