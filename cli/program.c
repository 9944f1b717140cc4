#include "program.h"

#include <elf.h>
#include <errno.h>
#include <fcntl.h>
#include <link.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

enum { GRACE_MS = 1000, POLL_MS = 2, EXEC_FAILED = 127 };

static void in_folder(const cli_program *program, const char *name, char path[PATH_MAX])
{
    snprintf(path, PATH_MAX, "%s/%s", program->folder, name);
}

/* A socket's path is short, and the loader splits its list at spaces and colons. */
static bool make_folder(cli_program *program)
{
    const char *temporary = getenv("TMPDIR");
    if (!temporary || *temporary != '/' || strlen(temporary) > sizeof program->folder - 20 ||
        strpbrk(temporary, " :"))
        temporary = "/tmp";
    snprintf(program->folder, sizeof program->folder, "%s/vpanel-XXXXXX", temporary);
    if (mkdtemp(program->folder))
        return true;
    program->folder[0] = '\0';
    return false;
}

static void add_shipped(const cli_program *program, const char *variable, const char *name,
                        bool in_front)
{
    char shipped[PATH_MAX], link[PATH_MAX], *list;
    const char *path = shipped, *old = getenv(variable);
    if (!cli_shipped(name, shipped))
        return;
    in_folder(program, name, link);
    if (strpbrk(shipped, " :") && symlink(shipped, link) == 0)
        path = link;
    if (!old || !*old)
        setenv(variable, path, true);
    else if (asprintf(&list, "%s:%s", in_front ? path : old, in_front ? old : path) > 0)
        setenv(variable, list, true);
}

static void become_program(const cli_program *program, const char *address, int report)
{
    prctl(PR_SET_PDEATHSIG, SIGTERM);
    setenv("VPANEL_SOCKET", address, true);
    if (program->preloads) {
        add_shipped(program, "LD_PRELOAD", "preload.so", false);
        add_shipped(program, "PYTHONPATH", "python", true);
    }
    execvp(program->words[0], program->words);
    _exit(write(report, &errno, sizeof errno) > 0 ? EXEC_FAILED : EXIT_FAILURE);
}

int cli_program_start(cli_program *program, vp_live *live)
{
    char address[PATH_MAX];
    vp_error error;
    int report[2], cause = 0;
    if (!make_folder(program) || pipe2(report, O_CLOEXEC) != 0)
        return cli_fail("cannot make a temporary folder: %s; set TMPDIR", strerror(errno));
    snprintf(address, sizeof address, "unix:%s/socket", program->folder);
    bool listens = vp_live_listen(live, address, &error);
    fflush(NULL);
    pid_t pid = listens ? fork() : -1;
    if (pid == 0)
        become_program(program, address, report[1]);
    close(report[1]);
    if (pid < 0)
        cause = errno;
    while (pid > 0 && read(report[0], &cause, sizeof cause) < 0 && errno == EINTR)
        continue;
    close(report[0]);
    if (!listens)
        return cli_fail("%s", error.message);
    if (!cause) {
        program->pid = pid;
        return CLI_GO_ON;
    }
    if (pid > 0)
        waitpid(pid, NULL, 0);
    bool is_here =
        cause == ENOENT && !strchr(program->words[0], '/') && access(program->words[0], X_OK) == 0;
    return cli_fail("%s: cannot run it: %s; %s", program->words[0], strerror(cause),
                    is_here ? "put ./ before a program in this folder"
                            : "check the path and that it is executable");
}

bool cli_program_has_ended(const cli_program *program)
{
    siginfo_t info = {0};
    return program->pid > 0 &&
           waitid(P_PID, (id_t)program->pid, &info, WEXITED | WNOHANG | WNOWAIT) == 0 &&
           info.si_pid;
}

static bool ends_soon(const cli_program *program)
{
    for (int waited = 0; waited < GRACE_MS && !cli_program_has_ended(program); waited += POLL_MS)
        usleep(POLL_MS * 1000);
    return cli_program_has_ended(program);
}

