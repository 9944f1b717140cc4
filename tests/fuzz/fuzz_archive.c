/* The members of sigrok, DSView and Saleae sessions. They are packed here, since a changed byte in
 * a finished archive would only ever reach the check of its CRC. */
#include "support.h"

#include <isa-l/crc.h>
#include <string.h>

static void put(FILE *file, uint64_t value, int size)
{
    while (size--) {
        fputc((int)(value & 0xFF), file);
        value >>= 8;
    }
}

/* What the local header and the directory's entry have in common, for a stored member. */
static void put_description(FILE *file, const fuzz_member *member)
{
    put(file, 10, 2);
    put(file, 0, 8);
    put(file, crc32_gzip_refl(0, member->bytes, member->size), 4);
    put(file, member->size, 4);
    put(file, member->size, 4);
    put(file, strlen(member->name.text), 4);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    char *zip, *entries;
    size_t zip_size, entries_size, count = 0;
    FILE *file = open_memstream(&zip, &zip_size),
         *directory = open_memstream(&entries, &entries_size);
    fuzz_member member;
    for (const uint8_t *end = data + size; fuzz_next_member(&data, end, &member); count++) {
        fputs("PK\1\2\12\3", directory);
        put_description(directory, &member);
        put(directory, 0, 10);
        put(directory, (uint64_t)ftell(file), 4);
        fputs(member.name.text, directory);
        fputs("PK\3\4", file);
        put_description(file, &member);
        fputs(member.name.text, file);
        fwrite(member.bytes, 1, member.size, file);
    }
    fclose(directory);
    uint64_t start = (uint64_t)ftell(file);
    fwrite(entries, 1, entries_size, file);
    fputs("PK\5\6", file);
    put(file, (uint64_t)count << 32 | (uint64_t)count << 48, 8);
    put(file, entries_size | start << 32, 8);
    put(file, 0, 2);
    fclose(file);
    fuzz_read(NULL, (const uint8_t *)zip, zip_size);
    free(zip);
    free(entries);
    return 0;
}
