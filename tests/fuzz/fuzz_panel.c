/* A panel file; one that is accepted has to be fit to show a picture. */
#include "support.h"

#include "glass/panel.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static vp_panel panel;
    static vp_chip chip;
    static vp_picture picture;
    char *text = fuzz_text(data, size);
    vp_error error;
    if (vp_panel_parse(&panel, "input", text, &error)) {
        vp_panel_power_on(&panel, &chip, 1);
        vp_chip_write_hex(&chip, "8D 14 2F AF");
        vp_panel_picture(&panel, &chip, &picture);
        PROMISE(picture.width == panel.width && picture.height == panel.height);
        PROMISE(vp_picture_size(&picture) > 0 && vp_picture_size(&picture) <= VP_MAX_PIXELS);
    } else {
        PROMISE(vp_starts_with(error.message, "input"));
    }
    free(text);
    return 0;
}
