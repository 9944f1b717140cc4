#include "capture/program/customary_names.h"

#include "base/memory.h"

#include <ctype.h>

static const struct {
    uint8_t value;
    const char *endings;
} customs[] = {{0xA4, "allonresume$ entireon$"},
               {0xA5, "displayallon$"},
               {0xAE, "displayoff$ setdisp$"},
               {0xAF, "displayon$"},
               {0xA6, "normaldisplay$ norminv$"},
               {0xA7, "invertdisplay$"},
               {0xD5, "clockdiv$ clkdiv$"},
               {0xA8, "multiplex$ muxratio$"},
               {0xD3, "displayoffset$ dispoffset$"},
               {0x40, "startline$"},
               {0x8D, "chargepump$"},
               {0x20, "memorymode$ memaddr$"},
               {0x21, "columnaddr$ coladdr$"},
               {0x22, "pageaddr$"},
               {0xA0, "segremap$"},
               {0xC0, "comscaninc$ comoutdir$"},
               {0xC8, "comscandec$"},
               {0xDA, "compins$ compincfg$"},
               {0x81, "setcontrast$"},
               {0xD9, "setprecharge$"},
               {0xDB, "vcomdetect$ vcomdesel$"},
               {0x2E, "deactivatescroll$"},
               {0x00, "setlowcolumn$"},
               {0x10, "sethighcolumn$"}};

vp_label vp_name_key(const vp_token *name)
{
    vp_label key = {""};
    for (size_t i = 0, length = 0; i < (size_t)name->length && length + 1 < sizeof key.text; i++)
        if (name->text[i] != '_')
            key.text[length++] = (char)tolower((uint8_t)name->text[i]);
    return key;
}

bool vp_key_has(const char *key, const char *words)
{
    size_t size = strlen(key);
    for (size_t length; *words; words += length + strspn(words + length, "$ ")) {
        length = strcspn(words, "$ ");
        if (words[length] == '$' ? size >= length && !memcmp(key + size - length, words, length)
                                 : memmem(key, size, words, length) != NULL)
            return true;
    }
    return false;
}

vp_value vp_guess_name(const vp_token *name)
{
    const char *rest = name->text + name->length;
    rest += strspn(rest, " \t),;");
    size_t opener = strspn(rest, "/*#");
    rest += opener + strspn(rest + opener, " \t");
    if (opener && vp_starts_with(rest, "0x") && isxdigit((uint8_t)rest[2]) &&
        isxdigit((uint8_t)rest[3]) && strchr("\r\n*", rest[4 + strspn(rest + 4, " \t")]))
        return (vp_value){vp_hex_digit(rest[2]) << 4 | vp_hex_digit(rest[3]), VP_GUESSED, name};
    vp_label key = vp_name_key(name);
    for (size_t i = 0; i < VP_COUNT(customs); i++)
        if (vp_key_has(key.text, customs[i].endings))
            return (vp_value){customs[i].value, VP_GUESSED, name};
    return vp_unknown(name);
}
