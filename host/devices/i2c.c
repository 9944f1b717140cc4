/* /dev/i2c-N, after Linux's drivers/i2c/i2c-dev.c. */
#include "drivers.h"

#include "base/memory.h"

#include <limits.h>
#include <linux/i2c-dev.h>

enum { MESSAGE_LIMIT = 8192 };

static uint8_t buffers[I2C_RDWR_IOCTL_MAX_MSGS][MESSAGE_LIMIT];

static long transfer_one(file *self, uint16_t flags, size_t count)
{
    const i2c_target *target = self->state;
    struct i2c_msg message = {target->address, target->flags | flags, (uint16_t)count, buffers[0]};
    long result = i2c_transfer(&message, 1);
    return result < 0 ? result : (long)count;
}

static long i2c_read(file *self, caller *from, size_t count)
{
    long result = transfer_one(self, I2C_M_RD, VP_MIN(count, MESSAGE_LIMIT));
    if (result > 0)
        caller_store(from, from->address, buffers[0], (size_t)result);
    return result;
}

static long i2c_write(file *self, caller *from, size_t count)
{
    count = VP_MIN(count, MESSAGE_LIMIT);
    return caller_fetch(from, buffers[0], from->address, count) ? transfer_one(self, 0, count)
                                                                : -EFAULT;
}

static bool has_room_for_block(const struct i2c_msg *message)
{
    return message->flags & I2C_M_RD && message->len >= 1 && message->buf[0] >= 1 &&
           message->len >= message->buf[0] + I2C_SMBUS_BLOCK_MAX;
}

static long transfer_many(caller *from)
{
    struct i2c_rdwr_ioctl_data list;
    struct i2c_msg messages[I2C_RDWR_IOCTL_MAX_MSGS];
    uintptr_t places[I2C_RDWR_IOCTL_MAX_MSGS];
    if (!FETCH(from, list))
        return -EFAULT;
    if (!list.msgs || list.nmsgs == 0 || list.nmsgs > I2C_RDWR_IOCTL_MAX_MSGS)
        return -EINVAL;
    if (!caller_fetch(from, messages, (uintptr_t)list.msgs, list.nmsgs * sizeof *messages))
        return -EFAULT;
    for (size_t i = 0; i < list.nmsgs; i++) {
        places[i] = (uintptr_t)messages[i].buf;
        messages[i].buf = buffers[i];
        if (messages[i].len > MESSAGE_LIMIT)
            return -EINVAL;
        if (!caller_fetch(from, buffers[i], places[i], messages[i].len))
            return -EFAULT;
        if (messages[i].flags & I2C_M_RECV_LEN && !has_room_for_block(&messages[i]))
            return -EINVAL;
    }
    long result = i2c_transfer(messages, list.nmsgs);
    for (size_t i = 0; result >= 0 && i < list.nmsgs; i++)
        if (messages[i].flags & I2C_M_RD)
            caller_store(from, places[i], buffers[i], messages[i].len);
    return result;
}

static long i2c_ioctl(file *self, caller *from, unsigned request)
{
    static const unsigned long functions = I2C_FUNC_I2C | I2C_FUNC_SMBUS_EMUL;
    i2c_target *target = self->state;
    uint64_t value = from->address;
    switch (request) {
    case I2C_SLAVE:
    case I2C_SLAVE_FORCE:
        if (value > (target->flags & I2C_M_TEN ? 0x3FFU : 0x7FU))
            return -EINVAL;
        target->address = (uint16_t)value;
        return 0;
    case I2C_TENBIT: target->flags = value ? I2C_M_TEN : 0; return 0;
    case I2C_PEC: target->uses_pec = value; return 0;
    case I2C_FUNCS: STORE(from, functions); return 0;
    case I2C_RDWR: return transfer_many(from);
    case I2C_SMBUS: return smbus_ioctl(target, from);
    case I2C_RETRIES: return value > INT_MAX ? -EINVAL : 0;
    case I2C_TIMEOUT: return value > INT_MAX / 10 ? -EINVAL : 0;
    default: return -ENOTTY;
    }
}

const driver i2c_driver = {sizeof(i2c_target), NULL,      i2c_read,
                           i2c_write,          i2c_ioctl, .offsets = OFFSETS_IGNORED};
