/* A firmware file, for both loaders. One that is accepted has to fit the flash. */
#include "support.h"

#include "../../host/avr/firmware.h"
#include "../../host/stm32/memory.h"

static void check_and_close(bool is_read, image_file *file, vp_input *input, const vp_error *error)
{
    const image_function *function = image_function_at(file, 2);
    PROMISE(is_read || vp_starts_with(error->message, "input"));
    PROMISE(!function || function->start <= 2);
    image_close(file);
    vp_input_close(input);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static firmware avr;
    vp_input input;
    vp_error error;
    avr.flash_end = avr.eeprom_end = 0;
    vp_input_open_memory(&input, "input", data, size);
    bool is_read = firmware_read(&avr, &input, &error);
    PROMISE(!is_read || (avr.flash_start < avr.flash_end && avr.flash_end <= sizeof avr.flash));
    check_and_close(is_read, &avr.file, &input, &error);

    vp_input_open_memory(&input, "input", data, size);
    is_read = memory_load(&input, &error);
    PROMISE(!is_read || (memory.image_end <= sizeof memory.flash && memory_vector(1) & 1));
    check_and_close(is_read, &memory.file, &input, &error);
    return 0;
}
