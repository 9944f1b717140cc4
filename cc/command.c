#include "cc/command.h"

#include "base/memory.h"
#include "base/output.h"
#include "cc/compile.h"
#include "cc/detect.h"
#include "cc/files.h"
#include "cc/includes.h"
#include "cc/libraries.h"
#include "cc/project.h"
#include "cc/sketch.h"
#include "cc/sources.h"

#include <errno.h>
#include <ftw.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

typedef struct {
    cc_build build;
    const char *lib, *platform, *board, *target, *kept_folder;
    cc_list inputs, library_folders, includes;
    bool join, help;
} request;

static void print_help(const char *lib)
{
    fputs(
        "Usage: vpanel cc [-o PROGRAM] SOURCES... [COMPILER FLAGS]\n\n"
        "Builds microcontroller sources for this PC, against a stand-in for their SDK. Start the\n"
        "program with 'vpanel run'. SOURCES are .c, .cpp and .ino files, and folders: a project,\n"
        "a sketch or an Arduino library. A project's own files tell its platform, sources and\n"
        "flags: platformio.ini, CMakeLists.txt, a CubeMX, CubeIDE or Keil project.\n\n"
        "Options:\n"
        "  -o PROGRAM         what to build (default for a folder: a.out)\n"
        "  --platform NAME    the SDK, from the list below (default: told from the project)\n"
        "  --board NAME       the board: its clock, pins and I2C buffer (default: the first)\n"
        "  --target NAME      a PlatformIO environment, CMake executable or Keil target\n"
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
          "  vpanel cc -o menu MenuProject\n"
          "  vpanel cc --platform esp32 -o demo demo.ino\n"
          "  vpanel cc --platform pico -o clock main.c oled.c -fsanitize=address\n",
          stdout);
}

/* `value` is the word after it, for a flag that takes one. */
static void take_flag(request *self, const char *flag, const char *value)
{
    cc_build *build = &self->build;
    if (cc_is_like(flag,
                   "-mcpu=cortex* -mthumb* -mfpu=* -mfloat-abi=* -mmcu=* -specs=* --specs=* -T* "
                   "-lnosys -flto*"))
        return; /* these only apply to the real processor */
    if (cc_is_like(flag, "-I*")) {
        cc_add(&self->includes, value ? value : flag + 2);
        return;
    }
    cc_list *compile = cc_is_like(flag, "-std=*++*") ? &build->cxx
                       : cc_is_like(flag, "-std=*")  ? &build->c
                                                     : &build->compile;
    cc_list *lists[] = {
        cc_is_like(flag, "-l* -L* -Wl,* -Xlinker -u -no-pie -rdynamic -static* -fuse-ld=*")
            ? NULL
            : compile,
        cc_is_like(flag, "-std=* -x* -D* -U* -i* -M* -E -S") ? NULL : &build->link};
    for (size_t i = 0; i < VP_COUNT(lists); i++) {
        if (lists[i])
            cc_add(lists[i], flag);
        if (lists[i] && value)
            cc_add(lists[i], value);
    }
}

static bool take_option(request *self, const char *name, const char *value)
{
    if (cc_is_like(name, "--platform"))
        self->platform = value;
    else if (cc_is_like(name, "--board"))
        self->board = value;
    else if (cc_is_like(name, "--target"))
        self->target = value;
    else if (cc_is_like(name, "-o --output"))
        self->build.output = value;
    else if (cc_is_like(name, "--build-dir"))
        self->kept_folder = value;
    else if (cc_is_like(name, "--libraries --library"))
        cc_add(&self->library_folders, value);
    else if (cc_is_like(name, "-v --verbose"))
        self->build.verbose = true;
    else if (cc_is_like(name, "--print-command --print --dry-run -n"))
        self->build.print_only = true;
    else if (cc_is_like(name, "--join"))
        self->join = true;
    else if (cc_is_like(name, "-h --help"))
        self->help = true;
    else if (cc_is_like(name, "-c"))
        self->build.no_link = true;
    else
        return cc_is_like(name, "--");
    return true;
}

static bool parse(request *self, int count, char **words, vp_error *error)
{
    static const char own[] = "--platform --board --target -o --output --build-dir --libraries "
                              "--library";
    static const char compilers[] = "-I -D -U -L -l -u -x -T -include -imacros -isystem -iquote "
                                    "-idirafter -MF -MT -MQ -Xlinker --param";
    for (int i = 0; i < count; i++) {
        char *word = words[i], *value = NULL;
        const char *name = cc_text("%.*s", (int)strcspn(word, "="), word);
        if (cc_is_like(name, own) && strchr(word, '=')) {
            take_option(self, name, strchr(word, '=') + 1);
            continue;
        }
        if (cc_is_like(word, own) || cc_is_like(word, compilers)) {
            if (++i == count)
                return VP_FAIL(error, "%s needs a value; see 'vpanel cc --help'", word);
            value = words[i];
        }
        if (*word != '-')
            cc_add(&self->inputs, word);
        else if (cc_is_like(word, "-o?*"))
            self->build.output = word + 2;
        else if (!take_option(self, word, value))
            take_flag(self, word, value);
        self->build.no_link |= cc_is_like(word, "-E -S");
    }
    return true;
}

