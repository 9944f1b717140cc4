#include "capture/archive.h"

#include "base/memory.h"

#include <isa-l/crc.h>
#include <isa-l/igzip_lib.h>
#include <stdlib.h>
#include <string.h>
#include <unzip.h>

enum { MEMBER_LIMIT = 1 << 18, TEXT_LIMIT = 16 << 20, CACHE = 16 << 10 };

#define INFLATED_LIMIT ((uint64_t)256 << 30)
#define DAMAGED "%s: the archive is cut short or damaged%s%s; copy or save it again"

typedef struct {
    char name[48];
    unz64_file_pos position;
} entry;

struct vp_archive {
    vp_input *input;
    unzFile zip;
    entry *entries; /* sorted by name */
    size_t count, capacity;

    /* minizip reads a byte at a time, and searches the last 64 KiB backwards. */
    uint64_t position, cache_start;
    size_t cache_size;
    uint8_t cache[CACHE];
};

struct vp_member {
    vp_archive *archive;
    const char *name;
    unz_file_info64 info;
    uint64_t offset, packed_left, produced;
    uint32_t crc;
    struct inflate_state inflater; /* this and the buffer are large, and start unset */
    uint8_t packed[CACHE];
};

static void *io_open(void *archive, const void *name, int mode)
{
    return archive;
}

static uLong io_read(void *opaque, void *stream, void *bytes, uLong size)
{
    vp_archive *archive = opaque;
    uLong done = 0;
    while (done < size) {
        if (archive->position - archive->cache_start >= archive->cache_size) {
            archive->cache_start = archive->position - archive->position % CACHE;
            archive->cache_size =
                archive->position < archive->input->size
                    ? vp_input_read_at(archive->input, archive->cache_start, archive->cache, CACHE)
                    : 0;
        }
        size_t at = archive->position - archive->cache_start;
        if (at >= archive->cache_size)
            break;
        size_t count = VP_MIN(size - done, archive->cache_size - at);
        memcpy((uint8_t *)bytes + done, archive->cache + at, count);
        archive->position += count;
        done += count;
    }
    return done;
}

static ZPOS64_T io_tell(void *archive, void *stream)
{
    return ((vp_archive *)archive)->position;
}

static long io_seek(void *opaque, void *stream, ZPOS64_T offset, int from)
{
    vp_archive *archive = opaque;
    archive->position = offset + (from == ZLIB_FILEFUNC_SEEK_END   ? archive->input->size
                                  : from == ZLIB_FILEFUNC_SEEK_CUR ? archive->position
                                                                   : 0);
    return 0;
}

static int io_fine(void *archive, void *stream)
{
    return 0;
}

static int compare_names(const void *a, const void *b)
{
    return strcmp(a, b); /* an entry starts with its name */
}

static bool list_members(vp_archive *archive, vp_error *error)
{
    const char *file = archive->input->name;
    uint64_t inflated = 0;
    int status = archive->zip ? unzGoToFirstFile(archive->zip) : UNZ_BADZIPFILE;
    for (; status == UNZ_OK; status = unzGoToNextFile(archive->zip)) {
        entry found = {0};
        unz_file_info64 info;
        status = unzGetCurrentFileInfo64(archive->zip, &info, found.name, sizeof found.name - 1,
                                         NULL, 0, NULL, 0);
        if (status != UNZ_OK || unzGetFilePos64(archive->zip, &found.position) != UNZ_OK)
            break;
        inflated += VP_MIN(info.uncompressed_size, INFLATED_LIMIT + 1);
        if (archive->count == MEMBER_LIMIT || inflated > INFLATED_LIMIT)
            return VP_FAIL(error,
                           "%s: it is past the limit of %d members or 256 GiB inflated; save a "
                           "shorter part of the capture",
                           file, MEMBER_LIMIT);
        archive->entries =
            vp_grow(archive->entries, &archive->capacity, archive->count + 1, sizeof found);
        archive->entries[archive->count++] = found;
    }
    if (status != UNZ_END_OF_LIST_OF_FILE || !archive->count)
        return VP_FAIL(error, DAMAGED, file, " at its end, where the list of members belongs", "");
    qsort(archive->entries, archive->count, sizeof(entry), compare_names);
    return true;
}

vp_archive *vp_archive_open(vp_input *input, vp_error *error)
{
    if (!vp_input_make_seekable(input, error))
        return NULL;
    vp_archive *archive = vp_alloc(sizeof *archive);
    zlib_filefunc64_def io = {io_open, io_read, NULL, io_tell, io_seek, io_fine, io_fine, archive};
    archive->input = input;
    archive->zip = unzOpen2_64("", &io);
    if (list_members(archive, error))
        return archive;
    vp_archive_close(archive);
    return NULL;
}

