#include <Arduino.h>

enum { LOOP_STACK_SIZE = 8192, LOOP_PRIORITY = 1 };

extern int vps_loop_core;
__attribute__((weak)) void serialEvent();

static void run_sketch(void *unused)
{
    setup();
    for (;;) {
        loop();
        micros();
        if (serialEvent && Serial.available())
            serialEvent();
    }
}

extern "C" void app_main()
{
    xTaskCreatePinnedToCore(run_sketch, "loopTask", LOOP_STACK_SIZE, nullptr, LOOP_PRIORITY,
                            nullptr, vps_loop_core);
}
