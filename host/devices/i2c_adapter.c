#include "i2c_adapter.h"

#include "panel.h"

enum { PULSES_IN_A_BYTE = 9 };

double i2c_hertz;

static bool send_message(const struct i2c_msg *message)
{
    uint8_t address = message->addr & 0x7F;
    panel_begin_transfer(BUS_I2C, i2c_hertz, PULSES_IN_A_BYTE * (1.0 + message->len));
    bool acknowledged = message->flags & I2C_M_RD
                            ? vpanel_i2c_read(&panel, address, message->buf, message->len)
                            : vpanel_i2c_write(&panel, address, message->buf, message->len);
    return acknowledged || panel.ended; /* the end of the run is no error of the program's */
}

long i2c_transfer(const struct i2c_msg *messages, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (messages[i].flags & (I2C_M_TEN | I2C_M_RECV_LEN | I2C_M_NOSTART))
            return messages[i].flags & I2C_M_TEN ? -EAFNOSUPPORT : -EOPNOTSUPP;
    for (size_t i = 0; i < count; i++)
        if (!send_message(&messages[i]) && !(messages[i].flags & I2C_M_IGNORE_NAK))
            return -ENXIO;
    return (long)count;
}
