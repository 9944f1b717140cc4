/* A counter on an SSD1306 over I2C. A button on pin 2 adds one, and a line on the serial port sets
 * the number.
 *
 *   vpanel cc --platform arduino -o counter arduino-counter.ino
 *   vpanel run --panel ssd1306-128x64 --key space=2 -- ./counter */
#include <Wire.h>

const uint8_t ADDRESS = 0x3C, COMMANDS = 0x00, DATA = 0x40, BUTTON = 2;
const int WIDTH = 128, PAGES = 8, DIGITS = 4, DIGIT_PITCH = WIDTH / DIGITS;

/* The seven segments a to g as x, y, width and height, and which of them each digit lights. */
const uint8_t segments[7][4] PROGMEM = {{8, 8, 16, 4},  {24, 12, 4, 18}, {24, 34, 4, 18},
                                        {8, 52, 16, 4}, {4, 34, 4, 18},  {4, 12, 4, 18},
                                        {8, 30, 16, 4}};
const uint8_t shapes[10] PROGMEM = {0x3F, 0x06, 0x5B, 0x4F, 0x66, 0x6D, 0x7D, 0x07, 0x7F, 0x6F};

uint8_t frame[PAGES * WIDTH];
volatile int count = 0;
int shown = -1;

void setup()
{
    /* The charge pump, horizontal addressing, and the picture upright. */
    const uint8_t settings[] = {0x8D, 0x14, 0x20, 0x00, 0xA1, 0xC8}, on[] = {0xAF};
    Serial.begin(115200);
    Wire.begin();
    Wire.setClock(400000);
    send(COMMANDS, settings, sizeof settings);
    send(DATA, frame, sizeof frame);
    send(COMMANDS, on, sizeof on);
    pinMode(BUTTON, INPUT_PULLUP);
    attachInterrupt(digitalPinToInterrupt(BUTTON), press, FALLING);
}

void loop()
{
    if (Serial.available()) {
        long typed = Serial.readStringUntil('\n').toInt();
        count = constrain(typed, 0, 9999);
    }
    if (count == shown)
        return;
    shown = count;
    draw(String(shown));
    Serial.println(String(F("count: ")) + shown);
}

void press()
{
    count = (count + 1) % 10000;
}

void draw(const String &number)
{
    memset(frame, 0, sizeof frame);
    int left = (DIGITS - number.length()) * DIGIT_PITCH;
    for (char digit : number) {
        for (int i = 0; i < 7; i++)
            if (bitRead(pgm_read_byte(&shapes[digit - '0']), i))
                light(left, segments[i]);
        left += DIGIT_PITCH;
    }
    send(DATA, frame, sizeof frame);
}

void light(int left, const uint8_t *segment)
{
    uint8_t box[4];
    memcpy_P(box, segment, sizeof box);
    for (int y = box[1]; y < box[1] + box[3]; y++)
        for (int x = box[0]; x < box[0] + box[2]; x++)
            bitSet(frame[y / 8 * WIDTH + left + x], y % 8);
}

/* An Uno's Wire takes 32 bytes at a time, and the control byte is one of them. */
void send(uint8_t control, const uint8_t *bytes, int size)
{
    for (int sent = 0; sent < size; sent += 16) {
        Wire.beginTransmission(ADDRESS);
        Wire.write(control);
        Wire.write(bytes + sent, min(size - sent, 16));
        Wire.endTransmission();
    }
}
