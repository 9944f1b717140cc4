#include "firmware.h"

#include "base/memory.h"

#include <string.h>

/* Where avr-gcc's linker puts the other memories. Fuses and the signature follow the EEPROM. */
enum { RAM_BASE = 0x800000, EEPROM_BASE = 0x810000, FUSE_BASE = 0x820000 };

static bool place(void *memory, uint64_t address, const uint8_t *bytes, size_t count)
{
    firmware *image = memory;
    uint64_t end = address + count;
    if (address >= FUSE_BASE || (address >= RAM_BASE && end <= EEPROM_BASE))
        return true;
    if (address >= EEPROM_BASE && end <= EEPROM_BASE + EEPROM_LIMIT) {
        memcpy(image->eeprom + (address - EEPROM_BASE), bytes, count);
        image->eeprom_end = VP_MAX(image->eeprom_end, (uint32_t)(end - EEPROM_BASE));
        return true;
    }
    if (end > AVR_FLASH_LIMIT)
        return false;
    memcpy(image->flash + address, bytes, count);
    image->flash_start = VP_MIN(image->flash_start, (uint32_t)address);
    image->flash_end = VP_MAX(image->flash_end, (uint32_t)end);
    return true;
}

/* The note that avr-libc's start-up code leaves ends in a string table with the device's name. */
static void read_device_name(firmware *image, Elf *elf)
{
    enum { NAME_AT = 49 };
    size_t names;
    GElf_Shdr header;
    if (elf_getshdrstrndx(elf, &names) != 0)
        return;
    for (Elf_Scn *section = NULL; (section = elf_nextscn(elf, section));) {
        const char *name =
            gelf_getshdr(section, &header) ? elf_strptr(elf, names, header.sh_name) : NULL;
        const Elf_Data *note = name && strcmp(name, ".note.gnu.avr.deviceinfo") == 0
                                   ? elf_rawdata(section, NULL)
                                   : NULL;
        if (note && note->d_buf && note->d_size > NAME_AT)
            memcpy(image->mcu, (char *)note->d_buf + NAME_AT,
                   VP_MIN(note->d_size - NAME_AT, sizeof image->mcu - 1));
    }
    vp_make_printable(image->mcu);
}

/* The reset vector is a JMP or an RJMP. */
static bool is_raw_binary(const uint8_t *bytes, size_t size)
{
    return size >= 4 && (((bytes[0] & 0xFE) == 0x0C && bytes[1] == 0x94) || bytes[1] >> 4 == 0xC);
}

bool firmware_read(firmware *image, vp_input *input, vp_error *error)
{
    static const image_target avr = {EM_AVR, "AVR", is_raw_binary, NULL, place};
    memset(image->flash, 0xFF, sizeof image->flash);
    memset(image->eeprom, 0xFF, sizeof image->eeprom);
    image->flash_start = AVR_FLASH_LIMIT;
    if (!image_read(&image->file, input, &avr, image, error))
        return false;
    if (image->file.elf)
        read_device_name(image, image->file.elf);
    return image->flash_end ||
           VP_FAIL(error, "%s: it holds no AVR code and no STM32 code; " IMAGE_HINT, input->name);
}
