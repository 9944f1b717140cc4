#include "checks/candidates.h"

#include "base/memory.h"
#include "glass/setup.h"

#include <stdlib.h>
#include <string.h>

/* Of commands with one opcode, such as windows, the first and the last few different ones. */
enum {
    VARIANTS_AT_EACH_END = 3,
    SWITCH_VALUES = 8,
    SMALL_TOPIC_VALUES = 16,
    MOST_COMBINATIONS = 128
};
enum {
    COST_ADDED = 20,
    COST_REMOVED = 30,
    COST_EVERYWHERE = 5,
    COST_UNUSUAL = 10,
    COST_NUMBER = VP_LIKELY + 1
};

typedef struct {
    vp_quick_replay *replay;
    vp_candidates list;
    vp_setup right[2]; /* upright and turned */
    vp_chip last;      /* as the traffic leaves it */
} lister;

static bool is_searched(const vp_command *command)
{
    return command &&
           (command->topic == VP_TOPIC_LAYOUT || command->topic == VP_TOPIC_WINDOW ||
            command->topic == VP_TOPIC_POWER || command->topic == VP_TOPIC_POINTER ||
            vp_command_field_of(command, VP_REG_LOCKED) ||
            vp_command_field_of(command, VP_REG_COMMAND_SET) || command->topic == VP_TOPIC_SCROLL ||
            command->topic == VP_TOPIC_SHIFT || command->opens_ram == VP_RAM_WRITE);
}

static bool acts_on_scan(const vp_command *command)
{
    if (!command || (command->topic != VP_TOPIC_LAYOUT && command->topic != VP_TOPIC_POWER) ||
        (command->run && command->topic == VP_TOPIC_POWER && command->arg_count))
        return false;
    for (int reg = VP_REG_MODE; reg <= VP_REG_NIBBLE_REMAP; reg++)
        if (vp_command_field_of(command, reg))
            return false;
    return true;
}

static bool is_usual(const lister *l, const vp_call *call)
{
    for (int turned = 0; turned < 2; turned++) {
        vp_call usual = vp_call_from_registers(&l->right[turned].chip, call->command);
        bool stores = call->command->fields[0].reg;
        if (stores && memcmp(usual.bytes, call->bytes, call->count) == 0)
            return true;
    }
    return false;
}

static void add(lister *l, vp_change change, int cost)
{
    const vp_call *old = change.how == VP_INSERT ? NULL : &l->replay->steps[change.step].call;
    vp_call *call = &change.call;
    if (call->count) {
        call->command = vp_controller_command(vp_controller_of(&l->last), 0, call->bytes[0]);
        if (!call->command || call->command->arg_count + 1 != call->count ||
            vp_call_bad_field(call) || (old && memcmp(old->bytes, call->bytes, call->count) == 0))
            return;
        cost = is_usual(l, call) ? 0 : cost + COST_UNUSUAL;
    }
    cost += (old ? 0 : COST_ADDED) + (change.how == VP_REPLACE_ALL ? COST_EVERYWHERE : 0);
    l->list.items =
        vp_grow(l->list.items, &l->list.capacity, l->list.count + 1, sizeof(vp_candidate));
    l->list.items[l->list.count] = (vp_candidate){
        change, acts_on_scan(old ? old->command : call->command), cost, (int)l->list.count};
    l->list.count++;
}

static void vary_window(lister *l, vp_change change)
{
    const vp_field *end = &change.call.command->fields[1];
    int first = change.call.bytes[1], last = change.call.bytes[2], size = vp_field_largest(end) + 1;
    for (int value = 0; value < size; value++) { /* moved whole, and each end alone */
        const int ranges[][2] = {{value, value + last - first}, {value, last}, {first, value}};
        for (size_t i = 0; i < VP_COUNT(ranges); i++) {
            change.call.bytes[1] = (uint8_t)ranges[i][0];
            change.call.bytes[2] = (uint8_t)ranges[i][1];
            if (ranges[i][0] <= ranges[i][1] && ranges[i][1] < VP_MAX(size, last + 1))
                add(l, change, COST_NUMBER + (int)i);
        }
    }
    change.call.bytes[1] = (uint8_t)(first / 2); /* given in pixels */
    change.call.bytes[2] = (uint8_t)(last / 2);
    add(l, change, 0);
    for (int turned = 0; turned < 2; turned++) {
        change.call = vp_call_from_registers(&l->right[turned].chip, change.call.command);
        add(l, change, 0);
    }
}

/* Every combination of the switches, and every value of each number. */
static void vary(lister *l, vp_change change)
{
    const vp_command *command = change.call.command;
    int fields = vp_command_field_count(command), combinations = 1;
    if (command->topic == VP_TOPIC_WINDOW) {
        vary_window(l, change);
        return;
    }
    for (const vp_field *field = command->fields; field < command->fields + fields; field++) {
        int values = vp_field_largest(field) + 1;
        combinations *= values <= SWITCH_VALUES ? values : 1;
        vp_change varied = change;
        for (int value = 0; (values > SWITCH_VALUES || command->arg_count > 2) &&
                            command->topic != VP_TOPIC_CONTROL && value < values;
             value++) {
            vp_field_put(field, varied.call.bytes, value);
            add(l, varied, values <= SMALL_TOPIC_VALUES ? VP_LIKELY / 2 : COST_NUMBER);
        }
    }
    for (int combination = 0; combination < combinations && combinations <= MOST_COMBINATIONS;
         combination++) {
        vp_change varied = change;
        int changed = 0, rest = combination;
        for (const vp_field *field = command->fields; field < command->fields + fields; field++) {
            int values = vp_field_largest(field) + 1;
            if (values > SWITCH_VALUES)
                continue;
            changed += vp_field_get(field, change.call.bytes) != rest % values;
            vp_field_put(field, varied.call.bytes, rest % values);
            rest /= values;
        }
        add(l, varied, changed);
    }
}

