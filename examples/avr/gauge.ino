// A bar on an I2C SSD1306 that grows while a button between pin 2 and ground is held, and follows
// digits typed on the serial port.
//   make && vpanel avr gauge.elf --key space=2
#include <Wire.h>

const uint8_t ADDRESS = 0x3C, BUTTON = 2, WIDTH = 128, PAGES = 8;
const uint8_t COMMANDS = 0x00, PIXELS = 0x40;

uint8_t level = 32;

bool send(uint8_t kind, const uint8_t *bytes, uint8_t count)
{
    Wire.beginTransmission(ADDRESS);
    Wire.write(kind);
    Wire.write(bytes, count);
    return Wire.endTransmission() == 0;
}

void draw()
{
    uint8_t piece[16]; // Wire's buffer holds 32 bytes
    for (uint8_t page = 0; page < PAGES; page++)
        for (uint8_t x = 0; x < WIDTH; x++) {
            bool is_bar = (page == 3 || page == 4) && x < level;
            bool is_tick = page == 5 && x % 16 == 0;
            piece[x % sizeof piece] = is_bar ? 0xFF : is_tick ? 0x1C : 0x00;
            if ((x + 1) % sizeof piece == 0)
                send(PIXELS, piece, sizeof piece);
        }
    Serial.print("level ");
    Serial.println(level);
}

void setup()
{
    const uint8_t start[] = {0x8D, 0x14, 0x20, 0x00, 0xA1, 0xC8}, on[] = {0xAF};
    Serial.begin(115200);
    pinMode(BUTTON, INPUT_PULLUP);
    Wire.begin();
    Wire.setClock(400000);
    if (!send(COMMANDS, start, sizeof start))
        Serial.println("no display");
    draw();
    send(COMMANDS, on, sizeof on);
}

void loop()
{
    int typed = Serial.read();
    if (isDigit(typed))
        level = (typed - '0') * WIDTH / 9;
    else if (digitalRead(BUTTON) == LOW)
        level = (level + 4) % (WIDTH + 1);
    else
        return;
    draw();
}
