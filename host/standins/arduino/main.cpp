/* In a separate file, so that a program may define its own main(). */
#include "arduino_internal.h"

VPS_WEAK void serialEvent();

int main()
{
    setup();
    for (;;) {
        loop();
        vps_between_loops();
        if (serialEvent && Serial.available())
            serialEvent();
    }
}
