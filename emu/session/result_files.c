#include "session/result_files.h"

#include "base/memory.h"
#include "base/output.h"
#include "session/junit.h"
#include "session/report.h"

#include <string.h>
#include <sys/stat.h>

typedef struct {
    vp_text_option option;
    const char *extension, *signature;
    void (*write)(FILE *file, const vp_run_facts *run, const vp_outcome *outcome);
} result_format;

static const result_format formats[] = {
    {VP_TEXT_REPORT, ".json", "\"panel\":", vp_write_report},
    {VP_TEXT_JUNIT, ".xml", "<testsuite", vp_write_junit},
};

static bool is_regular_file(const char *path)
{
    struct stat status;
    return vp_word_index(path, "-|/dev/stdout|/dev/stderr") < 0 && stat(path, &status) == 0 &&
           S_ISREG(status.st_mode);
}

/* After an error the command line may be wrong, and the path may name a file of the user. */
static bool holds_earlier_result(const result_format *format, const char *path)
{
    const char *dot = strrchr(path, '.');
    return (dot && vp_same_word(dot, format->extension)) ||
           vp_file_is_replaceable(path, format->signature, format->extension);
}

bool vp_save_result_files(const vp_run_facts *run, const vp_files *files, const vp_outcome *outcome,
                          bool again, vp_error *error)
{
    bool saved = true;
    for (const result_format *format = formats; format < formats + VP_COUNT(formats); format++) {
        const char *path = run->settings->text[format->option];
        vp_output output;
        if (!path || !vp_files_allow(files, path, vp_settings_file_role(format->option), error))
            continue;
        if (is_regular_file(path)
                ? outcome->ending == VP_END_ERROR && !holds_earlier_result(format, path)
                : again)
            continue;
        bool opened = vp_output_open(&output, path, error);
        if (opened)
            format->write(output.file, run, outcome);
        saved &= opened && vp_output_commit(&output, error);
    }
    return saved;
}

void vp_outdate_result_files(const vp_run_facts *run, const vp_files *files)
{
    static const vp_outcome unfinished = {VP_END_ERROR, VP_BAD_INPUT, true,
                                          "failed: the run has not finished"};
    vp_save_result_files(run, files, &unfinished, true, &(vp_error){0});
}
