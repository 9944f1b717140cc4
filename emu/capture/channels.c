#include "capture/channels.h"

#include "base/memory.h"

#include <ctype.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>

vp_channel *vp_channels_add(vp_channels *channels, const vp_reading *reading, const char *scope,
                            const char *name, int number)
{
    if (channels->count == VP_CHANNEL_LIMIT) {
        (void)VP_REFUSE(reading,
                        "it has more than the limit of %d channels; save only the display's",
                        VP_CHANNEL_LIMIT);
        return NULL;
    }
    char path[256] = "";
    if (scope && *scope) /* the inner scopes are the ones that tell channels apart */
        vp_append(path, sizeof path, "%s.",
                  scope + (strlen(scope) > 150 ? strlen(scope) - 150 : 0));
    size_t scope_length = strlen(path);
    vp_append(path, sizeof path, "%.90s", name);
    channels->items =
        vp_grow(channels->items, &channels->capacity, channels->count + 1, sizeof(vp_channel));
    vp_channel *channel = &channels->items[channels->count++];
    *channel = (vp_channel){
        .path = vp_copy_text(path), .number = number, .role = VP_UNSET, .bit = VP_UNSET};
    channel->name = channel->path + scope_length;
    return channel;
}

void vp_channels_list(const vp_channels *channels, char *text, size_t size)
{
    enum { MOST = 24 };
    text[0] = '\0';
    for (size_t i = 0; i < channels->count && i < MOST; i++)
        vp_append(text, size, i ? ", %s" : "%s", channels->items[i].name);
    if (channels->count > MOST)
        vp_append(text, size, " and %zu more", channels->count - MOST);
}

/* The n of "n", "Dn", "CHn" and "Channel n", or -1. */
static int number_in(const char *name)
{
    long long number;
    size_t length = strcspn(name, "0123456789");
    vp_label prefix = vp_label_of("%.*s", (int)length, name);
    return vp_word_index(prefix.text, "|d|ch|channel|channel |channel_") >= 0 &&
                   vp_parse_integer(name + length, 0, INT_MAX, &number)
               ? (int)number
               : -1;
}

static bool matches_name(const vp_channel *channel, const char *name, int looseness)
{
    size_t length = strlen(name), path_length = strlen(channel->path);
    switch (looseness) {
    case 0: return strcmp(channel->name, name) == 0;
    case 1: return vp_same_word(channel->name, name);
    case 2:
        return length <= path_length && vp_same_word(channel->path + path_length - length, name) &&
               (length == path_length || channel->path[path_length - length - 1] == '.');
    case 3: return number_in(name) >= 0 && number_in(name) == number_in(channel->name);
    default: /* "#3" means channel number 3, never a channel named "3" */
        return number_in(name + (*name == '#')) == channel->number;
    }
}

static vp_channel *find(const vp_channels *channels, const char *name)
{
    for (int looseness = 0; looseness <= 4; looseness++)
        for (size_t i = 0; i < channels->count; i++)
            if (matches_name(&channels->items[i], name, looseness))
                return &channels->items[i];
    return NULL;
}

vp_label vp_channels_map_name(const vp_channels *channels, const vp_channel *channel)
{
    enum { LONGEST = 48 };
    for (const char *name = channel->name; name >= channel->path; name--) {
        bool starts_word = name == channel->name || name == channel->path || name[-1] == '.';
        vp_label text = vp_label_of("%s", name);
        vp_make_printable(text.text);
        if (starts_word && *name && strlen(name) <= LONGEST && !strchr(name, ',') &&
            !vp_same_word(name, "none") && find(channels, text.text) == channel)
            return text;
    }
    return vp_label_of("#%d", channel->number);
}

static int watch(vp_channels *channels, vp_channel *channel)
{
    if (channel->bit == VP_UNSET && channels->watched_count < VP_WATCHED) {
        channel->bit = channels->watched_count++;
        channels->watched[channel->bit] = (int)(channel - channels->items);
    }
    return channel->bit;
}

static bool apply_map(vp_channels *channels, const vp_reading *reading, vp_hints *hints)
{
    for (int role = 0; role < VP_ROLE_COUNT; role++) {
        const char *name = reading->map->name[role].text;
        hints->ruled_out[role] = vp_same_word(name, "none");
        if (!*name || hints->ruled_out[role])
            continue;
        vp_channel *channel = find(channels, name);
        if (!channel) {
            char names[600];
            vp_channels_list(channels, names, sizeof names);
            return VP_REFUSE(reading, "it has no channel %s for --map %s; its channels are %s",
                             vp_quote(name).text, vp_role_label(role).text, names);
        }
        if (channel->bit != VP_UNSET)
            return VP_REFUSE(reading, "--map gives channel %s two roles; each needs its own",
                             vp_quote(name).text);
        hints->given.bit[role] = watch(channels, channel);
    }
    return true;
}

static void apply_names(vp_channels *channels, vp_hints *hints)
{
    vp_channel *best[VP_ROLE_COUNT] = {0};
    int best_rank[VP_ROLE_COUNT];
    for (size_t i = 0; i < channels->count; i++) {
        vp_channel *channel = &channels->items[i];
        int rank = 0, role = channel->role != VP_UNSET ? channel->role
                                                       : vp_role_of_name(channel->name, &rank);
        if (role != VP_UNSET && (!best[role] || rank < best_rank[role])) {
            best[role] = channel;
            best_rank[role] = rank;
        }
    }
    for (int role = 0; role < VP_ROLE_COUNT; role++)
        if (best[role])
            hints->named.bit[role] = watch(channels, best[role]);
}

/* "D3", "data[3]" or "db[3]" may be bit 3 of a parallel bus. */
static int data_bit_of(const char *name)
{
    size_t length = strcspn(name, "[0123456789");
    const char *digit = name + length + (name[length] == '[');
    bool fits = vp_word_index(vp_label_of("%.*s", (int)length, name).text, "d|db|data|bus") >= 0;
    return fits && *digit >= '0' && *digit <= '7' && !isdigit((uint8_t)digit[1]) ? *digit - '0'
                                                                                 : -1;
}

bool vp_channels_choose(vp_channels *channels, const vp_reading *reading, vp_hints *hints)
{
    *hints = (vp_hints){vp_empty_channel_map(), vp_empty_channel_map(), vp_empty_channel_map()};
    if (!channels->count)
        return VP_REFUSE(reading, "it has no digital channels; capture the bus with logic inputs");
    if (!apply_map(channels, reading, hints))
        return false;
    apply_names(channels, hints);
    for (size_t i = 0; i < channels->count; i++) {
        int bit = data_bit_of(channels->items[i].name);
        if (bit >= 0 && hints->numbered.bit[VP_ROLE_D0 + bit] == VP_UNSET)
            hints->numbered.bit[VP_ROLE_D0 + bit] = watch(channels, &channels->items[i]);
    }
    for (size_t i = 0; i < channels->count; i++)
        watch(channels, &channels->items[i]);
    for (int bit = 0; bit < VP_WATCHED; bit++)
        hints->numbers[bit] =
            bit < channels->watched_count ? vp_watched_channel(channels, bit)->number : VP_UNSET;
    return true;
}

void vp_channels_free(vp_channels *channels)
{
    for (size_t i = 0; i < channels->count; i++)
        free(channels->items[i].path);
    free(channels->items);
}
