/* Lines of the script language, through the board and the checks. The first byte picks the panel.
 */
#include "support.h"

#include "base/memory.h"
#include "bus/script.h"

#include <string.h>

/* Those are parsed like any other, but a fuzzer must not write files of any name. */
static bool names_a_file(const char *line)
{
    char *copy = vp_copy_text(line);
    vp_event event;
    vp_error error;
    bool parsed = vp_script_parse(copy, &event, &error);
    free(copy);
    PROMISE(parsed || error.message[0]);
    return parsed && (event.kind == VP_EVENT_SCREENSHOT || event.kind == VP_EVENT_EXPECT);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    if (!size)
        return 0;
    vp_session *session = fuzz_session(data[0]);
    char *text = fuzz_text(data + 1, size - 1), *rest = text;
    vp_error error;
    for (const char *line; (line = strsep(&rest, "\r\n"));)
        if (!names_a_file(line))
            vp_send(session, line, &error);
    fuzz_finish(session);
    free(text);
    return 0;
}
