#include "unreached.h"

#include "base/text.h"
#include "session/flow.h"
#include "session/session.h"

#include <link.h>
#include <string.h>

enum { MOST_FILES = 12 };

static bool has_other_word_size(const char *path)
{
    unsigned char start[EI_NIDENT] = "";
    FILE *file = fopen(path, "rbe");
    bool is_elf =
        file && fread(start, sizeof start, 1, file) == 1 && !memcmp(start, ELFMAG, SELFMAG);
    if (file)
        fclose(file);
    return is_elf && start[EI_CLASS] != (sizeof(void *) == 8 ? ELFCLASS64 : ELFCLASS32);
}

/* Returns how many different lines there are. */
static int say_unserved(const vp_session *session, char *lines)
{
    const char *said[MOST_FILES];
    int count = 0;
    for (char *line; count < MOST_FILES && (line = strsep(&lines, "\n")) && *line;) {
        int earlier = 0;
        vp_make_printable(line);
        while (earlier < count && strcmp(said[earlier], line) != 0)
            earlier++;
        if (earlier == count)
            vp_session_say(session, "%s tried to use %s, which vpanel does not serve",
                           vp_session_source(session), said[count++] = line);
    }
    return count;
}

void cli_say_why_unreached(vp_session *session, const char *path, bool has_opened_device,
                           char *unserved)
{
    vp_session_settle(session);
    if (vp_module_has_traffic(vp_session_module(session)))
        return;
    if (say_unserved(session, unserved) == 0 && has_opened_device)
        return;
    vp_session_say(session, "%s never reached the panel: %s", vp_session_source(session),
                   has_other_word_size(path)
                       ? "it is built for another word size than vpanel; build it for this machine"
                       : "it sent nothing through /dev/i2c-N, /dev/spidevB.C or the GPIO lines");
}
