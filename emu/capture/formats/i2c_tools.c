/* Lines of i2cset and i2ctransfer, from a shell's history, a terminal or a script. */
#include "capture/reader.h"
#include "capture/shell.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

enum { LONGEST_MESSAGE = 8192 };

typedef struct {
    vp_shell shell;
    bool has_root_prompt; /* if all the commands are behind a '#', that is no comment */
} state;

/* Numbers are C's. Returns -1 for any other word; `suffix` gets what follows the number. */
static long number_of(char *word, char **suffix)
{
    int radix = *word != '0' ? 10 : (word[1] | 0x20) == 'x' ? 16 : 8;
    char *end = word + (radix == 16 ? 2 : 0);
    long number = 0;
    for (int digit; (digit = vp_log_digits[(uint8_t)*end]) && digit <= radix && number <= 0xFFFF;
         end++)
        number = number * radix + digit - 1;
    if (suffix)
        *suffix = end;
    return isdigit((uint8_t)*word) && (suffix || !*end) && number <= 0xFFFF ? number : -1;
}

static bool begin(vp_log *log, const vp_shell_command *command, bool reads, long address)
{
    if (address > 0x7F)
        return false;
    /* A script may take the address as a parameter. */
    vp_log_begin(log, reads ? VP_EVENT_I2C_READ : VP_EVENT_I2C_WRITE,
                 address < 0 ? VP_USUAL_ADDRESS : (int)address);
    log->event.origin.number = (int64_t)command->line;
    log->is_guessed = command->is_guessed;
    return true;
}

/* ADDRESS FIRST [VALUE...] [MODE] */
static void read_i2cset(vp_log *log, const vp_shell_command *command, char **words, int count)
{
    const char *mode = "b";
    for (int i = count - 1; i >= 2; i--) { /* prose may follow the command */
        if (isalpha((uint8_t)*words[i])) {
            mode = strlen(words[i]) <= 2 ? words[i] : "b";
            count = i;
        }
    }
    if (count < 2 || (!isdigit((uint8_t)*words[0]) && *words[0] != '$'))
        return;
    if (count > (*mode == 'i' || *mode == 's' ? 34 : 3)) {
        vp_say(log->reading, "line %d sends nothing: i2cset takes one value, or 32 with the mode i",
               (int)command->line);
        return;
    }
    if (!begin(log, command, false, number_of(words[0], NULL)))
        return;
    for (int i = 1; i < count; i++) {
        long value = number_of(words[i], NULL);
        if (value < 0) {
            log->true_count = (size_t)count - 1;
            return;
        }
        vp_log_byte(log, (int)(value & 0xFF));
        if (i == 2 && *mode == 'w')
            vp_log_byte(log, (int)(value >> 8));
        if (i == 1 && *mode == 's')
            vp_log_byte(log, count - 2);
    }
    if (mode[1] == 'p') /* a checksum follows */
        log->true_count = log->event.count + 1;
}

/* {r|w}LENGTH[@ADDRESS] BYTE... for each message. A suffix on a byte fills the message. */
static void read_i2ctransfer(vp_log *log, const vp_shell_command *command, char **words, int count)
{
    long address = -1;
    for (int i = 0; i < count && (*words[i] == 'w' || *words[i] == 'r');) {
        char *rest;
        bool reads = *words[i] == 'r';
        long length = number_of(words[i++] + 1, &rest);
        address = *rest == '@' ? number_of(rest + 1, NULL) : address;
        if (length < 0 || length > LONGEST_MESSAGE) {
            vp_log_lose(log);
            return;
        }
        if (!begin(log, command, reads, address))
            return;
        log->true_count = (size_t)length;
        for (long value; !reads && log->event.count < log->true_count && i < count &&
                         (value = number_of(words[i], &rest)) >= 0 && *rest != 'p';
             i++) {
            do {
                vp_log_byte(log, (int)(value & 0xFF));
                value += (*rest == '+') - (*rest == '-');
            } while (*rest && log->event.count < log->true_count);
        }
    }
}

static void take_command(void *context, const vp_shell_command *command)
{
    vp_log *log = context;
    char **words = command->words, **end = words + command->count;
    const char *name = "";
    for (; words < end && strcmp(name, "i2cset") != 0 && strcmp(name, "i2ctransfer") != 0;
         words++) {
        name = *words + strspn(*words, "`");
        name = strrchr(name, '/') ? strrchr(name, '/') + 1 : name;
        if (!strcmp(name, "echo") || !strcmp(name, "man"))
            return;
    }
    while (words < end && **words == '-')
        words += !strcmp(*words, "-m") && words + 1 < end ? 2 : 1;
    for (char **word = words; word < end; word++)
        end = strchr(*word, '>') ? word : end;
    if (end - words < 2)
        return;
    (name[3] == 's' ? read_i2cset : read_i2ctransfer)(log, command, words + 1,
                                                      (int)(end - words) - 1);
    vp_log_end(log);
}

static void read_line(vp_log *log, void *self, char *line)
{
    state *s = self;
    s->shell.take = take_command;
    s->shell.context = log;
    if (line) {
        bool may_be_prompt =
            !strncmp(line, "# i2cset -", 10) || !strncmp(line, "# i2ctransfer -", 15);
        log->is_sure |= may_be_prompt;
        vp_shell_line(&s->shell, line + (may_be_prompt && s->has_root_prompt),
                      log->reading->input->line);
        return;
    }
    vp_shell_finish(&s->shell);
    if (s->shell.is_cut)
        vp_log_lose(log);
    *s = (state){.has_root_prompt = !log->transfers};
}

static const vp_log_format format = {"i2cset|i2ctransfer", sizeof(state), read_line,
                                     "write the values as numbers, or use 'vpanel run'"};

const vp_reader vp_i2c_tools_reader = {
    .name = "i2cset and i2ctransfer lines", .is_text = true, .log = &format};
