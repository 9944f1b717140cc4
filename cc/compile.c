#include "cc/compile.h"

#include "base/memory.h"
#include "cc/files.h"

#include <errno.h>
#include <inttypes.h>
#include <signal.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#define PLAIN_LETTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_+-=/.,:@%"

static cc_list compiler_for(bool cxx)
{
    cc_list words = {0};
    const char *chosen = getenv(cxx ? "CXX" : "CC");
    cc_add_words(&words, chosen ? chosen : "");
    if (!words.count)
        cc_add(&words, cxx ? "c++" : "cc");
    return words;
}

static void add_folders(cc_list *words, const cc_list *folders)
{
    for (size_t i = 0; i < folders->count; i++)
        cc_add(words, cc_text("-I%s", folders->items[i]));
}

/* The user's flags come last, to override ours. The stand-in's headers are searched first. */
static cc_list compile_command(const cc_build *build, const char *source)
{
    const cc_platform *platform = &build->platform;
    bool cxx = cc_has_extension(source, CC_CXX_EXTENSIONS);
    cc_list words = compiler_for(cxx);
    cc_add_words(&words, "-g -Og -pipe");
    cc_add_all(&words, &platform->compile);
    cc_add_all(&words, cxx ? &platform->cxx : &platform->c);
    add_folders(&words, &platform->includes);
    add_folders(&words, &build->includes);
    cc_add(&words, "-idirafter");
    cc_add(&words, build->folder);
    cc_add_all(&words, &build->compile);
    cc_add_all(&words, cxx ? &build->cxx : &build->c);
    cc_add(&words, "-c");
    cc_add(&words, source);
    return words;
}

/* The object's name has a hash of the command, so changed flags cause a new compilation. */
static const char *object_for(const cc_build *build, const char *source, const cc_list *command)
{
    uint64_t hash = 0xCBF29CE484222325; /* FNV-1a */
    for (size_t i = 0; i < command->count; i++)
        for (size_t k = 0; k <= strlen(command->items[i]); k++)
            hash = (hash ^ (uint8_t)command->items[i][k]) * 0x100000001B3;
    return cc_text("%s/%s-%016" PRIx64 ".o", build->folder, cc_base_name(source), hash);
}

/* Unlike the modification time, ctime advances when an old copy of a file is restored. */
static int64_t change_time(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0 ? status.st_ctim.tv_sec * VP_SECOND + status.st_ctim.tv_nsec
                                    : VP_NEVER;
}

/* Checks the dependencies in the .d file that the compiler wrote. */
static bool is_up_to_date(const char *object)
{
    const char *rule_path = cc_text("%s.d", object);
    int64_t made = change_time(object);
    char *rule;
    vp_error error;
    if (made == VP_NEVER || !cc_read(rule_path, &rule, &error))
        return false;
    char *at = strstr(rule, ": "), *name = rule;
    for (at = at ? at + 1 : NULL; at && *at; at++) {
        bool escaped = at[0] == '\\' && at[1];
        at += escaped;
        if (*at != '\n' && (*at != ' ' || escaped)) {
            *name++ = *at;
            continue;
        }
        *name = '\0';
        if (name > rule && change_time(rule) >= made)
            return false;
        name = rule;
    }
    return at != NULL;
}

static cc_list link_command(const cc_build *build, const cc_list *objects)
{
    bool cxx = build->objects.count > 0;
    for (size_t i = 0; i < build->sources.count; i++)
        cxx |= cc_has_extension(build->sources.items[i], CC_CXX_EXTENSIONS);
    cc_list words = compiler_for(cxx);
    cc_add_all(&words, objects);
    cc_add_all(&words, &build->objects);
    cc_add_all(&words, &build->link);
    cc_add(&words, build->platform.library);
    cc_add_all(&words, &build->platform.link);
    cc_add(&words, "-o");
    cc_add(&words, build->output);
    return words;
}

/* Quotes the words, so that the command can be pasted into a shell. */
static void print_command(const cc_list *words)
{
    for (size_t i = 0; i < words->count; i++) {
        const char *word = words->items[i];
        const char *quote = *word && !word[strspn(word, PLAIN_LETTERS)] ? "" : "'";
        fputs(quote, stdout);
        for (; *word; word++)
            printf(*word == '\'' ? "'\\%c'" : "%c", *word);
        printf("%s%c", quote, i + 1 < words->count ? ' ' : '\n');
    }
    fflush(stdout);
}

typedef struct {
    const cc_build *build;
    long running;
    bool failed;
    vp_error *error;
} pool;

static void wait_for_fewer_than(pool *self, long limit)
{
    while (self->running >= limit) {
        int status = 0;
        if (wait(&status) < 0 && errno == EINTR)
            continue;
        self->running--;
        if (status && !self->failed)
            self->failed =
                !VP_FAIL(self->error, "%s was not built; the compiler's messages are above",
                         self->build->output);
    }
}

/* Returns an errno. Signals that this process blocks are unblocked in the child. */
static int spawn(const cc_list *words)
{
    posix_spawnattr_t attributes;
    sigset_t none;
    pid_t child;
    sigemptyset(&none);
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setsigmask(&attributes, &none);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGMASK);
    int problem = posix_spawnp(&child, words->items[0], NULL, &attributes, words->items, environ);
    posix_spawnattr_destroy(&attributes);
    return problem;
}

static void start(pool *self, cc_list words)
{
    wait_for_fewer_than(self, VP_MAX(sysconf(_SC_NPROCESSORS_ONLN), 1));
    sigset_t pending;
    sigpending(&pending);
    if (!sigisemptyset(&pending))
        self->failed = !VP_FAIL(self->error, "the build was interrupted");
    if (self->failed)
        return;
    if (self->build->verbose || self->build->print_only)
        print_command(&words);
    if (self->build->print_only)
        return;
    int problem = spawn(&words);
    self->running += !problem;
    self->failed = problem;
    if (problem)
        vp_set_error(self->error,
                     "cannot start the compiler '%s': %s; install it, or set CC and CXX",
                     words.items[0], strerror(problem));
}

bool cc_compile(const cc_build *build, vp_error *error)
{
    pool self = {build, .error = error};
    cc_list objects = {0};
    for (size_t i = 0; i < build->sources.count; i++) {
        const char *source = build->sources.items[i];
        cc_list words = compile_command(build, source);
        const char *object = build->no_link ? build->output : object_for(build, source, &words);
        bool kept = build->keeps_folder && !build->no_link;
        cc_add(&objects, object);
        cc_add(&words, "-o");
        cc_add(&words, object);
        if (kept) {
            cc_add_words(&words, "-MMD -MF");
            cc_add(&words, cc_text("%s.d", object));
        }
        if (!kept || build->print_only || !is_up_to_date(object))
            start(&self, words);
    }
    wait_for_fewer_than(&self, 1);
    if (!build->no_link)
        start(&self, link_command(build, &objects));
    wait_for_fewer_than(&self, 1);
    return !self.failed;
}