static FILE *open_program(const char *name)
{
    if (strchr(name, '/'))
        return fopen(name, "rbe");
    FILE *file = NULL;
    for (const char *list = getenv("PATH"); list && *list && !file; list += *list == ':') {
        char path[PATH_MAX];
        int length = (int)strcspn(list, ":");
        snprintf(path, sizeof path, "%.*s/%s", length, list, name);
        file = access(path, X_OK) == 0 ? fopen(path, "rbe") : NULL;
        list += length;
    }
    return file;
}

static const char *obstacle_in(FILE *file)
{
    struct stat status;
    ElfW(Ehdr) header;
    ElfW(Phdr) segment;
    if (fstat(fileno(file), &status) == 0 && (status.st_mode & (S_ISUID | S_ISGID)))
        return "it is set-user-ID or set-group-ID, so the loader preloads nothing into it; run a "
               "plain copy";
    if (fread(&header, sizeof header, 1, file) != 1 || memcmp(header.e_ident, ELFMAG, SELFMAG) != 0)
        return NULL;
    if (header.e_ident[EI_CLASS] != (sizeof(void *) == 8 ? ELFCLASS64 : ELFCLASS32))
        return "it is built for another word size than vpanel; build it for this machine";
    fseek(file, (long)header.e_phoff, SEEK_SET);
    for (int i = 0; i < header.e_phnum && fread(&segment, sizeof segment, 1, file) == 1; i++)
        if (segment.p_type == PT_INTERP)
            return NULL;
    return "it is a static binary, so no library can be preloaded into it; link it dynamically";
}

static void say_why_unreached(const cli_program *program)
{
    FILE *file = open_program(program->words[0]);
    const char *obstacle = file ? obstacle_in(file) : NULL;
    if (file)
        fclose(file);
    cli_fail("%s never reached the panel: %s", program->words[0],
             obstacle ? obstacle
                      : "it opened no /dev/i2c-N, /dev/spidevB.C or /dev/gpiochipN through the C "
                        "library. Static "
                        "binaries, raw system calls, /dev/gpiomem and a cleared environment (sudo, "
                        "env -i) all bypass it");
}

static void remove_folder(const cli_program *program)
{
    char path[PATH_MAX];
    in_folder(program, "preload.so", path);
    unlink(path);
    in_folder(program, "python", path);
    unlink(path);
    rmdir(program->folder);
}

int cli_program_end(cli_program *program, vp_live_outcome outcome)
{
    bool by_itself = program->pid > 0 && (cli_program_has_ended(program) ||
                                          (outcome.virtual_time && ends_soon(program)));
    if (program->pid > 0 && !by_itself && kill(program->pid, SIGTERM) == 0 && !ends_soon(program))
        kill(program->pid, SIGKILL);
    while (program->pid > 0 && waitpid(program->pid, &program->status, 0) < 0 && errno == EINTR)
        continue;
    if (*program->folder)
        remove_folder(program);
    if (program->pid > 0 && program->preloads && !outcome.clients)
        say_why_unreached(program);
    /* A program that loses its panel, or shares our Ctrl-C, is not at fault for how it ends. */
    if (!by_itself || program->status == 0 || (outcome.interrupted && !outcome.virtual_time) ||
        (outcome.interrupted && WIFSIGNALED(program->status) &&
         WTERMSIG(program->status) == SIGINT))
        return CLI_FINE;
    if (WIFSIGNALED(program->status))
        cli_fail("%s was killed by signal %d (%s)", program->words[0], WTERMSIG(program->status),
                 strsignal(WTERMSIG(program->status)));
    else if (program->preloads)
        cli_fail("%s failed with exit status %d", program->words[0], WEXITSTATUS(program->status));
    bool own_bad_input = !program->preloads && WIFEXITED(program->status) &&
                         WEXITSTATUS(program->status) == CLI_BAD_INPUT;
    return own_bad_input ? CLI_BAD_INPUT : CLI_PROGRAM_FAILED;
}
