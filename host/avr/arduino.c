/* Arduino's pin numbers, for the chips of its own boards. */
#include "peripherals.h"

#include "base/memory.h"
#include "base/text.h"
#include "runner/link.h"

#include <string.h>

typedef struct {
    const char *mcus;
    int first_analog;
    const char *pins; /* port and bit of pin 0, 1, 2... */
} board;

static const board boards[] = {
    {"atmega8|atmega48|atmega88|atmega168|atmega328", 14, /* Uno, Nano, Pro Mini */
     "D0 D1 D2 D3 D4 D5 D6 D7 B0 B1 B2 B3 B4 B5 C0 C1 C2 C3 C4 C5 "},
    {"atmega1280|atmega2560", 54, /* Mega */
     "E0 E1 E4 E5 G5 E3 H3 H4 H5 H6 B4 B5 B6 B7 J1 J0 H1 H0 D3 D2 D1 D0 A0 A1 A2 A3 A4 A5 A6 A7 "
     "C7 C6 C5 C4 C3 C2 C1 C0 D7 G2 G1 G0 L7 L6 L5 L4 L3 L2 L1 L0 B3 B2 B1 B0 F0 F1 F2 F3 F4 F5 "
     "F6 F7 K0 K1 K2 K3 K4 K5 K6 K7 "},
    {"atmega32u4", 18, /* Leonardo, Micro */
     "D2 D3 D1 D0 D4 C6 D7 E6 B4 B5 B6 B7 D6 C7 B3 B1 B2 B0 F7 F6 F5 F4 F1 F0 D4 D7 B4 B5 B6 D6 "},
    {"attiny13|attiny25|attiny45|attiny85", 6, "B0 B1 B2 B3 B4 B5 "},
};

void arduino_send_aliases(const avr_t *avr)
{
    for (const board *each = boards; each < boards + VP_COUNT(boards); each++) {
        int count = vp_word_index(avr->mmcu, each->mcus) < 0 ? 0 : (int)strlen(each->pins) / 3;
        for (int pin = 0; pin < count; pin++) {
            const char *name = each->pins + 3 * pin;
            vpanel_send(&panel, "gpio-alias %d P%.2s", pin, name);
            if (pin >= each->first_analog)
                vpanel_send(&panel, "gpio-alias A%d P%.2s", pin - each->first_analog, name);
        }
    }
}
