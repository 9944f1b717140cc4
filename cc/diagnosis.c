#include "cc/diagnosis.h"

#include "base/memory.h"
#include "cc/files.h"

#include <ctype.h>
#include <regex.h>
#include <stdio.h>
#include <string.h>

enum { MOST_NAMES = 8, MOST_LINES = 12 };

typedef enum { HEADER, NAME, MEMBER, CLASH, LAXNESS, ASSEMBLY } kind;

#define WORD "([A-Za-z_][A-Za-z0-9_]*)"

/* The messages of GCC, Clang and the linkers. `name` and `type` are numbers of groups. */
static const struct {
    kind kind;
    int name, type;
    const char *pattern;
} forms[] = {
    {HEADER, 1, 0, "fatal error: (.*): No such file"},
    {HEADER, 1, 0, "fatal error: '(.*)' file not found"},
    {CLASH, 1, 0, "/vpanel/standin[^ ]*/([^/ ]*):[0-9]+:[0-9]+: error: "},
    {LAXNESS, 0, 0, "error: ordered comparison of pointer with integer zero"},
    {ASSEMBLY, 0, 0,
     "Error: (no such instruction|unknown pseudo-op|bad register)|error: (unknown register name|"
     "impossible constraint|invalid instruction mnemonic|invalid 'asm')"},
    {MEMBER, 4, 2,
     "error: '(const |volatile |class |struct )*" WORD
     "'.* has no (non-static data )?member named '" WORD},
    {MEMBER, 1, 3, "error: no member named '" WORD "' in '(struct )?" WORD},
    {MEMBER, 1, 2, "error: '" WORD "' is not a member of '" WORD},
    {NAME, 1, 0,
     "error: '" WORD "' (undeclared|was not declared|does not name a type|has not been)"},
    {NAME, 2, 0,
     "error: .*(unknown type name|undeclared identifier|undeclared function|declaration of "
     "function) '" WORD},
    {NAME, 2, 0, "undefined (reference to `|symbol: )" WORD}};

typedef struct {
    const cc_build *build;
    size_t most_gaps;
    cc_list patterns;      /* of the SDK's headers and names */
    const char *our_text;  /* all of the stand-in's headers */
    cc_list gaps, missing; /* what the stand-in lacks; other headers that were not found */
} diagnosis;

static void load(diagnosis *self)
{
    const cc_platform *platform = &self->build->platform;
    cc_list lines = cc_split(cc_contents(cc_text("%s/gaps.txt", platform->home)), "\n"),
            texts = {0};
    for (size_t i = 0; i < lines.count; i++) {
        char *rest = lines.items[i];
        if (cc_has(&platform->parts, strsep(&rest, " ")) && rest)
            cc_add_words(&self->patterns, rest);
    }
    for (size_t i = 0; i < platform->parts.count; i++) {
        cc_list headers =
            cc_find(cc_text("%s/%s", platform->home, platform->parts.items[i]), "*.h", 4);
        for (size_t k = 0; k < headers.count; k++)
            cc_add(&texts, cc_contents(headers.items[k]));
    }
    cc_add(&texts, cc_contents(cc_text("%s/vpanel_inert.h", self->build->folder)));
    self->our_text = cc_join(&texts, "\n");
}

/* Whether one letter is wrong, missing, extra or swapped. Names of an SDK often differ by a digit
 * or a capital (TIM2 and TIM3, HAL_ADC and HAL_DAC), so only small letters count. */
static bool is_misspelling(const char *name, const char *right)
{
    if (vp_same_word(name, right))
        return true;
    for (; *name == *right; name++)
        right++;
    if (!islower((unsigned char)*name) && !islower((unsigned char)*right))
        return false;
    return (*name && strcmp(name + 1, right) == 0) || (*right && strcmp(name, right + 1) == 0) ||
           (*name && *right &&
            (strcmp(name + 1, right + 1) == 0 ||
             (name[0] == right[1] && name[1] == right[0] && strcmp(name + 2, right + 2) == 0)));
}

static bool is_misspelt(const diagnosis *self, const char *name)
{
    for (const char *at = self->our_text; *at;) {
        char word[80];
        size_t length = 0;
        while (cc_is_word_letter(at[length]))
            length++;
        snprintf(word, sizeof word, "%.*s", (int)length, at);
        if (length > 4 && is_misspelling(name, word))
            return true;
        at += length ? length : 1;
    }
    return false;
}

