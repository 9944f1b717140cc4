/* The simulators have readers too, but they trust the file, skip sections that objcopy keeps, and
 * run what they have of a damaged HEX file. */
#include "image.h"

#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

enum { FILE_LIMIT = 64 << 20 };

typedef struct {
    image_file *image;
    const image_target *target;
    void *memory;
    vp_error *error;
} loader;

static bool place(const loader *self, uint64_t address, const uint8_t *bytes, size_t count)
{
    return !count || self->target->place(self->memory, address, bytes, count) ||
           VP_FAIL(self->error,
                   "its %zu byte%s at address 0x%llX do not fit the flash of any %s that vpanel "
                   "simulates",
                   count, vp_plural(count), (unsigned long long)address, self->target->name);
}

static int by_address(const void *first, const void *second)
{
    const image_function *a = first, *b = second;
    return a->start != b->start ? (a->start > b->start) - (a->start < b->start)
                                : strcmp(b->name, a->name);
}

static void read_symbols(image_file *image, Elf_Scn *table, size_t names)
{
    size_t function_room = 0, source_room = 0;
    Elf_Data *data = elf_getdata(table, NULL);
    GElf_Sym symbol;
    for (int i = 0; data && gelf_getsym(data, i, &symbol); i++) {
        const char *name = elf_strptr(image->elf, names, symbol.st_name);
        if (name && GELF_ST_TYPE(symbol.st_info) == STT_FILE) {
            image->sources = vp_grow(image->sources, &source_room, image->source_count + 1,
                                     sizeof *image->sources);
            image->sources[image->source_count++] = name;
        } else if (name && GELF_ST_TYPE(symbol.st_info) == STT_FUNC && symbol.st_size) {
            image->functions = vp_grow(image->functions, &function_room, image->function_count + 1,
                                       sizeof *image->functions);
            /* Of several names for one handler, the weak ones are only aliases. */
            bool is_alias = GELF_ST_BIND(symbol.st_info) == STB_WEAK && symbol.st_size <= 2;
            image->functions[image->function_count] =
                (image_function){name, (uint32_t)symbol.st_value & ~1U, (uint32_t)symbol.st_size};
            image->function_count += !is_alias;
        }
    }
    if (image->function_count)
        qsort(image->functions, image->function_count, sizeof *image->functions, by_address);
}

/* The linker may put the file's own headers into the first segment, which no programmer writes. */
static uint64_t header_bytes_in(Elf *elf, const GElf_Phdr *segment)
{
    uint64_t first = segment->p_offset ? 0 : segment->p_filesz;
    GElf_Shdr header;
    for (Elf_Scn *section = NULL; first && (section = elf_nextscn(elf, section));)
        if (gelf_getshdr(section, &header) && header.sh_flags & SHF_ALLOC && header.sh_size)
            first = VP_MIN(first, header.sh_offset);
    return first;
}

static bool read_elf(const loader *self)
{
    static const char damaged[] = "this ELF file is cut short or damaged; build it again";
    image_file *image = self->image;
    GElf_Ehdr header;
    elf_version(EV_CURRENT);
    image->elf = elf_memory((char *)image->bytes, image->size);
    if (!image->elf || !gelf_getehdr(image->elf, &header))
        return VP_FAIL(self->error, damaged);
    if (header.e_machine != self->target->machine)
        return header.e_machine == EM_AVR || header.e_machine == EM_ARM
                   ? VP_FAIL(self->error, "this ELF file is not for an %s; leave out --mcu",
                             self->target->name)
                   : VP_FAIL(self->error, "this ELF file is not for an AVR or an STM32; start a "
                                          "program for this computer with `vpanel run`");
    if (header.e_type != ET_EXEC)
        return VP_FAIL(self->error, "this is an object file or a library; link it first");
    /* libelf reads its tables in place, and a linker always aligns them. */
    if (header.e_ident[EI_CLASS] != ELFCLASS32 || (header.e_phoff | header.e_shoff) % 4 ||
        header.e_shoff + (uint64_t)header.e_shnum * sizeof(Elf32_Shdr) > image->size)
        return VP_FAIL(self->error, damaged);
    for (int i = 0; i < header.e_phnum; i++) {
        GElf_Phdr segment;
        if (!gelf_getphdr(image->elf, i, &segment) || segment.p_offset > image->size ||
            segment.p_filesz > image->size - segment.p_offset)
            return VP_FAIL(self->error, damaged);
        uint64_t skipped = header_bytes_in(image->elf, &segment);
        if (segment.p_type == PT_LOAD &&
            !place(self, segment.p_paddr + skipped, image->bytes + segment.p_offset + skipped,
                   segment.p_filesz - skipped))
            return false;
    }
    GElf_Shdr table;
    for (Elf_Scn *section = NULL; (section = elf_nextscn(image->elf, section));)
        if (gelf_getshdr(section, &table) && table.sh_type == SHT_SYMTAB) {
            read_symbols(image, section, table.sh_link);
            break;
        }
    return true;
}

