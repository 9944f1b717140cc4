/* Any one file. scripts/fuzz runs this once for each family of readers, from that family's seeds.
 */
#include "support.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    fuzz_read(NULL, data, size);
    return 0;
}