static bool is_in_any(const cc_list *paths, const char *word)
{
    for (size_t i = 0; i < paths->count; i++)
        if (cc_find_word(cc_contents(paths->items[i]), word))
            return true;
    return false;
}

/* Names such as i2c_init may be the project's own. They are if it declares them. */
static bool is_declared_by_project(const cc_build *build, const char *name)
{
    regex_t declaration;
    if (regcomp(&declaration,
                cc_text("^(# *define +%s[ (]|([A-Za-z_][A-Za-z0-9_ *]*[ *]|} *)%s *[(;=[])", name,
                        name),
                REG_EXTENDED | REG_NEWLINE | REG_NOSUB))
        return false;
    cc_list files = {0};
    cc_add_all(&files, &build->sources);
    for (size_t i = 0; i < build->includes.count; i++) {
        cc_list headers = cc_find(build->includes.items[i], "*.h *.hpp", 0);
        cc_add_all(&files, &headers);
    }
    bool found = false;
    for (size_t i = 0; i < files.count && !found; i++) {
        const char *text = cc_contents(files.items[i]);
        found = strstr(text, name) && regexec(&declaration, text, 0, NULL, 0) == 0;
    }
    regfree(&declaration);
    return found;
}

static bool is_our_type(const diagnosis *self, const char *type)
{
    return cc_find_word(self->our_text, cc_text("class %s", type)) ||
           cc_find_word(self->our_text, cc_text("struct %s", type)) ||
           strstr(self->our_text, cc_text("} %s;", type));
}

static const char *letters_of(const char *name)
{
    char *letters = cc_text("%s", cc_base_name(name)), *out = letters;
    for (const char *at = letters; *at && strcmp(at, ".git") != 0; at++)
        if (isalnum((unsigned char)*at))
            *out++ = *at;
    *out = '\0';
    return letters;
}

static cc_list absent_libraries(const cc_build *build)
{
    cc_list absent = {0};
    for (size_t i = 0; i < build->needed.count; i++) {
        const char *wanted = letters_of(build->needed.items[i]);
        bool found = cc_is_like(
            wanted,
            "Wire SPI EEPROM WiFi FS WiFiManager *Async* *WebSockets OneWire *NeoPixel *Servo");
        for (size_t k = 0; k < build->libraries.count; k++) {
            const char *folder = build->libraries.items[k];
            found |= vp_starts_with(letters_of(folder), wanted) ||
                     strstr(cc_contents(cc_text("%s/library.properties", folder)),
                            cc_text("name=%s\n", cc_base_name(build->needed.items[i])));
        }
        for (size_t k = 0; k < build->owners.count; k++)
            found |= vp_find_text(letters_of(build->owners.items[k]), wanted) != NULL;
        if (!found)
            cc_add_new(&absent, build->needed.items[i]);
    }
    return absent;
}

/* Components from Espressif's registry name their headers as ESP-IDF does. */
static bool is_of_absent_library(const cc_build *build, const char *header)
{
    cc_list absent = absent_libraries(build);
    for (size_t i = 0; i < absent.count; i++)
        if (vp_starts_with(letters_of(header), letters_of(absent.items[i])))
            return true;
    return false;
}

/* What the stand-in lacks, in words; NULL if the message shows no gap of ours. */
static const char *gap_in(diagnosis *self, kind what, const char *name, const char *type)
{
    switch (what) {
    case ASSEMBLY: return "the processor's assembly language";
    case LAXNESS: return "the old compiler that accepts 'pointer > 0'";
    case CLASH: return cc_text("a form of %s that compiles with these sources", name);
    case HEADER:
        if (cc_matches(&self->patterns, name) && !is_of_absent_library(self->build, name))
            return cc_text("the header %s", name);
        cc_add_new(&self->missing, name);
        return NULL;
    case MEMBER:
        return is_our_type(self, type) &&
                       (cc_find_word(self->our_text, name) || !is_misspelt(self, name))
                   ? cc_text("%s::%s", type, name)
                   : NULL;
    case NAME: break;
    }
    if (is_in_any(&self->build->assembly, name) && strcmp(name, "main") != 0)
        return cc_text("%s, which is written in assembly language", name);
    return cc_matches(&self->patterns, name) && !is_misspelt(self, name) &&
                   !is_declared_by_project(self->build, name)
               ? name
               : NULL;
}

