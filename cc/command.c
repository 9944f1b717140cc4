#include "cc/command.h"

#include "base/memory.h"
#include "base/output.h"
#include "cc/compile.h"
#include "cc/files.h"
#include "cc/includes.h"
#include "cc/sketch.h"
#include "cc/sources.h"

#include <errno.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

typedef struct {
    cc_build build;
    const char *lib, *platform, *board, *kept_folder;
    cc_list inputs, library_folders;
    bool join, help;
} request;

static void print_help(const char *lib)
{
    fputs(
        "Usage: vpanel cc --platform NAME -o PROGRAM SOURCES... [COMPILER FLAGS]\n\n"
        "Builds microcontroller sources for this PC, against a stand-in for their SDK. Start the\n"
        "program with 'vpanel run'. SOURCES are .c, .cpp and .ino files, and folders: a project,\n"
        "a sketch or an Arduino library. Their headers are found without -I.\n\n"
        "Options:\n"
        "  --platform NAME    the SDK, from the list below\n"
        "  -o PROGRAM         what to build\n"
        "  --board NAME       the board: its clock, pins and I2C buffer (default: the first)\n"
        "  --libraries DIR    a folder of Arduino libraries; only those in use are built\n"
        "  -v, --verbose      print each command as it is run\n"
        "  --print-command    print the commands, and run none\n"
        "  --build-dir DIR    keep the objects there, and compile only what has changed\n"
        "  -c                 compile one source to an object\n"
        "  --join             only write the .ino files as one C++ file, to -o\n\n"
        "Every other flag goes to the compiler, after -g -Og. CC and CXX choose the compilers.\n\n"
        "Platforms:\n",
        stdout);
    cc_list names = cc_platform_names(lib);
    for (size_t i = 0; i < names.count; i++) {
        cc_platform platform;
        vp_error error;
        if (!cc_platform_load(&platform, lib, names.items[i], NULL, &error))
            continue;
        printf("  %-9s %s", platform.name, platform.about);
        for (size_t k = 0; k < platform.boards.count; k++)
            printf("%s %s", k ? "," : "\n            boards:", platform.boards.items[k]);
        putchar('\n');
    }
    fputs("\nExamples:\n"
          "  vpanel cc --platform stm32 -o menu Core Drivers/oled\n"
          "  vpanel cc --platform arduino -o demo demo.ino --libraries ~/Arduino/libraries\n"
          "  vpanel cc --platform pico -o clock main.c oled.c -fsanitize=address\n",
          stdout);
}

static bool matches(const char *flag, const char *patterns)
{
    cc_list list = {0};
    cc_add_words(&list, patterns);
    return cc_matches(&list, flag);
}

/* `value` is the word after it, for a flag that takes one. */
static void take_flag(request *self, const char *flag, const char *value)
{
    cc_build *build = &self->build;
    if (matches(flag, "-mcpu=cortex* -mthumb* -mfpu=* -mfloat-abi=* -mmcu=* -specs=* --specs=* -T* "
                      "-lnosys -flto*"))
        return; /* these only apply to the real processor */
    if (matches(flag, "-I*")) {
        cc_add_include(build, value ? value : flag + 2);
        return;
    }
    cc_list *compile = matches(flag, "-std=*++*") ? &build->cxx
                       : matches(flag, "-std=*")  ? &build->c
                                                  : &build->compile;
    cc_list *lists[] = {
        matches(flag, "-l* -L* -Wl,* -Xlinker -u -no-pie -rdynamic -static* -fuse-ld=*") ? NULL
                                                                                         : compile,
        matches(flag, "-std=* -x* -D* -U* -i* -M* -E -S") ? NULL : &build->link};
    for (size_t i = 0; i < VP_COUNT(lists); i++) {
        if (lists[i])
            cc_add(lists[i], flag);
        if (lists[i] && value)
            cc_add(lists[i], value);
    }
}

static bool take_option(request *self, const char *name, const char *value)
{
    if (matches(name, "--platform"))
        self->platform = value;
    else if (matches(name, "--board"))
        self->board = value;
    else if (matches(name, "-o --output"))
        self->build.output = value;
    else if (matches(name, "--build-dir"))
        self->kept_folder = value;
    else if (matches(name, "--libraries --library"))
        cc_add(&self->library_folders, value);
    else if (matches(name, "-v --verbose"))
        self->build.verbose = true;
    else if (matches(name, "--print-command --print --dry-run -n"))
        self->build.print_only = true;
    else if (matches(name, "--join"))
        self->join = true;
    else if (matches(name, "-h --help"))
        self->help = true;
    else if (matches(name, "-c"))
        self->build.no_link = true;
    else
        return matches(name, "--");
    return true;
}

static bool parse(request *self, int count, char **words, vp_error *error)
{
    static const char own[] = "--platform --board -o --output --build-dir --libraries --library";
    static const char compilers[] = "-I -D -U -L -l -u -x -T -include -imacros -isystem -iquote "
                                    "-idirafter -MF -MT -MQ -Xlinker --param";
    for (int i = 0; i < count; i++) {
        char *word = words[i], *value = NULL;
        const char *name = cc_text("%.*s", (int)strcspn(word, "="), word);
        if (matches(name, own) && strchr(word, '=')) {
            take_option(self, name, strchr(word, '=') + 1);
            continue;
        }
        if (matches(word, own) || matches(word, compilers)) {
            if (++i == count)
                return VP_FAIL(error, "%s needs a value; see 'vpanel cc --help'", word);
            value = words[i];
        }
        if (*word != '-')
            cc_add(&self->inputs, word);
        else if (matches(word, "-o?*"))
            self->build.output = word + 2;
        else if (!take_option(self, word, value))
            take_flag(self, word, value);
        self->build.no_link |= matches(word, "-E -S");
    }
    return true;
}

