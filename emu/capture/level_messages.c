#include "capture/level_messages.h"

#include "base/units.h"

#include <inttypes.h>
#include <string.h>

/* Quotes the word for the shell, if it needs that. */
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

static void append_map_option(const vp_channels *channels, const vp_bus_guess *guess, char *text,
                              size_t size)
{
    char list[700] = "";
    for (int role = 0; role < VP_ROLE_COUNT; role++) {
        if (!guess->wiring.has[role])
            continue;
        const vp_channel *channel = vp_watched_channel(channels, guess->map.bit[role]);
        vp_append(list, sizeof list, "%s%s=", *list ? "," : "", vp_role_label(role).text);
        vp_append(list, sizeof list, "%s", vp_channels_map_name(channels, channel).text);
    }
    vp_append(text, size, " --map ");
    append_shell_word(text, size, list);
}

void vp_say_inferred_options(const vp_reading *reading, const vp_channels *channels,
                             const vp_hints *hints, const vp_bus_guess *guess)
{
    const vp_spi_format *given_spi = &reading->map->spi, *spi = &guess->wiring.spi;
    char options[900] = "", format[64] = "";
    if (vp_mapped_bits(&guess->map) & ~vp_mapped_bits(&hints->given))
        append_map_option(channels, guess, options, sizeof options);
    if (guess->wiring.has[VP_ROLE_CLK])
        vp_append(format, sizeof format, "%s%s%s",
                  spi->falling_edge && given_spi->falling_edge == VP_UNSET
                      ? spi->idles_high ? ",mode=2" : ",mode=1"
                      : "",
                  spi->word_bits == 9 && given_spi->word_bits == VP_UNSET ? ",bits=9" : "",
                  spi->cs_high && given_spi->cs_high == VP_UNSET ? ",cs-high" : "");
    if (*format)
        vp_append(options, sizeof options, " --spi %s", format + 1);
    if (*options)
        vp_say(reading, "%s:%s",
               guess->names_are_wrong ? "the channel names do not fit the signals; inferred"
               : guess->from_signals || *format ? "inferred from the signals"
                                                : "inferred from the channel names",
               options);
}

void vp_say_signal_problems(const vp_reading *reading, const vp_hints *hints, const vp_wires *wires)
{
    enum { A_WORD = 8 };
    const vp_wiring *wiring = &wires->wiring;
    if (wires->i2c.stray_clocks > A_WORD)
        vp_say(reading,
               "%" PRIu64 " pulses on SCL lie outside any transfer and were skipped, as when a "
               "capture begins after a START or before the power is up",
               wires->i2c.stray_clocks);
    if (wires->unselected_clocks >= A_WORD)
        vp_say(reading,
               "%" PRIu64 " clock pulses came while CS was not active, so they were not for the "
               "display; --map cs=none includes them",
               wires->unselected_clocks);
    /* Several per word are not glitches: the clock has become faster. */
    if (wires->glitches && wires->glitches <= wires->whole_words / 4)
        vp_say(reading,
               "the bus has %" PRIu64 " glitch%s, the first at %s; each counts as two "
               "edges, so check the ground lead and the threshold",
               wires->glitches, wires->glitches == 1 ? "" : "es",
               vp_time_label(vp_wires_time(wires, wires->first_glitch)).text);
    if (wiring->has[VP_ROLE_CLK] && !wiring->has[VP_ROLE_DC] && wiring->spi.word_bits == 8 &&
        !hints->ruled_out[VP_ROLE_DC] && reading->takes_bare_spi)
        vp_say(reading,
               "no channel looks like D/C, so every byte is read as a command; if the bus has "
               "that pin, capture it too or name it with --map dc=CHANNEL");
}
