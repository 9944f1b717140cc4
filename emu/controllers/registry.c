#include "base/memory.h"
#include "base/text.h"
#include "controllers/chip.h"

extern const vp_controller vp_ssd1306, vp_sh1106, vp_ssd1327, vp_st7528, vp_ssd7317;

const vp_controller *const vp_controllers[] = {&vp_ssd1306, &vp_sh1106, &vp_ssd1327, &vp_st7528,
                                               &vp_ssd7317};

int vp_controller_count(void)
{
    return VP_COUNT(vp_controllers);
}

int vp_controller_find(const char *name)
{
    for (int model = 0; model < vp_controller_count(); model++)
        if (vp_same_word(name, vp_controllers[model]->name))
            return model;
    return -1;
}
