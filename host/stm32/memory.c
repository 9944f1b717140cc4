#include "memory.h"

#include "base/memory.h"

/* Option bytes and one-time programmable memory, which an image may also fill. */
enum { OPTIONS_BASE = 0x1FF00000 };

struct memory memory;

static bool is_stack(uint32_t address)
{
    return address - RAM_BASE - 1 < RAM_LIMIT || address - CCM_BASE - 1 < CCM_LIMIT;
}

static bool is_flash(uint64_t address)
{
    return (address & ~(uint64_t)FLASH_BASE) < FLASH_LIMIT;
}

static uint32_t word_of(const uint8_t *bytes)
{
    return bytes[0] | bytes[1] << 8 | bytes[2] << 16 | (uint32_t)bytes[3] << 24;
}

static bool is_raw_binary(const uint8_t *bytes, size_t size)
{
    return size >= 8 && is_stack(word_of(bytes)) && bytes[4] & 1;
}

/* An application behind a bootloader starts later in the flash. Its handlers tell where: it is the
 * roundest address from which the file covers them all. */
static uint32_t raw_address(const uint8_t *bytes, size_t size)
{
    uint32_t lowest = UINT32_MAX, highest = 0;
    for (size_t at = 4; at + 4 <= VP_MIN(size, 64); at += 4) {
        uint32_t handler = word_of(bytes + at);
        if (handler & 1 && handler - FLASH_BASE < FLASH_LIMIT) {
            lowest = VP_MIN(lowest, handler);
            highest = VP_MAX(highest, handler);
        }
    }
    for (uint32_t step = FLASH_LIMIT; highest && step >= 0x400; step /= 2)
        if (highest - (lowest & -step) < size)
            return lowest & -step;
    return FLASH_BASE;
}

static bool place(void *unused, uint64_t address, const uint8_t *bytes, size_t count)
{
    if ((address >= OPTIONS_BASE && address + count <= RAM_BASE + RAM_LIMIT) ||
        (address >= CCM_BASE && address + count <= CCM_BASE + CCM_LIMIT))
        return true; /* a programmer leaves nothing in RAM */
    uint32_t offset = address % FLASH_LIMIT;
    if (!is_flash(address) || offset + count > FLASH_LIMIT)
        return false;
    memcpy(memory.flash + offset, bytes, count);
    memory.image_start = VP_MIN(memory.image_start, offset);
    memory.image_end = VP_MAX(memory.image_end, offset + (uint32_t)count);
    return true;
}

bool memory_load(vp_input *input, vp_error *error)
{
    static const image_target stm32 = {EM_ARM, "STM32", is_raw_binary, raw_address, place};
    memset(memory.flash, 0xFF, sizeof memory.flash);
    memory.image_start = FLASH_LIMIT;
    memory.image_end = 0;
    if (!image_read(&memory.file, input, &stm32, NULL, error))
        return false;
    if (!memory.image_end)
        return VP_FAIL(error, "%s: it holds no code for an STM32's flash; " IMAGE_HINT,
                       input->name);
    uint32_t stack = memory_vector(0), start = memory_vector(1);
    if (!is_stack(stack) || !(start & 1) || !is_flash(start))
        return VP_FAIL(error,
                       "%s: it does not start with the vector table of an STM32 that vpanel "
                       "simulates: the stack is at 0x%08X and the reset handler at 0x%08X",
                       input->name, stack, start);
    return start % FLASH_LIMIT < memory.image_end ||
           VP_FAIL(error, "%s: its reset handler at 0x%08X is past its end; the file is cut short",
                   input->name, start);
}

const uint8_t *memory_at(uint32_t address, uint32_t size)
{
    return is_flash(address) && address % FLASH_LIMIT + size <= FLASH_LIMIT
               ? memory.flash + address % FLASH_LIMIT
               : memory_ram_at(address, size);
}

static uint64_t load(const uint8_t *bytes, uint32_t size)
{
    return size == 4   ? word_of(bytes)
           : size == 1 ? bytes[0]
           : size == 2 ? (uint32_t)(bytes[0] | bytes[1] << 8)
                       : word_of(bytes) | (uint64_t)word_of(bytes + 4) << 32;
}

uint32_t memory_read(uint32_t address, uint32_t size)
{
    const uint8_t *bytes = memory_at(address, size);
    return bytes ? (uint32_t)load(bytes, size) : 0;
}

bool memory_write(uint32_t address, uint32_t size, uint64_t value)
{
    uint8_t *bytes = memory_ram_at(address, size);
    if (!bytes)
        return false;
    uint64_t before = load(bytes, size);
    if (size == 4)
        memcpy(bytes, &(uint32_t){(uint32_t)value}, 4);
    else
        for (uint32_t i = 0; i < size; i++)
            bytes[i] = (uint8_t)(value >> 8 * i);
    /* The digest is a sum of all aligned words, each times a factor of its own. */
    uint64_t factor = (address / 4) * 0x9E3779B97F4A7C15U;
    memory.digest +=
        ((load(bytes, size) - before) << address % 4 * 8) * ((factor ^ factor >> 29) | 1);
    return true;
}
