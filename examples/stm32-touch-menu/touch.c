/* The touch side. Its processor has no stored program, so one is loaded after every reset. */
#include "board.h"

enum { MAIN = 0x53 << 1, LOADER = 0x57 << 1, BLOCK = 512, TIMEOUT = 100 };
enum { CLEAR_INTERRUPT = 0x0043, LOW_POWER = 0x0037, STATUS = 0x0AF0, REPORT = 0x0AF1 };
enum { CONTROL_BANK, PROGRAM_BANK, DATA_BANK, TABLE_BANK, CPU_CONTROL = 0x0080 };

/* vpanel stores the firmware and never runs it. A real module needs its maker's bytes here. */
static const uint8_t firmware[BLOCK];
static const uint16_t bank_sizes[] = {
    [PROGRAM_BANK] = 12288, [DATA_BANK] = 2048, [TABLE_BANK] = 2048};

static bool write_at(uint16_t device, uint16_t offset, const uint8_t *bytes, uint16_t count)
{
    bool sent = HAL_I2C_Mem_Write(&touch_bus, device, offset, I2C_MEMADD_SIZE_16BIT, bytes, count,
                                  TIMEOUT) == HAL_OK;
    HAL_Delay(1); /* the chip needs 200 us after each transfer */
    return sent;
}

/* A register's number goes low byte first. */
static bool write_register(uint16_t number, const uint8_t *bytes, uint16_t count)
{
    return write_at(MAIN, (uint16_t)(number << 8 | number >> 8), bytes, count);
}

static bool select_register(uint16_t number)
{
    return write_register(number, firmware, 0);
}

static bool read_register(uint16_t number, uint8_t *bytes, uint16_t count)
{
    bool read = select_register(number) &&
                HAL_I2C_Master_Receive(&touch_bus, MAIN, bytes, count, TIMEOUT) == HAL_OK;
    HAL_Delay(1);
    return read;
}

static bool clear_interrupt(void)
{
    return write_register(CLEAR_INTERRUPT, (const uint8_t[]){0, 0}, 2);
}

bool touch_start(void)
{
    uint8_t status[2];
    HAL_GPIO_WritePin(TRES_PORT, TRES_PIN, GPIO_PIN_SET);
    HAL_Delay(25);
    bool fine = read_register(STATUS, status, 2) && status[0] == 0xF0 && status[1] == 0xCA;
    for (int bank = PROGRAM_BANK; bank <= TABLE_BANK; bank++) {
        fine = fine && select_register((uint16_t)bank);
        for (uint16_t offset = 0; offset < bank_sizes[bank]; offset += BLOCK)
            fine = fine && write_at(LOADER, offset, firmware, BLOCK);
    }
    fine = fine && select_register(CONTROL_BANK) &&
           write_at(LOADER, CPU_CONTROL, (const uint8_t[]){3, 0}, 2) &&
           write_at(LOADER, CPU_CONTROL, (const uint8_t[]){0, 0}, 2);
    HAL_Delay(5);
    return fine && clear_interrupt();
}

void touch_doze(void)
{
    write_register(LOW_POWER, (const uint8_t[]){1, 0}, 2);
    HAL_Delay(150);
}

gesture touch_read(void)
{
    uint8_t status[2], report[6];
    bool reported = read_register(STATUS, status, 2) && status[0] == sizeof report &&
                    read_register(REPORT, report, sizeof report);
    clear_interrupt();
    if (!reported || report[1] > SLIDE)
        return (gesture){NO_GESTURE};
    return (gesture){(gesture_kind)report[1], report[2]};
}