void vp_archive_close(vp_archive *archive)
{
    if (archive->zip)
        unzClose(archive->zip);
    free(archive->entries);
    free(archive);
}

static const entry *find(const vp_archive *archive, const char *name)
{
    return bsearch(name, archive->entries, archive->count, sizeof(entry), compare_names);
}

bool vp_archive_has(const vp_archive *archive, const char *name)
{
    return find(archive, name) != NULL;
}

size_t vp_archive_count(const vp_archive *archive, const char *prefix)
{
    size_t count = 0;
    for (size_t i = 0; i < archive->count; i++)
        count += strncmp(archive->entries[i].name, prefix, strlen(prefix)) == 0;
    return count;
}

static size_t fetch_packed(vp_member *member, void *bytes, size_t size)
{
    vp_input *input = member->archive->input;
    size_t count =
        member->offset < input->size
            ? vp_input_read_at(input, member->offset, bytes, VP_MIN(size, member->packed_left))
            : 0;
    member->offset += count;
    member->packed_left -= count;
    return count;
}

vp_member *vp_member_open(vp_archive *archive, const char *name, vp_error *error)
{
    const entry *found = find(archive, name);
    unz_file_info64 info;
    if (!found || unzGoToFilePos64(archive->zip, &found->position) != UNZ_OK ||
        unzGetCurrentFileInfo64(archive->zip, &info, NULL, 0, NULL, 0, NULL, 0) != UNZ_OK ||
        (info.compression_method != 0 && info.compression_method != Z_DEFLATED) ||
        (info.flag & 1) || unzOpenCurrentFile2(archive->zip, NULL, NULL, 1) != UNZ_OK) {
        vp_set_error(error, DAMAGED, archive->input->name,
                     found ? ", or is encrypted, at member " : ": it lacks member ", name);
        return NULL;
    }
    vp_member *member = vp_reserve(sizeof *member);
    member->produced = member->crc = 0;
    member->archive = archive;
    member->name = found->name;
    member->info = info;
    member->offset = unzGetCurrentFileZStreamPos64(archive->zip);
    member->packed_left = info.compressed_size;
    unzCloseCurrentFile(archive->zip);
    isal_inflate_init(&member->inflater);
    return member;
}

void vp_member_close(vp_member *member)
{
    free(member);
}

/* `*count` is less than `size` only at the end of the stream. False if the stream is damaged. */
static bool inflate_member(vp_member *member, uint8_t *bytes, size_t size, size_t *count)
{
    struct inflate_state *state = &member->inflater;
    state->next_out = bytes;
    state->avail_out = (uint32_t)size;
    bool ok = true, moved = true;
    while (ok && moved && state->avail_out && state->block_state != ISAL_BLOCK_FINISH) {
        if (!state->avail_in) {
            state->next_in = member->packed;
            state->avail_in = (uint32_t)fetch_packed(member, member->packed, sizeof member->packed);
        }
        uint32_t input = state->avail_in, room = state->avail_out;
        ok = isal_inflate(state) == ISAL_DECOMP_OK;
        moved = state->avail_in < input || state->avail_out < room;
    }
    *count = size - state->avail_out;
    return ok;
}

bool vp_member_read(vp_member *member, void *bytes, size_t size, size_t *count, vp_error *error)
{
    const unz_file_info64 *info = &member->info;
    bool ok = true;
    if (info->compression_method == Z_DEFLATED)
        ok = inflate_member(member, bytes, size, count);
    else
        *count = fetch_packed(member, bytes, size);
    member->crc = crc32_gzip_refl(member->crc, bytes, *count);
    member->produced += *count;
    if (member->produced >= info->uncompressed_size || *count < size)
        ok = ok && member->produced == info->uncompressed_size && member->crc == info->crc;
    return ok || VP_FAIL(error, DAMAGED, member->archive->input->name, " in member ", member->name);
}

char *vp_archive_text(vp_archive *archive, const char *name, vp_error *error)
{
    enum { PIECE = 4096 };
    vp_member *member = vp_member_open(archive, name, error);
    char *text = NULL;
    size_t size = 0, capacity = 0, count = PIECE;
    bool ok = member != NULL;
    for (; ok && count == PIECE; size += count) {
        text = vp_grow(text, &capacity, size + PIECE + 1, 1);
        ok = vp_member_read(member, text + size, PIECE, &count, error) &&
             (size + count <= TEXT_LIMIT ||
              VP_FAIL(error, "%s: member %s is past the limit of 16 MiB", archive->input->name,
                      name));
        text[size + count] = '\0';
    }
    vp_member_close(member);
    if (ok)
        return text;
    free(text);
    return NULL;
}
