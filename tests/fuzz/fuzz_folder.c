/* The files of a Saleae binary export. They get names of our own, in a temporary folder. */
#include "support.h"

#include <unistd.h>

enum { MOST_FILES = 4 };

static vp_label path_of(const char *folder, int number)
{
    return vp_label_of("%s/digital_%d.bin", folder, number);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    char folder[] = "/tmp/vpanel-fuzz-XXXXXX";
    PROMISE(mkdtemp(folder));
    int count = 0;
    fuzz_member member;
    for (const uint8_t *at = data;
         count < MOST_FILES && fuzz_next_member(&at, data + size, &member);) {
        FILE *file = fopen(path_of(folder, count++).text, "wb");
        PROMISE(file);
        fwrite(member.bytes, 1, member.size, file);
        fclose(file);
    }
    fuzz_read(folder, data, size);
    while (count--)
        unlink(path_of(folder, count).text);
    rmdir(folder);
    return 0;
}
