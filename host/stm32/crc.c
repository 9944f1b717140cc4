/* The CRC unit (RM0091). That of the F1 and F4 is the same with its settings fixed. ST's graphics
 * libraries refuse to start without it. */
#include "models.h"

enum { DR = 0x00, CR = 0x08, INIT = 0x10, POL = 0x14, RESET = 1, REV_OUT = 1 << 7 };

static uint32_t reversed(uint32_t value, unsigned width)
{
    uint32_t result = 0;
    for (unsigned bit = 0; bit < width; bit++)
        result = result << 1 | (value >> bit & 1);
    return result;
}

static unsigned width_of(const peripheral *self)
{
    return (unsigned[]){32, 16, 8, 7}[REG(self, CR) >> 3 & 3];
}

static uint32_t read_register(peripheral *self, uint32_t offset)
{
    if (offset != DR)
        return REG(self, offset);
    uint32_t sum = *(uint32_t *)self->state & UINT32_MAX >> (32 - width_of(self));
    return REG(self, CR) & REV_OUT ? reversed(sum, width_of(self)) : sum;
}

static void add_data(peripheral *self, uint32_t value)
{
    uint32_t *sum = self->state;
    unsigned length = self->model == &crc_fixed_model ? 32 : 8 * self->access_size;
    unsigned reversal = REG(self, CR) >> 5 & 3, flipped = reversal ? (4U << reversal) - 1 : 0;
    for (unsigned bit = length; bit--;) {
        bool feeds_back = (*sum >> (width_of(self) - 1) ^ value >> (bit ^ flipped) % length) & 1;
        *sum = *sum << 1 ^ (feeds_back ? REG(self, POL) : 0);
    }
}

static void write_register(peripheral *self, uint32_t offset, uint32_t value)
{
    if (offset == DR)
        add_data(self, value);
    else if (offset < CR || self->model != &crc_fixed_model)
        REG(self, offset) = offset == CR ? value & ~RESET : value;
    if ((offset == CR && value & RESET) || offset == INIT)
        *(uint32_t *)self->state = REG(self, INIT);
}

static void reset(peripheral *self)
{
    *(uint32_t *)self->state = REG(self, INIT) = UINT32_MAX;
    REG(self, POL) = 0x04C11DB7;
}

const peripheral_model crc_model = {sizeof(uint32_t), reset, read_register, write_register};
const peripheral_model crc_fixed_model = {sizeof(uint32_t), reset, read_register, write_register};
