/* A servo remembers its angle, and makes no pulses. */
#ifndef VPS_SERVO_H
#define VPS_SERVO_H

#include <Arduino.h>

class Servo
{
public:
    VPS_IGNORED(attach, attached, detach, setPeriodHertz)
    void write(int value)
    {
        angle = value < 544 ? constrain(value, 0, 180) : map(value, 544, 2400, 0, 180);
    }
    void writeMicroseconds(int value) { write(max(value, 544)); }
    int read() const { return angle; }

private:
    int angle = 90;
};

#endif