enum { COUNT_AT, ADDRESS_AT, TYPE_AT = 3, DATA_AT, RECORD_LIMIT = DATA_AT + 256 };
enum { DATA, END_OF_FILE, SEGMENT_BASE, SEGMENT_START, LINEAR_BASE, LINEAR_START };

static const char *parse_record(const char *text, uint8_t record[RECORD_LIMIT])
{
    size_t count = 0;
    uint8_t sum = 0;
    if (*text++ != ':')
        return "this is neither ELF nor Intel HEX, nor a binary that starts with a vector "
               "table; " IMAGE_HINT;
    for (; count < RECORD_LIMIT && vp_hex_digit(text[0]) >= 0 && vp_hex_digit(text[1]) >= 0;
         text += 2)
        sum += record[count++] = (uint8_t)(vp_hex_digit(text[0]) << 4 | vp_hex_digit(text[1]));
    if (*text || count != record[COUNT_AT] + DATA_AT + 1U || record[TYPE_AT] > LINEAR_START)
        return "this Intel HEX record is damaged; build or copy the file again";
    return sum ? "the checksum is wrong; build or copy the file again" : NULL;
}

static bool read_hex(const loader *self, vp_input *input)
{
    uint32_t base = 0;
    bool ended = false, has_data = false;
    vp_input_as_text(input);
    for (char *line; vp_input_line(input, &line, self->error);) {
        if (!line)
            return ended || !has_data ||
                   VP_FAIL_AT_LINE(input, self->error,
                                   "the file stops before its end record; build or copy it again");
        line = vp_trim(line);
        if (!*line || (ended && *line != ':'))
            continue;
        uint8_t record[RECORD_LIMIT] = {0};
        const char *fault = parse_record(line, record);
        if (fault)
            return VP_FAIL_AT_LINE(input, self->error, "%s", fault);
        uint32_t offset = (uint32_t)record[ADDRESS_AT] << 8 | record[ADDRESS_AT + 1];
        uint32_t value = (uint32_t)record[DATA_AT] << 8 | record[DATA_AT + 1];
        int type = record[TYPE_AT];
        ended = type == END_OF_FILE; /* another file may follow, as a bootloader does */
        has_data |= type == DATA;
        base = type == SEGMENT_BASE  ? value << 4
               : type == LINEAR_BASE ? value << 16
               : ended               ? 0
                                     : base;
        if (type == DATA &&
            !place(self, (uint64_t)base + offset, record + DATA_AT, record[COUNT_AT]))
            return vp_input_blame_line(input, self->error);
    }
    return false;
}

bool image_read(image_file *image, vp_input *input, const image_target *target, void *memory,
                vp_error *error)
{
    const loader self = {image, target, memory, error};
    size_t capacity = 0;
    *image = (image_file){input->name, vp_grow(NULL, &capacity, 1, 1)};
    for (size_t count; (count = vp_input_fill(input, 1)); image->size += count) {
        if (input->size > FILE_LIMIT || image->size > FILE_LIMIT)
            return VP_FAIL(error, "%s: it is larger than 64 MiB; " IMAGE_HINT, image->name);
        image->bytes = vp_grow(image->bytes, &capacity, image->size + count, 1);
        memcpy(image->bytes + image->size, vp_input_data(input), count);
        vp_input_skip(input, count);
    }
    if (!vp_input_sound(input, error))
        return false;
    bool is_elf = image->size >= SELFMAG && memcmp(image->bytes, ELFMAG, SELFMAG) == 0, read;
    if (is_elf || target->is_raw_binary(image->bytes, image->size)) {
        read = is_elf
                   ? read_elf(&self)
                   : place(&self,
                           target->raw_address ? target->raw_address(image->bytes, image->size) : 0,
                           image->bytes, image->size);
        if (!read)
            vp_prefix_error(error, "%s", image->name);
        return read;
    }
    vp_input text;
    vp_input_open_memory(&text, image->name, image->bytes, image->size);
    read = read_hex(&self, &text);
    vp_input_close(&text);
    return read;
}

void image_close(image_file *image)
{
    elf_end(image->elf);
    free(image->bytes);
    free(image->functions);
    free(image->sources);
    *image = (image_file){0};
}

const image_function *image_function_at(const image_file *image, uint32_t address)
{
    size_t low = 0, high = image->function_count;
    while (low < high) {
        size_t middle = (low + high) / 2;
        if (image->functions[middle].start <= address)
            low = middle + 1;
        else
            high = middle;
    }
    const image_function *found = low ? &image->functions[low - 1] : NULL;
    return found && address - found->start < found->size ? found : NULL;
}
