/* In a separate file, so that a program may define its own main(). */
#include "standin.h"

#include <Arduino.h>

VPS_WEAK void serialEvent();

int main()
{
    setup();
    for (;;) {
        loop();
        vps_poll();
        if (serialEvent && Serial.available())
            serialEvent();
    }
}
