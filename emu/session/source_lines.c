#include "session/source_lines.h"

const vp_source_place *vp_source_of(vp_source_lines *sources, vp_location location)
{
    vp_traffic_place place = {.site = location.origin.site};
    vp_history history;
    if (place.site && *sources->checks &&
        vp_checks_history_at(*sources->checks, location.position, &history)) {
        place.tape = history.tape;
        place.offset = location.position - history.first_position;
        for (size_t size;
             place.event < place.tape->count &&
             place.offset >= (size = vp_positions_of(&place.tape->items[place.event].event));
             place.event++)
            place.offset -= size;
    }
    return vp_locate_byte(&sources->locator, location.position, place);
}

const vp_source_place *vp_source_of_finding(vp_source_lines *sources, const vp_finding_entry *entry)
{
    return vp_source_of(sources, entry->fault.origin.site ? entry->fault : entry->location);
}

vp_error vp_place_text(const vp_source_place *source, vp_origin origin)
{
    vp_error text;
    const char *function = source ? source->line.function : "";
    if (source && source->line.line)
        vp_set_error(&text, "%s:%d", source->line.file, source->line.line);
    else
        vp_set_error(&text, "%s%s%s", vp_origin_label(origin).text, *function ? " in " : "",
                     function);
    return text;
}
