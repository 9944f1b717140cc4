#include "cc/compile.h"

#include "base/memory.h"
#include "cc/diagnosis.h"
#include "cc/files.h"
#include "cc/inert.h"
#include "cc/process.h"
#include "cc/reserve.h"

#include <errno.h>
#include <inttypes.h>
#include <signal.h>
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
    add_folders(&words, &platform->bundled);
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

/* The files that went into an object, from the .d file that the compiler wrote. */
static cc_list dependencies_of(const char *object)
{
    cc_list paths = {0};
    char *at = strstr(cc_contents(cc_text("%s.d", object)), ": "), *name = at, *end = at;
    for (at = at ? at + 1 : NULL; at && *at; at++) {
        bool escaped = (at[0] == '\\' && at[1] && strchr(" #\n", at[1])) || !strncmp(at, "$$", 2);
        at += escaped;
        if (*at != '\n' && (*at != ' ' || escaped)) {
            *end++ = *at;
        } else if (end > name) {
            *end++ = '\0';
            cc_add(&paths, name);
            name = end;
        }
    }
    return paths;
}

static bool is_up_to_date(const char *object)
{
    int64_t made = change_time(object);
    cc_list paths = dependencies_of(object);
    for (size_t i = 0; i < paths.count; i++)
        if (change_time(paths.items[i]) >= made)
            return false;
    return made != VP_NEVER && paths.count;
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

enum { MAX_JOBS = 64, LARGE_LIBRARY = 40 };

typedef struct {
    pid_t process;
    const char *object, *log;
} job;

typedef struct {
    const cc_build *build;
    job jobs[MAX_JOBS];
    long running, started;
    cc_list queue; /* the sources that are known to be needed */
    cc_reserve reserve;
    cc_list warnings, errors; /* what the compilers printed */
    cc_list made;             /* the objects that this build has compiled */
    bool failed, compiled;
    vp_error *error;
} pool;

/* As in the Arduino IDE, an #include in a branch that is not compiled brings in no library. */
static void queue_libraries_of(pool *self, const char *object)
{
    const cc_build *build = self->build;
    cc_list paths = build->deferred.count ? dependencies_of(object) : build->deferred;
    bool used = false, large = false;
    for (size_t i = 0; i < build->deferred.count; i++) {
        const char *owner = build->owners.items[i];
        if (!i || owner != build->owners.items[i - 1]) {
            used = false;
            large = i + LARGE_LIBRARY < build->owners.count &&
                    build->owners.items[i + LARGE_LIBRARY] == owner;
            for (size_t k = 0; k < paths.count && !used; k++)
                used = cc_is_within(paths.items[k], owner);
        }
        /* C has no constructors, so a C file that nothing refers to has no effect. */
        const char *source = build->deferred.items[i];
        if (used && !cc_has(&self->queue, source))
            cc_add_new(large && cc_has_extension(source, "c") ? &self->reserve.sources
                                                              : &self->queue,
                       source);
    }
}

static void wait_for_fewer_than(pool *self, long limit)
{
    while (self->running >= limit) {
        int status = 1;
        pid_t ended = wait(&status);
        long at = 0;
        while (at < self->running && ended >= 0 && self->jobs[at].process != ended)
            at++;
        if (at == self->running || (ended < 0 && errno == EINTR))
            continue;
        job done = self->jobs[at];
        self->jobs[at] = self->jobs[--self->running];
        cc_add(status ? &self->errors : &self->warnings, cc_contents(done.log));
        unlink(done.log);
        if (!status) {
            cc_add(&self->made, done.object);
            queue_libraries_of(self, done.object);
        }
        if (status && !self->failed)
            self->failed =
                !VP_FAIL(self->error, "%s was not built; the compiler's messages are above",
                         self->build->output);
    }
}

static void start(pool *self, cc_list words, const char *object)
{
    wait_for_fewer_than(self, VP_MIN(VP_MAX(sysconf(_SC_NPROCESSORS_ONLN), 1), MAX_JOBS));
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
    job *next = &self->jobs[self->running];
    *next = (job){0, object, cc_text("%s/%ld.log", self->build->folder, self->started++)};
    int problem = cc_spawn(&words, next->log, false, &next->process);
    self->running += !problem;
    self->failed = problem;
    if (problem)
        vp_set_error(self->error,
                     "cannot start the compiler '%s': %s; install it, or set CC and CXX",
                     words.items[0], strerror(problem));
}

static const char *start_source(pool *self, const char *source)
{
    const cc_build *build = self->build;
    cc_list words = compile_command(build, source);
    const char *object = build->no_link ? build->output : object_for(build, source, &words);
    cc_add(&words, "-o");
    cc_add(&words, object);
    if (!build->no_link) {
        cc_add_words(&words, "-MD -MF");
        cc_add(&words, cc_text("%s.d", object));
    }
    if (cc_has(&self->made, object) ||
        (build->keeps_folder && !build->no_link && !build->print_only && is_up_to_date(object)))
        queue_libraries_of(self, object);
    else
        start(self, words, object);
    return object;
}

static void compile_and_link(pool *self, const char *extra_source)
{
    const cc_build *build = self->build;
    cc_list objects = {0};
    size_t wanted = build->no_link ? 1 : SIZE_MAX;
    self->failed = false;
    self->errors = (cc_list){0};
    while (self->running || (objects.count < VP_MIN(self->queue.count, wanted) && !self->failed)) {
        if (objects.count < VP_MIN(self->queue.count, wanted) && !self->failed)
            cc_add(&objects, start_source(self, self->queue.items[objects.count]));
        else
            wait_for_fewer_than(self, self->running);
    }
    if (extra_source) {
        cc_add(&objects, start_source(self, extra_source));
        wait_for_fewer_than(self, 1);
    }
    self->compiled = !self->failed;
    if (!build->no_link)
        start(self, link_command(build, &objects), build->output);
    wait_for_fewer_than(self, 1);
}

/* A C99 inline function without an external definition links only where the compiler inlines it,
 * as it does at the board's -O2. */
static bool define_inline_functions(cc_build *build, const char *errors)
{
    cc_list names = cc_undefined_names(errors), lines = {0};
    for (size_t i = 0; i < build->sources.count && names.count; i++) {
        const char *source = build->sources.items[i];
        if (cc_has_extension(source, "c") && !cc_has(&build->deferred, source)) {
            cc_list more = cc_split(cc_contents(source), "\n");
            cc_add_all(&lines, &more);
        }
    }
    for (size_t i = 0; i < lines.count && !cc_has(&build->c, "-fgnu89-inline"); i++) {
        for (size_t k = 0; k < names.count && cc_find_word(lines.items[i], "inline"); k++) {
            if (cc_find_word(lines.items[i], names.items[k])) {
                cc_add(&build->c, "-fgnu89-inline");
                cc_add(&build->link, "-Wl,--allow-multiple-definition");
                return true;
            }
        }
    }
    return false;
}

bool cc_compile(cc_build *build, vp_error *error)
{
    pool self = {build, .error = error};
    cc_inert inert = {0};
    for (size_t i = 0; i < build->sources.count; i++)
        if (!cc_has(&build->deferred, build->sources.items[i]) ||
            (build->print_only && !build->no_link))
            cc_add(&self.queue, build->sources.items[i]);
    cc_inert_start(build);
    for (bool again = true; again;) {
        compile_and_link(&self, inert.source);
        const char *errors = cc_join(&self.errors, "");
        again = self.errors.count &&
                ((self.compiled && cc_queue_from_reserve(&self.reserve, errors, &self.queue)) ||
                 define_inline_functions(build, errors) || cc_inert_add(&inert, build, errors));
    }

    if (self.errors.count) {
        cc_diagnose(build, cc_join(&self.errors, ""), error);
    } else {
        fputs(cc_join(&self.warnings, ""), stderr);
        cc_inert_report(&inert);
    }
    return !self.failed;
}
