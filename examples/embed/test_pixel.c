/* A unit test with a panel in it: the driver's bytes go in, and the glass is read back. */
#include <vpanel.h>

int main(void)
{
    static const uint8_t setup[] = {0x8D, 0x14, 0x20, 0x00, 0xA1, 0xC8, 0xAF};
    uint8_t frame[1024] = {[128 * 2 + 10] = 1 << 4}; /* page 2, column 10, bit 4: x 10, y 20 */
    vp_error error;
    vp_session *panel = vp_open("ssd1306-128x64", &error);
    if (!panel)
        return fprintf(stderr, "%s\n", error.message), 2;

    vp_write_commands(panel, setup, sizeof setup);
    vp_write_data(panel, frame, sizeof frame);
    vp_wait(panel, 100 * VP_MS);

    bool passed = vp_level_at(panel, 10, 20) == 15 && vp_level_at(panel, 11, 20) == 0;
    vp_close(panel);
    return !passed;
}