/* Reads the first folder that has a project file. That folder is then no longer a plain input. */
static bool read_project(request *self, cc_project *project, vp_error *error)
{
    *project = (cc_project){.wanted_platform = self->platform,
                            .wanted_board = self->board,
                            .target = self->target,
                            .work = self->build.folder,
                            .home = cc_text("%sstandins", self->lib ? self->lib : "")};
    cc_list others = {0};
    for (size_t i = 0; i < self->inputs.count; i++) {
        bool first = !project->file;
        if (first && !cc_project_read(project, self->inputs.items[i], error))
            return false;
        if (!first || !project->file)
            cc_add(&others, self->inputs.items[i]);
    }
    self->inputs = others;
    return true;
}

static bool choose_platform(request *self, const cc_project *project, vp_error *error)
{
    cc_choice told = {project->platform, project->board, project->file};
    if (!self->platform && !told.platform)
        told = cc_detect_platform(project->file ? &project->folders : &self->inputs);
    const char *platform = self->platform ? self->platform : told.platform, *board = self->board;
    if (board && platform && vp_same_word(platform, "esp32") && vp_same_word(board, "esp8266"))
        platform = "arduino";
    cc_platform *loaded = &self->build.platform;
    if (!cc_platform_load(loaded, self->lib, platform, board, error))
        return false;
    if (!board && told.board && cc_has(&loaded->boards, told.board) &&
        !cc_platform_load(loaded, self->lib, platform, told.board, error))
        return false;
    if (!self->platform)
        fprintf(stderr, "vpanel: building with --platform %s%s%s, told from %s\n", loaded->name,
                *loaded->board ? " --board " : "", loaded->board, told.reason);
    return true;
}

static bool collect_inputs(request *self, vp_error *error)
{
    cc_build *build = &self->build;
    cc_project project;
    if (!build->output && self->inputs.count && cc_is_folder(self->inputs.items[0]))
        build->output = "a.out";
    if (!read_project(self, &project, error) || !choose_platform(self, &project, error))
        return false;
    for (size_t i = 0; i < self->includes.count; i++)
        cc_add_include(build, self->includes.items[i]);
    if (!build->output || !*build->output)
        return VP_FAIL(error, "name the program to build with -o PROGRAM");
    if (!self->join && cc_has_extension(build->output, "c|h|hpp|ino|pde|" CC_CXX_EXTENSIONS))
        return VP_FAIL(error, "-o %s would overwrite a source; name the program after -o",
                       build->output);
    for (size_t i = 0; i < self->library_folders.count; i++)
        if (!cc_offer_libraries(build, self->library_folders.items[i]))
            return VP_FAIL(error, "%s holds no Arduino library; name the folder that they are in",
                           self->library_folders.items[i]);
    if (project.file && !cc_project_apply(&project, build, error))
        return false;
    for (size_t i = 0; i < self->inputs.count; i++) {
        if (vp_same_file(self->inputs.items[i], build->output))
            return VP_FAIL(error, "%s is an input; name something else after -o", build->output);
        if (!cc_add_input(build, self->inputs.items[i], error))
            return false;
    }
    bool is_arduino = cc_has(&build->platform.parts, "arduino");
    if (is_arduino)
        cc_offer_installed_libraries(build);
    if (build->sketches.count && !is_arduino)
        return VP_FAIL(error, "%s is a sketch; build it with --platform arduino",
                       build->sketches.items[0]);
    for (size_t i = 1; i < build->sketches.count; i++)
        if (cc_is_main_sketch(*build->sketches.items) &&
            cc_is_main_sketch(build->sketches.items[i]))
            return VP_FAIL(error, "%s and %s are two sketches; build one at a time",
                           *build->sketches.items, build->sketches.items[i]);
    if (build->sketches.count > 1 && !self->join && !cc_is_main_sketch(*build->sketches.items) &&
        !cc_order_sketch(&build->sketches, error))
        return false;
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

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *place)
{
    remove(path);
    return 0;
}

static bool run_build(request *self, vp_error *error)
{
    /* Ctrl-C ends the compilers at once, and this process after it has cleaned up. */
    sigset_t stop_signals, before;
    sigemptyset(&stop_signals);
    sigaddset(&stop_signals, SIGINT);
    sigaddset(&stop_signals, SIGTERM);
    sigaddset(&stop_signals, SIGHUP);
    sigprocmask(SIG_BLOCK, &stop_signals, &before);
    cc_build *build = &self->build;
    bool made = make_folder(self, error), ready = made && collect_inputs(self, error);
    bool built = ready && (self->join ? cc_join_sketch(&build->sketches, build->output, error)
                                      : build_in_folder(build, error));
    /* Printed commands need the folder. */
    if (made && !self->kept_folder && !(ready && build->print_only))
        nftw(build->folder, remove_entry, 16, FTW_DEPTH | FTW_PHYS);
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
