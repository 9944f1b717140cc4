/* libsimavr has readers too, but they trust the file, skip sections that avr-objcopy keeps, and
 * run what they have of a damaged HEX file. */
#include "firmware.h"

#include "base/input.h"
#include "base/memory.h"

#include <gelf.h>
#include <stdlib.h>
#include <string.h>

/* Where avr-gcc's linker puts the other memories. Fuses and the signature follow the EEPROM. */
enum { RAM_BASE = 0x800000, EEPROM_BASE = 0x810000, FUSE_BASE = 0x820000 };
enum { ELF_LIMIT = 64 << 20 };

#define HINT "give the .elf or .hex that would be flashed"

static bool place(firmware *image, uint64_t address, const void *bytes, size_t count)
{
    uint64_t end = address + count;
    if (count == 0 || address >= FUSE_BASE || (address >= RAM_BASE && end <= EEPROM_BASE))
        return true;
    if (address >= EEPROM_BASE && end <= EEPROM_BASE + EEPROM_LIMIT) {
        memcpy(image->eeprom + (address - EEPROM_BASE), bytes, count);
        image->eeprom_end = VP_MAX(image->eeprom_end, (uint32_t)(end - EEPROM_BASE));
        return true;
    }
    if (end > FLASH_LIMIT)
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

/* Returns what is wrong with it, or NULL. */
static const char *read_segments(firmware *image, Elf *elf, const char *bytes, size_t size)
{
    static const char damaged[] = "this ELF file is cut short or damaged; build it again";
    GElf_Ehdr header;
    if (!elf || !gelf_getehdr(elf, &header))
        return damaged;
    if (header.e_machine != EM_AVR)
        return "this ELF file is not for an AVR; build it with avr-gcc, or start a program for "
               "this computer with `vpanel run`";
    if (header.e_type != ET_EXEC)
        return "this is an object file; link it first";
    for (int i = 0; i < header.e_phnum; i++) {
        GElf_Phdr segment;
        if (!gelf_getphdr(elf, i, &segment) || segment.p_offset > size ||
            segment.p_filesz > size - segment.p_offset)
            return damaged;
        if (segment.p_type == PT_LOAD &&
            !place(image, segment.p_paddr, bytes + segment.p_offset, segment.p_filesz))
            return "it has code past 256 KiB, which is more than any simulated AVR holds";
    }
    read_device_name(image, elf);
    return NULL;
}

static bool read_elf(firmware *image, vp_input *input, vp_error *error)
{
    char *bytes = NULL;
    size_t size = 0, capacity = 0;
    for (size_t count; size <= ELF_LIMIT && (count = vp_input_fill(input, 1)); size += count) {
        bytes = vp_grow(bytes, &capacity, size + count, 1);
        memcpy(bytes + size, vp_input_data(input), count);
        vp_input_skip(input, count);
    }
    elf_version(EV_CURRENT);
    Elf *elf = elf_memory(bytes, size);
    const char *fault = size > ELF_LIMIT ? "it is larger than 64 MiB; strip it with avr-strip"
                                         : read_segments(image, elf, bytes, size);
    elf_end(elf);
    free(bytes);
    return vp_input_sound(input, error) && (!fault || VP_FAIL(error, "%s: %s", input->name, fault));
}

enum { COUNT_AT, ADDRESS_AT, TYPE_AT = 3, DATA_AT, RECORD_LIMIT = DATA_AT + 256 };
enum { DATA, END_OF_FILE, SEGMENT_BASE, SEGMENT_START, LINEAR_BASE, LINEAR_START };

static const char *parse_record(const char *text, uint8_t record[RECORD_LIMIT])
{
    size_t count = 0;
    uint8_t sum = 0;
    if (*text++ != ':')
        return "this is neither ELF nor Intel HEX; " HINT;
    for (; count < RECORD_LIMIT && vp_hex_digit(text[0]) >= 0 && vp_hex_digit(text[1]) >= 0;
         text += 2)
        sum += record[count++] = (uint8_t)(vp_hex_digit(text[0]) << 4 | vp_hex_digit(text[1]));
    if (*text || count != record[COUNT_AT] + DATA_AT + 1U || record[TYPE_AT] > LINEAR_START)
        return "this Intel HEX record is damaged; build or copy the file again";
    return sum ? "the checksum is wrong; build or copy the file again" : NULL;
}

static bool read_hex(firmware *image, vp_input *input, vp_error *error)
{
    uint32_t base = 0;
    bool ended = false;
    vp_input_as_text(input);
    for (char *line; vp_input_line(input, &line, error);) {
        if (!line)
            return ended || !image->flash_end ||
                   VP_FAIL_AT_LINE(input, error,
                                   "the file stops before its end record; build or "
                                   "copy it again");
        line = vp_trim(line);
        if (!*line || (ended && *line != ':'))
            continue;
        uint8_t record[RECORD_LIMIT] = {0};
        const char *fault = parse_record(line, record);
        if (fault)
            return VP_FAIL_AT_LINE(input, error, "%s", fault);
        uint32_t offset = (uint32_t)record[ADDRESS_AT] << 8 | record[ADDRESS_AT + 1];
        uint32_t value = (uint32_t)record[DATA_AT] << 8 | record[DATA_AT + 1];
        int type = record[TYPE_AT];
        ended = type == END_OF_FILE; /* another file may follow, as a bootloader does */
        base = type == SEGMENT_BASE  ? value << 4
               : type == LINEAR_BASE ? value << 16
               : ended               ? 0
                                     : base;
        if (type == DATA &&
            !place(image, (uint64_t)base + offset, record + DATA_AT, record[COUNT_AT]))
            return VP_FAIL_AT_LINE(
                input, error, "address %X is past any simulated AVR's flash; " HINT, base + offset);
    }
    return false;
}

bool firmware_read(firmware *image, const char *path, vp_error *error)
{
    vp_input input;
    if (!vp_input_open(&input, path, error))
        return false;
    memset(image->flash, 0xFF, sizeof image->flash);
    memset(image->eeprom, 0xFF, sizeof image->eeprom);
    image->flash_start = FLASH_LIMIT;
    bool is_elf = vp_input_fill(&input, SELFMAG) >= SELFMAG &&
                  memcmp(vp_input_data(&input), ELFMAG, SELFMAG) == 0;
    bool read = (is_elf ? read_elf : read_hex)(image, &input, error) &&
                (image->flash_end || VP_FAIL(error, "%s: it holds no AVR code; " HINT, input.name));
    vp_input_close(&input);
    return read;
}
