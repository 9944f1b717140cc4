// Draws diagonal stripes on an SSD1306 through a sketch's own bus.
inline void draw_stripes(void (*send)(bool is_data, uint8_t byte))
{
    const uint8_t setup[] = {0x8D, 0x14, 0x20, 0x00, 0xA1, 0xC8, 0xAF};
    for (uint8_t byte : setup)
        send(false, byte);
    for (int column = 0; column < 1024; column++)
        send(true, 1 << column % 8);
}