static bool collect_inputs(request *self, vp_error *error)
{
    cc_build *build = &self->build;
    if (!cc_platform_load(&build->platform, self->lib, self->platform, self->board, error))
        return false;
    if (!build->output || !*build->output)
        return VP_FAIL(error, "name the program to build with -o PROGRAM");
    if (!self->join && cc_has_extension(build->output, "c|h|hpp|ino|pde|" CC_CXX_EXTENSIONS))
        return VP_FAIL(error, "-o %s would overwrite a source; name the program after -o",
                       build->output);
    for (size_t i = 0; i < self->library_folders.count; i++)
        if (!cc_offer_libraries(build, self->library_folders.items[i]))
            return VP_FAIL(error, "%s holds no Arduino library; name the folder that they are in",
                           self->library_folders.items[i]);
    for (size_t i = 0; i < self->inputs.count; i++) {
        if (vp_same_file(self->inputs.items[i], build->output))
            return VP_FAIL(error, "%s is an input; name something else after -o", build->output);
        if (!cc_add_input(build, self->inputs.items[i], error))
            return false;
    }
    if (build->sketches.count && strcmp(build->platform.name, "arduino") != 0)
        return VP_FAIL(error, "%s is a sketch; build it with --platform arduino",
                       build->sketches.items[0]);
    for (size_t i = 1; i < build->sketches.count; i++)
        if (cc_is_main_sketch(*build->sketches.items) &&
            cc_is_main_sketch(build->sketches.items[i]))
            return VP_FAIL(error, "%s and %s are two sketches; build one at a time",
                           *build->sketches.items, build->sketches.items[i]);
    if (!build->sketches.count && (self->join || build->sources.count + build->objects.count == 0))
        return VP_FAIL(error, "there is nothing to build; name .c, .cpp or .ino files, or a folder "
                              "that has some");
    if (build->no_link && build->sources.count + (build->sketches.count > 0) != 1)
        return VP_FAIL(error, "-c, -E and -S take one source at a time");
    return vp_output_possible(build->output, error);
}

static bool make_folder(request *self, vp_error *error)
{
    const char *temporary = getenv("TMPDIR");
    char *path = self->kept_folder
                     ? cc_text("%s", self->kept_folder)
                     : cc_text("%s/vpanel-cc-XXXXXX", temporary && *temporary ? temporary : "/tmp");
    if (self->kept_folder ? mkdir(path, 0777) != 0 && !cc_is_folder(path) : !mkdtemp(path))
        return VP_FAIL(error, "cannot make the folder %s: %s; name another with --build-dir", path,
                       strerror(errno));
    self->build.folder = cc_real_path(path);
    self->build.keeps_folder = self->kept_folder != NULL;
    return true;
}

static bool build_in_folder(cc_build *build, vp_error *error)
{
    if (!cc_follow_includes(build, error))
        return false;
    if (build->sketches.count) {
        /* The sketch is compiled first, because it is the most likely to have errors. */
        cc_list sources = {0};
        cc_add(&sources, cc_text("%s/%s.cpp", build->folder, cc_base_name(*build->sketches.items)));
        if (!cc_join_sketch(&build->sketches, *sources.items, error))
            return false;
        cc_add_all(&sources, &build->sources);
        build->sources = sources;
    }
    return cc_compile(build, error);
}

static void remove_folder(const char *folder)
{
    cc_list paths = cc_entries(folder);
    for (size_t i = 0; i < paths.count; i++)
        unlink(paths.items[i]);
    rmdir(folder);
}

static bool run_build(request *self, vp_error *error)
{
    if (!collect_inputs(self, error))
        return false;
    if (self->join)
        return cc_join_sketch(&self->build.sketches, self->build.output, error);
    /* Ctrl-C ends the compilers at once, and this process after it has cleaned up. */
    sigset_t stop_signals, before;
    sigemptyset(&stop_signals);
    sigaddset(&stop_signals, SIGINT);
    sigaddset(&stop_signals, SIGTERM);
    sigaddset(&stop_signals, SIGHUP);
    sigprocmask(SIG_BLOCK, &stop_signals, &before);
    bool made = make_folder(self, error), built = made && build_in_folder(&self->build, error);
    /* Printed commands need the folder. */
    if (made && !self->kept_folder && !self->build.print_only)
        remove_folder(self->build.folder);
    sigprocmask(SIG_SETMASK, &before, NULL);
    return built;
}

bool cc_command(int count, char **words, const char *lib, vp_error *error)
{
    request self = {.lib = lib};
    bool ok = parse(&self, count, words, error);
    if (ok && self.help)
        print_help(lib);
    else if (ok)
        ok = run_build(&self, error);
    cc_free_all();
    return ok;
}
