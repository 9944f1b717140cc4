#include "call_chain.h"

#include <execinfo.h>
#include <limits.h>
#include <link.h>
#include <string.h>
#include <sys/syscall.h>

enum { MOST_FRAMES = 24, CACHE_SIZE = 4096, SITE_MASK = 0xFFFF };

/* Each entry is the upper bits of a chain's hash, and its number. */
static _Atomic uint64_t cache[CACHE_SIZE];

/* These are in CPython's stable interface since 3.10, and exist since 3.9. */
static struct {
    int (*is_initialized)(void);
    void *(*thread_state)(void);
    int (*take_lock)(void);
    void (*release_lock)(int state);
    void *(*current_frame)(void *thread);
    void *(*frame_before)(void *frame);
    void *(*code_of)(void *frame);
    int (*line_of)(void *frame);
    void *(*attribute)(void *object, const char *name);
    const char *(*utf8)(void *text, ssize_t *size);
    void (*release)(void *object);
    void (*fetch_error)(void **type, void **value, void **traceback);
    void (*restore_error)(void *type, void *value, void *traceback);
} python;
static _Atomic bool has_python;

void call_chain_prepare(void)
{
    static const char *const names[] = {"Py_IsInitialized",
                                        "PyGILState_GetThisThreadState",
                                        "PyGILState_Ensure",
                                        "PyGILState_Release",
                                        "PyThreadState_GetFrame",
                                        "PyFrame_GetBack",
                                        "PyFrame_GetCode",
                                        "PyFrame_GetLineNumber",
                                        "PyObject_GetAttrString",
                                        "PyUnicode_AsUTF8AndSize",
                                        "Py_DecRef",
                                        "PyErr_Fetch",
                                        "PyErr_Restore"};
    void *found[sizeof names / sizeof *names];
    _Static_assert(sizeof found == sizeof python, "a name for each function");
    backtrace(found, 1);
    for (size_t i = 0; i < sizeof names / sizeof *names; i++)
        if (has_python || !(found[i] = dlsym(RTLD_DEFAULT, names[i])))
            return;
    memcpy(&python, found, sizeof python);
    has_python = true;
}

/* Takes a frame that has been printed behind the text, unless it is cut off or would break the
 * line. */
static void accept_frame(call_chain *chain, int length)
{
    if (length > 0 && (size_t)length < sizeof chain->text - chain->size &&
        !strpbrk(chain->text + chain->size + 1, "\t\r\n"))
        chain->size += (uint32_t)length;
}

static void add_python_frame(call_chain *chain, void *frame)
{
    void *code = python.code_of(frame), *file = python.attribute(code, "co_filename"),
         *function = python.attribute(code, "co_name");
    const char *path = file ? python.utf8(file, NULL) : NULL,
               *name = function ? python.utf8(function, NULL) : NULL;
    if (path && name)
        accept_frame(chain, snprintf(chain->text + chain->size, sizeof chain->text - chain->size,
                                     "\t%s:%d:%s", path, python.line_of(frame), name));
    python.release(function);
    python.release(file);
    python.release(code);
}

static void add_python_frames(call_chain *chain)
{
    void *thread = has_python && python.is_initialized() ? python.thread_state() : NULL, *error[3];
    if (!thread)
        return;
    int lock = python.take_lock();
    python.fetch_error(&error[0], &error[1], &error[2]);
    void *frame = python.current_frame(thread);
    for (int count = 0; frame; count++) {
        add_python_frame(chain, frame);
        void *before = count < MOST_FRAMES ? python.frame_before(frame) : NULL;
        python.release(frame);
        frame = before;
    }
    python.restore_error(error[0], error[1], error[2]);
    python.release_lock(lock);
}

static void add_native_frame(call_chain *chain, const char *return_address, const char *program)
{
    Dl_info symbol;
    struct link_map *file;
    const char *call = return_address - 1;
    if (!dladdr1(call, &symbol, (void **)&file, RTLD_DL_LINKMAP) ||
        strstr(file->l_name, "/preload.so"))
        return;
    accept_frame(chain, snprintf(chain->text + chain->size, sizeof chain->text - chain->size,
                                 "\t%s+0x%zx", *file->l_name ? file->l_name : program,
                                 (size_t)((uintptr_t)call - file->l_addr)));
}

void call_chain_capture(call_chain *chain)
{
    void *frames[MOST_FRAMES];
    chain->size = 0;
    add_python_frames(chain);
    int count = chain->size ? 0 : backtrace(frames, MOST_FRAMES);
    chain->hash = count ? hash_bytes(frames, (size_t)count * sizeof *frames)
                        : hash_bytes(chain->text, chain->size);
    uint64_t known = cache[(chain->hash >> 32) % CACHE_SIZE];
    chain->site = (known ^ chain->hash) <= SITE_MASK ? known & SITE_MASK : 0;
    if (chain->site) {
        chain->size = 0;
    } else if (count) {
        char program[PATH_MAX] = "";
        SYSCALL(readlinkat, 0, "/proc/self/exe", program, sizeof program - 1);
        for (int i = 0; i < count; i++)
            add_native_frame(chain, frames[i], program);
    }
}

void call_chain_remember(const call_chain *chain, uint32_t site)
{
    cache[(chain->hash >> 32) % CACHE_SIZE] = (chain->hash & ~(uint64_t)SITE_MASK) | site;
}