static bool same_call(const vp_call *a, const vp_call *b)
{
    return a->count == b->count && a->command == b->command &&
           memcmp(a->bytes, b->bytes, a->count) == 0;
}

static void list_changes_of(lister *l, size_t step, size_t first, size_t repeats)
{
    const vp_call *call = &l->replay->steps[step].call;
    const vp_change places[] = {
        {VP_REPLACE, step, *call}, {VP_REPLACE, first, *call}, {VP_REPLACE_ALL, step, *call}};
    for (size_t i = 0; i < (repeats > 1 ? VP_COUNT(places) : 1); i++) {
        /* Of a setting that is sent again, only the last counts; data depends on each. */
        if ((i == 1 && (acts_on_scan(call->command) || call->command->topic == VP_TOPIC_POINTER)) ||
            (i == 2 && repeats > VP_MAX_EDITS / 2))
            continue;
        vary(l, places[i]);
        add(l, (vp_change){places[i].how, places[i].step}, COST_REMOVED);
    }
}

/* Each different use of a command, as far as there is room. */
static void list_changes(lister *l, const vp_command *command)
{
    const vp_quick_replay *replay = l->replay;
    struct use {
        size_t first, last, repeats;
    } uses[2 * VARIANTS_AT_EACH_END + SMALL_TOPIC_VALUES];
    size_t count = 0,
           room = command->topic == VP_TOPIC_POINTER ? VP_COUNT(uses) : 2 * VARIANTS_AT_EACH_END;
    for (size_t step = 0; step < replay->count; step++) {
        if (replay->steps[step].call.command != command)
            continue;
        size_t at = 0;
        while (at < count &&
               !same_call(&replay->steps[uses[at].first].call, &replay->steps[step].call))
            at++;
        if (at == room) {
            memmove(uses + VARIANTS_AT_EACH_END, uses + VARIANTS_AT_EACH_END + 1,
                    (room - VARIANTS_AT_EACH_END - 1) * sizeof *uses);
            at = --count;
        }
        if (at == count)
            uses[count++] = (struct use){step};
        uses[at].last = step;
        uses[at].repeats++;
    }
    while (count--)
        list_changes_of(l, uses[count].last, uses[count].first, uses[count].repeats);
}

/* Among the last commands of the init rather than against the pixels, where that changes nothing.
 */
static size_t place_in_init(const vp_quick_replay *replay, const vp_command *command,
                            size_t last_use)
{
    size_t step = replay->first_data;
    if (command->topic == VP_TOPIC_WINDOW || command->topic == VP_TOPIC_POINTER ||
        command->topic == VP_TOPIC_CONTROL || last_use != SIZE_MAX)
        return step;
    while (step > replay->start && replay->steps[step - 1].call.command &&
           replay->steps[step - 1].call.command->topic >= VP_TOPIC_POINTER &&
           replay->steps[step - 1].call.command->topic <= VP_TOPIC_WINDOW)
        step--;
    return step;
}

static void list_additions(lister *l, const vp_command *command)
{
    const vp_quick_replay *replay = l->replay;
    size_t last_use = SIZE_MAX;
    for (size_t step = replay->start; step < replay->count; step++)
        last_use = replay->steps[step].call.command == command ? step : last_use;
    if (command->topic == VP_TOPIC_POINTER && (last_use != SIZE_MAX || !command->fields[0].name))
        return;
    /* A setting joins the init, unless a later command would undo it there. */
    bool is_undone = last_use != SIZE_MAX && last_use >= replay->first_data;
    vp_change change = {VP_INSERT,
                        is_undone && acts_on_scan(command)
                            ? replay->count
                            : place_in_init(replay, command, last_use),
                        vp_call_from_registers(&l->last, command)};
    if (command->topic == VP_TOPIC_SCROLL || command->topic == VP_TOPIC_SHIFT ||
        !change.call.command)
        return;
    if (last_use == SIZE_MAX || is_undone || command->topic == VP_TOPIC_WINDOW)
        vary(l, change);
    /* A window may be missing before a later picture alone. */
    for (change.step = replay->count;
         command->topic == VP_TOPIC_WINDOW && change.step-- > replay->first_data + 1;)
        if (replay->steps[change.step].kind == VP_STEP_DATA) {
            change.call = vp_call_from_registers(&l->right[0].chip, command);
            add(l, change, 0);
            break;
        }
}

static int by_cost(const void *first, const void *second)
{
    const vp_candidate *a = first, *b = second;
    return a->cost != b->cost ? a->cost - b->cost : a->order - b->order;
}

vp_candidates vp_list_candidates(vp_quick_replay *replay)
{
    lister *l = vp_alloc(sizeof *l);
    const vp_command *command;
    l->replay = replay;
    vp_quick_replay_run(replay, NULL, 0);
    l->last = replay->chip;
    for (int turned = 0; turned < 2; turned++)
        vp_panel_setup(replay->panel, turned, &l->right[turned]);
    for (int i = 0; (command = vp_controller_command_at(vp_controller_of(&l->last), 0, i)); i++)
        if (is_searched(command)) {
            list_changes(l, command);
            list_additions(l, command);
        }
    vp_candidates list = l->list;
    free(l);
    if (list.count)
        qsort(list.items, list.count, sizeof(vp_candidate), by_cost);
    return list;
}
