#include "capture/remarks.h"

#include "base/units.h"

#include <inttypes.h>
#include <string.h>

/* A word for the shell: in single quotes unless it is harmless. */
static void append_shell_word(char *text, size_t size, const char *word)
{
    static const char plain[] =
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_=,.-/";
    bool quoted = word[strspn(word, plain)];
    vp_append(text, size, quoted ? "'" : "");
    for (; *word; word++)
        vp_append(text, size, *word == '\'' ? "'\\''" : "%c", *word);
    vp_append(text, size, quoted ? "'" : "");
}

static void append_map_option(const vp_levels *levels, char *text, size_t size)
{
    char map[700] = "";
    for (int role = 0; role < VP_ROLE_COUNT; role++) {
        if (!levels->casting.wiring.has[role])
            continue;
        const vp_channel *channel = vp_levels_channel(levels, role);
        vp_append(map, sizeof map, "%s%s=", *map ? "," : "", vp_role_label(role).text);
        vp_append(map, sizeof map, "%s", vp_channels_handle(&levels->channels, channel).text);
    }
    vp_append(text, size, " --map ");
    append_shell_word(text, size, map);
}

void vp_tell_guesses(const vp_levels *levels)
{
    const vp_casting *casting = &levels->casting;
    const vp_spi_format *told = &levels->reading->map->spi, *spi = &casting->wiring.spi;
    char options[900] = "", format[64] = "";
    if (vp_cast_bits(&casting->cast) & ~vp_cast_bits(&levels->hints.given))
        append_map_option(levels, options, sizeof options);
    if (casting->wiring.has[VP_ROLE_CLK])
        vp_append(format, sizeof format, "%s%s%s",
                  spi->falling_edge && told->falling_edge == VP_UNSET
                      ? spi->idles_high ? ",mode=2" : ",mode=1"
                      : "",
                  spi->word_bits == 9 && told->word_bits == VP_UNSET ? ",bits=9" : "",
                  spi->cs_high && told->cs_high == VP_UNSET ? ",cs-high" : "");
    if (*format)
        vp_append(options, sizeof options, " --spi %s", format + 1);
    if (*options)
        vp_say(levels->reading, "%s:%s",
               casting->names_mislead ? "the channel names do not fit the signals; inferred"
               : casting->from_signals || *format ? "inferred from the signals"
                                                  : "inferred from the channel names",
               options);
}

void vp_tell_leftovers(const vp_levels *levels)
{
    enum { A_WORD = 8 };
    const vp_reading *reading = levels->reading;
    const vp_wires *wires = &levels->wires;
    const vp_wiring *wiring = &wires->wiring;
    if (wires->i2c.stray_clocks > A_WORD)
        vp_say(reading,
               "%" PRIu64 " pulses on SCL lie outside any transfer and were skipped, as when a "
               "capture begins after a START or before the power is up",
               wires->i2c.stray_clocks);
    if (wires->unselected_clocks >= A_WORD)
        vp_say(reading,
               "%" PRIu64 " clock pulses came while CS was not active, so they were not for the "
               "display; --map cs=none would take them too",
               wires->unselected_clocks);
    /* A clock that only speeds up would give several for each word. */
    if (wires->glitches && wires->glitches <= wires->whole_words / 4)
        vp_say(reading,
               "the bus has %" PRIu64 " glitch%s, the first at %s; each counts as two "
               "edges, so check the ground lead and the threshold",
               wires->glitches, wires->glitches == 1 ? "" : "es",
               vp_time_label(vp_wires_time(wires, wires->first_glitch)).text);
    if (wiring->has[VP_ROLE_CLK] && !wiring->has[VP_ROLE_DC] && wiring->spi.word_bits == 8 &&
        !levels->hints.ruled_out[VP_ROLE_DC] && reading->takes_bare_spi)
        vp_say(reading, "no channel looks like D/C, and all is taken for commands; if the bus has "
                        "that pin, capture it too or name it with --map dc=CHANNEL");
}
