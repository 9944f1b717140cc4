#include "cc/libraries.h"

#include "base/memory.h"
#include "cc/files.h"
#include "cc/sources.h"

#include <stdlib.h>
#include <string.h>

/* The IDE's settings may move the sketchbook. */
static void offer_sketchbook(cc_build *build, const char *settings, const char *key)
{
    cc_list lines = cc_split(cc_contents(settings), "\n");
    for (size_t i = 0; i < lines.count; i++) {
        char *line = vp_trim(lines.items[i]);
        if (!vp_starts_with(line, key))
            continue;
        cc_list words = cc_shell_words(line + strlen(key));
        cc_offer_folders(build, cc_text("%s/libraries", cc_join(&words, " ")));
    }
}

void cc_offer_installed_libraries(cc_build *build)
{
    static const char *const beside_sketch[] = {"libraries", "lib", "../libraries",
                                                "../../libraries"};
    static const char *const at_home[] = {
        "Arduino/libraries",    "Documents/Arduino/libraries",
        "sketchbook/libraries", "snap/arduino/current/Arduino/libraries",
        ".platformio/lib",      ".arduino15/libraries"};
    for (size_t i = 0; i < VP_COUNT(beside_sketch) && build->sketches.count; i++) {
        const char *path = cc_resolve(cc_folder_of(*build->sketches.items), beside_sketch[i]);
        if (path)
            cc_offer_folders(build, path);
    }
    const char *chosen = getenv("ARDUINO_DIRECTORIES_USER"), *home = getenv("HOME");
    if (chosen)
        cc_offer_folders(build, cc_text("%s/libraries", chosen));
    if (!home)
        return;
    offer_sketchbook(build, cc_text("%s/.arduinoIDE/arduino-cli.yaml", home), "user:");
    offer_sketchbook(build, cc_text("%s/.arduino15/arduino-cli.yaml", home), "user:");
    offer_sketchbook(build, cc_text("%s/.arduino15/preferences.txt", home), "sketchbook.path=");
    for (size_t i = 0; i < VP_COUNT(at_home); i++)
        cc_offer_folders(build, cc_text("%s/%s", home, at_home[i]));
}
