/* The floor under reading a .sr file: inflating its members, and nothing else.
 *   inflate FILE once   as vpanel does, for timing as a whole process
 *   inflate FILE warm   prints the seconds that libdeflate takes with all memory in use already */
#include "base/memory.h"
#include "capture/archive.h"

#include <float.h>
#include <libdeflate.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unzip.h>

static bool inflate_once(const char *path)
{
    static uint8_t piece[256 << 10];
    vp_input input;
    vp_error error;
    vp_archive *archive =
        vp_input_open(&input, path, &error) ? vp_archive_open(&input, &error) : NULL;
    bool sound = archive != NULL;
    for (size_t chunk = 1; sound && chunk <= vp_archive_count(archive, "logic-1-"); chunk++) {
        vp_member *member = vp_member_open(archive, vp_label_of("logic-1-%zu", chunk).text, &error);
        sound = member != NULL;
        for (size_t count = 1; sound && count;)
            sound = vp_member_read(member, piece, sizeof piece, &count, &error);
        vp_member_close(member);
    }
    if (!sound)
        fprintf(stderr, "%s\n", error.message);
    return sound;
}

static double now(void)
{
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + (double)time.tv_nsec / 1e9;
}

/* The best of several rounds on the present member, or less than 0. */
static double time_member(unzFile zip, const unz_file_info *info)
{
    enum { ROUNDS = 20 };
    struct libdeflate_decompressor *inflater = libdeflate_alloc_decompressor();
    uint8_t *packed = vp_alloc(info->compressed_size), *whole = vp_alloc(info->uncompressed_size);
    bool sound =
        unzOpenCurrentFile2(zip, NULL, NULL, 1) == UNZ_OK &&
        unzReadCurrentFile(zip, packed, info->compressed_size) == (int)info->compressed_size;
    double best = DBL_MAX;
    for (int round = 0; sound && round < ROUNDS; round++) {
        double began = now();
        sound = libdeflate_deflate_decompress(inflater, packed, info->compressed_size, whole,
                                              info->uncompressed_size, NULL) == LIBDEFLATE_SUCCESS;
        double took = now() - began;
        best = VP_MIN(best, took);
    }
    libdeflate_free_decompressor(inflater);
    free(packed);
    free(whole);
    return sound ? best : -1;
}

static bool inflate_warm(const char *path)
{
    unzFile zip = unzOpen(path);
    double total = 0, seconds = zip ? 0 : -1;
    for (int at = unzGoToFirstFile(zip); at == UNZ_OK && seconds >= 0; at = unzGoToNextFile(zip)) {
        unz_file_info info;
        unzGetCurrentFileInfo(zip, &info, NULL, 0, NULL, 0, NULL, 0);
        total += seconds = info.compression_method == Z_DEFLATED ? time_member(zip, &info) : 0;
    }
    unzClose(zip);
    printf("%.6f\n", total);
    return seconds >= 0;
}

int main(int count, char **words)
{
    if (count != 3)
        return 2;
    return !(strcmp(words[2], "warm") == 0 ? inflate_warm : inflate_once)(words[1]);
}
