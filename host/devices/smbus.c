/* I2C_SMBUS as plain I2C messages, after Linux's Documentation/i2c/smbus-protocol.rst. */
#include "drivers.h"

#include <linux/i2c-dev.h>
#include <string.h>

typedef struct {
    uint8_t out[I2C_SMBUS_BLOCK_MAX + 3], in[I2C_SMBUS_BLOCK_MAX + 1];
    int out_count, in_count; /* -1 where there is no such message */
} exchange;

/* CRC-8 with x^8 + x^2 + x + 1, over a message's address byte and contents. */
static uint8_t smbus_pec(uint8_t code, int address_byte, const uint8_t *bytes, int count)
{
    for (int i = -1; i < count; i++) {
        code ^= i < 0 ? address_byte : bytes[i];
        for (int bit = 0; bit < 8; bit++)
            code = (uint8_t)(code << 1 ^ (code & 0x80 ? 0x07 : 0));
    }
    return code;
}

static long run(const i2c_target *target, exchange *x, bool with_pec)
{
    int address_byte = target->address << 1;
    bool writes = x->out_count >= 0, reads = x->in_count >= 0;
    uint8_t code = writes ? smbus_pec(0, address_byte, x->out, x->out_count) : 0;
    if (with_pec && !reads)
        x->out[x->out_count++] = code;
    struct i2c_msg messages[] = {
        {target->address, target->flags, (uint16_t)x->out_count, x->out},
        {target->address, target->flags | I2C_M_RD, (uint16_t)(x->in_count + with_pec), x->in}};
    long result = i2c_transfer(messages + !writes, writes + reads);
    if (result < 0)
        return result;
    bool differs = with_pec && reads &&
                   x->in[x->in_count] != smbus_pec(code, address_byte | 1, x->in, x->in_count);
    return differs ? -EBADMSG : 0;
}

/* Lays out the messages of a call whose data is `size` bytes at `bytes`. */
static exchange plan(const struct i2c_smbus_ioctl_data *call, const uint8_t *bytes, int size)
{
    bool reads = call->read_write == I2C_SMBUS_READ, both = call->size == I2C_SMBUS_PROC_CALL;
    exchange x = {{call->command}, .out_count = 1, .in_count = reads || both ? size : -1};
    if (call->size == I2C_SMBUS_QUICK || call->size == I2C_SMBUS_BYTE) {
        x.out_count = reads ? -1 : size;
    } else if (!reads || both) {
        memcpy(x.out + 1, bytes, (size_t)size);
        x.out_count += size;
    }
    return x;
}

long smbus_ioctl(const i2c_target *target, caller *from)
{
    struct i2c_smbus_ioctl_data call;
    union i2c_smbus_data data = {.block = {0}};
    if (!FETCH(from, call))
        return -EFAULT;
    if (call.size > I2C_SMBUS_I2C_BLOCK_DATA || call.read_write > I2C_SMBUS_READ)
        return -EINVAL;
    bool reads = call.read_write == I2C_SMBUS_READ;
    bool is_raw_block =
        call.size == I2C_SMBUS_I2C_BLOCK_DATA || call.size == I2C_SMBUS_I2C_BLOCK_BROKEN;
    int size = call.size == I2C_SMBUS_QUICK       ? 0
               : call.size <= I2C_SMBUS_BYTE_DATA ? 1
               : call.size <= I2C_SMBUS_PROC_CALL ? 2
                                                  : (int)sizeof data.block;
    size_t data_size = call.size == I2C_SMBUS_BYTE && !reads ? 0 : (size_t)size;
    if (data_size && !call.data)
        return -EINVAL;
    if (!caller_fetch(from, &data, (uintptr_t)call.data, data_size))
        return -EFAULT;
    /* These need an adapter that takes a message's length from the device. */
    if (call.size == I2C_SMBUS_BLOCK_PROC_CALL || (call.size == I2C_SMBUS_BLOCK_DATA && reads))
        return -EOPNOTSUPP;
    if (call.size == I2C_SMBUS_I2C_BLOCK_BROKEN && reads)
        data.block[0] = I2C_SMBUS_BLOCK_MAX;
    if (size == sizeof data.block) {
        if (data.block[0] > I2C_SMBUS_BLOCK_MAX)
            return -EINVAL;
        size = data.block[0] + !is_raw_block;
    }
    /* A word travels low byte first, which is how the hosts that vpanel runs on store it. */
    uint8_t *bytes = data.block + is_raw_block;
    exchange x = plan(&call, bytes, size);
    long result = run(target, &x, target->uses_pec && size > 0 && !is_raw_block);
    if (result == 0 && x.in_count >= 0) {
        memcpy(bytes, x.in, (size_t)x.in_count);
        caller_store(from, (uintptr_t)call.data, &data, data_size);
    }
    return result;
}
