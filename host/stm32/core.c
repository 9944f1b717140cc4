#include "core.h"

#include "memory.h"
#include "timeline.h"

struct core core;

uint32_t core_get(int reg)
{
    uint32_t value = 0;
    uc_reg_read(core.engine, reg, &value);
    return value;
}

void core_set(int reg, uint32_t value)
{
    uc_reg_write(core.engine, reg, &value);
}

uint32_t core_get_numbered(unsigned number)
{
    static const int named[] = {UC_ARM_REG_SP, UC_ARM_REG_LR, UC_ARM_REG_PC};
    return core_get(number < 13 ? UC_ARM_REG_R0 + (int)number : named[number - 13]);
}

uint32_t core_instruction_size(uint32_t address)
{
    return memory_read(address, 2) >= 0xE800 ? 4 : 2;
}

void core_end(int status, const char *format, ...)
{
    if (core.has_ended)
        return;
    va_list arguments;
    va_start(arguments, format);
    vp_set_error_from_list(&core.failure, format, arguments);
    va_end(arguments);
    core.has_ended = true;
    core.status = status;
    timeline_call_attention();
}
