/* Extracts the bits of a transfer a byte at a time, with BMI2. Without BMI2, and for lists of
 * changes, i2c.c and spi.c read them one by one. */
#include "bus/protocols.h"

#if defined(__x86_64__)
#include <immintrin.h>

/* Reverses the lowest `bits` bits of `value`, 16 at most. */
static inline unsigned reversed(unsigned value, int bits)
{
    value = (value & 0x5555) << 1 | (value >> 1 & 0x5555);
    value = (value & 0x3333) << 2 | (value >> 2 & 0x3333);
    value = (value & 0x0F0F) << 4 | (value >> 4 & 0x0F0F);
    return __builtin_bswap16((uint16_t)value) >> (16 - bits);
}

__attribute__((target("bmi,bmi2,popcnt"), always_inline)) static inline void
shift(vp_wires *wires, const vp_block *block, int from, int to, bool is_i2c)
{
    const vp_wiring *wiring = &wires->wiring;
    const uint64_t *clock = vp_plane(block, is_i2c ? VP_ROLE_SCL : VP_ROLE_CLK),
                   *data = vp_plane(block, is_i2c ? VP_ROLE_SDA : VP_ROLE_MOSI);
    bool dc = !is_i2c && wiring->has[VP_ROLE_DC] && (vp_plane(block, VP_ROLE_DC)[from] & 1);
    uint64_t flip = !is_i2c && wiring->spi.falling_edge ? ~(uint64_t)0 : 0;
    vp_shifter *shifter = is_i2c ? &wires->i2c.shifter : &wires->spi;
    int word_bits = is_i2c ? 8 : wiring->spi.word_bits, bits = shifter->bits;
    unsigned value = reversed(shifter->value, bits); /* here the earliest bit is the lowest */
    int64_t tick = block->first_tick + 64 * (int64_t)from, first_tick = shifter->first_tick;
    bool has_run = false; /* the next SPI byte can be added to the open run */
    for (int word = from; word < to; word++, tick += 64) {
        uint64_t clocks = (clock[word] ^ flip) & ~(vp_plane_before(clock, word) ^ flip);
        while (clocks) {
            if (is_i2c && bits == word_bits) { /* the acknowledge bit */
                clocks &= clocks - 1;
                value = bits = 0;
                continue;
            }
            uint64_t part = _pdep_u64(((uint64_t)1 << (word_bits - bits)) - 1, clocks);
            first_tick = bits ? first_tick : tick + __builtin_ctzll(part);
            value |= (unsigned)_pext_u64(data[word], part) << bits;
            bits += __builtin_popcountll(part);
            clocks ^= part;
            if (bits < word_bits)
                break;
            int64_t last_tick = tick + 63 - __builtin_clzll(part);
            if (is_i2c) {
                vp_run_add(wires, &wires->i2c.run, (uint8_t)reversed(value, 8), first_tick,
                           last_tick);
                continue;
            }
            if (has_run)
                vp_run_add(wires, &wires->run, (uint8_t)reversed(value, 8), first_tick, last_tick);
            else
                vp_spi_take_word(wires, reversed(value, bits), dc, first_tick, last_tick);
            has_run = word_bits == 8 && !wiring->spi.lsb_first;
            value = bits = 0;
        }
    }
    *shifter = (vp_shifter){reversed(value, bits), bits, first_tick};
}

__attribute__((target("bmi,bmi2,popcnt"))) void
vp_decode_fast(vp_wires *wires, const vp_block *block, int from, int to)
{
    if (wires->wiring.has[VP_ROLE_CLK])
        shift(wires, block, from, to, false);
    else
        shift(wires, block, from, to, true);
}

bool vp_has_fast_path(void)
{
    return __builtin_cpu_supports("bmi2");
}

#else

void vp_decode_fast(vp_wires *wires, const vp_block *block, int from, int to) {}

bool vp_has_fast_path(void)
{
    return false;
}

#endif