static void read_messages(diagnosis *self, const cc_list *lines)
{
    for (size_t i = 0; i < VP_COUNT(forms); i++) {
        regex_t form;
        regmatch_t groups[5];
        if (regcomp(&form, forms[i].pattern, REG_EXTENDED))
            continue;
        for (size_t k = 0; k < lines->count && self->gaps.count < self->most_gaps; k++) {
            const char *line = lines->items[k];
            if (regexec(&form, line, VP_COUNT(groups), groups, 0))
                continue;
            regmatch_t name = groups[forms[i].name], type = groups[forms[i].type];
            const char *gap = gap_in(self, forms[i].kind,
                                     cc_text("%.*s", name.rm_eo - name.rm_so, line + name.rm_so),
                                     cc_text("%.*s", type.rm_eo - type.rm_so, line + type.rm_so));
            if (gap)
                cc_add_new(&self->gaps, gap);
        }
        regfree(&form);
    }
}

cc_list cc_find_gaps(const cc_build *build, const char *messages)
{
    diagnosis self = {build, SIZE_MAX};
    cc_list lines = cc_split(messages, "\n");
    load(&self);
    read_messages(&self, &lines);
    return self.gaps;
}

static void report_gaps(const diagnosis *self)
{
    const cc_platform *platform = &self->build->platform;
    fprintf(stderr, "vpanel: the %s stand-in lacks %s.\n", platform->name,
            cc_join(&self->gaps, ", "));
    fputs("  If the project builds for the board, this gap is vpanel's, not the project's.\n",
          stderr);
    if (strcmp(platform->name, "stm32") == 0 || cc_is_like(platform->board, "uno nano mega"))
        fputs("  Way round it: build the project with its own tools, and run the image with "
              "'vpanel firmware IMAGE'.\n  That also runs LL, StdPeriph, bare registers and "
              "assembly.\n",
              stderr);
    else
        fputs("  Way round it: put that code inside #ifndef VPANEL_STANDIN, or name a folder with "
              "your own stubs of it after the project.\n",
              stderr);
}

static void report_missing(const diagnosis *self)
{
    const cc_build *build = self->build;
    cc_list absent = absent_libraries(build), headers = self->missing;
    bool is_arduino = cc_has(&build->platform.parts, "arduino");
    /* The compiler stops at the first header that it misses. */
    for (size_t i = 0; i < build->unfound.count && is_arduino; i++)
        if (!cc_matches(&self->patterns, build->unfound.items[i]))
            cc_add_new(&headers, build->unfound.items[i]);
    fprintf(stderr, "vpanel: neither the project nor an installed library has %s.\n",
            cc_join(&headers, ", "));
    if (cc_is_like(headers.items[0], "*[Ss]ecret* *[Cc]redential* *[Cc]onfig.h env.h *[Kk]eys.h"))
        fputs(
            "  Projects often leave such a file for the user to write. See the project's README.\n",
            stderr);
    else if (absent.count)
        fprintf(stderr,
                "  The project asks for libraries that are not installed: %s.\n  Run '%s' "
                "in its folder.\n",
                cc_join(&absent, ", "), is_arduino ? "pio pkg install" : "idf.py reconfigure");
    else if (is_arduino)
        fputs("  Install the library in the Arduino IDE, or name its folder with --libraries.\n",
              stderr);
    else
        fputs("  If it is in a Git submodule, run 'git submodule update --init'. Otherwise name "
              "its folder after the project.\n",
              stderr);
    if (build->library_places.count)
        fprintf(stderr, "  Libraries were looked for in: %s\n",
                cc_join(&build->library_places, ", "));
}

void cc_diagnose(const cc_build *build, const char *messages, vp_error *error)
{
    diagnosis self = {build, MOST_NAMES};
    cc_list lines = cc_split(messages, "\n");
    load(&self);
    read_messages(&self, &lines);
    if (self.gaps.count)
        report_gaps(&self);
    if (self.missing.count)
        report_missing(&self);
    if (self.gaps.count || self.missing.count)
        vp_set_error(error, "%s was not built: %s", build->output,
                     self.gaps.count ? cc_text("vpanel lacks %s", self.gaps.items[0])
                                     : cc_text("%s is missing", self.missing.items[0]));
    if (!self.gaps.count || build->verbose) {
        fputs(messages, stderr);
        return;
    }
    /* One gap can cause pages of errors. */
    int shown = 0;
    for (size_t i = 0; i < lines.count && shown < MOST_LINES; i++)
        if (vp_find_text(lines.items[i], "error: ") || strstr(lines.items[i], "undefined "))
            shown += fprintf(stderr, "%s\n", lines.items[i]) > 0;
    fputs("(-v shows all of the compiler's messages)\n", stderr);
}
