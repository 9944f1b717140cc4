/* Starts MicroPython's Unix port through lib/vpanel/micropython/start.py, and reads its call stack,
 * which Python code cannot see there. */
#include "settings.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_FRAMES = 16, MOST_DISTANCE = 1024, MOST_OFFSET = 64, LARGEST_FRAME = 1 << 16 };

/* The C library passes the program's arguments to a constructor. */
__attribute__((constructor)) static void start_through_script(int count, char **words)
{
    char script[PATH_MAX];
    if (count < 2 || strncmp(basename(words[0]), "micropython", strlen("micropython")) != 0 ||
        !under_vpanel())
        return;
    int first = 1;
    while (first < count && words[first][0] == '-' && !strchr("cm", words[first][1]))
        first += words[first][1] == 'X' ? 2 : 1;
    snprintf(script, sizeof script, "%s/micropython/start.py", shipped_folder());
    if (first >= count || strcmp(words[first], script) == 0)
        return;
    /* Our modules share the heap with the script. A later -X of the user's replaces this one. */
    char **longer = calloc((size_t)count + 4, sizeof *longer), program[PATH_MAX] = "";
    if (longer && readlink("/proc/self/exe", program, sizeof program - 1) > 0) {
        memcpy(longer, (char *[]){words[0], "-X", "heapsize=16M"}, 3 * sizeof *longer);
        for (int i = 1; i <= count; i++)
            longer[i + 2] = i == first ? script : words[i - (i > first)];
        execv(program, longer);
    }
    free(longer);
}

/* Each running function has a jump buffer for exceptions on the C stack. Its first word points to
 * that of the caller, and its third is the same place in the interpreter for all of them. Near it
 * lies a pointer to the function's state: the function, and then its instruction pointer. */
static struct {
    long distance; /* in words, from the frame of the walk to the first jump buffer */
    long offset;   /* from a jump buffer to that pointer */
    uintptr_t resume;
} layout;

/* Reads through a pipe, so that a wrong address gives 0. */
static uintptr_t peek(const int *ends, uintptr_t address)
{
    uintptr_t word = 0;
    if (write(ends[1], as_pointer(address), sizeof word) == sizeof word)
        (void)!read(ends[0], &word, sizeof word);
    return word;
}

static bool fits(const int *ends, uintptr_t buffer, long offset, const uintptr_t functions[3])
{
    uintptr_t resume = peek(ends, buffer + 2 * sizeof buffer);
    for (int i = 0; i < 3; i++, buffer = peek(ends, buffer))
        if (peek(ends, peek(ends, buffer + (uintptr_t)offset * sizeof buffer)) != functions[i] ||
            peek(ends, buffer + 2 * sizeof buffer) != resume)
            return false;
    layout.offset = offset;
    layout.resume = resume;
    return true;
}

/* These depend on the compiler, so they are measured on a stack of three known functions. */
static void find_layout(const uintptr_t *frame, const uintptr_t functions[3])
{
    int ends[2];
    if (pipe(ends) != 0)
        return;
    for (long distance = 2; !layout.resume && distance < MOST_DISTANCE; distance++) {
        uintptr_t buffer = (uintptr_t)(frame + distance), next = peek(ends, buffer);
        if (next - buffer - 1 >= LARGEST_FRAME || peek(ends, next) - next - 1 >= LARGEST_FRAME)
            continue;
        layout.distance = distance;
        for (long i = 1; i < MOST_OFFSET; i++)
            if (fits(ends, buffer, -i, functions) || fits(ends, buffer, i, functions))
                break;
    }
    close(ends[0]);
    close(ends[1]);
}

/* The first call finds the three innermost functions in `words`. Each call writes up to 16 pairs of
 * a function and its instruction pointer there, and then 0. Returns their hash; 0 if it cannot. */
EXPORT int64_t vpanel_walk_micropython(uintptr_t *words)
{
    static bool has_tried;
    const uintptr_t *frame = __builtin_frame_address(0);
    if (!has_tried)
        find_layout(frame, words);
    has_tried = true;
    size_t count = 0;
    uint64_t hash = 0;
    for (const uintptr_t *buffer = frame + layout.distance;
         layout.resume && buffer && count < (size_t)2 * MOST_FRAMES; buffer = as_pointer(buffer[0]))
        if (buffer[2] == layout.resume) {
            const uintptr_t *state = as_pointer(buffer[layout.offset]);
            words[count++] = state[0];
            words[count++] = state[1];
            hash = (hash ^ hash >> 29 ^ state[1]) * 0x9E3779B97F4A7C15;
        }
    words[count] = 0;
    return (int64_t)(hash >> 3); /* a small integer, which needs no memory */
}
