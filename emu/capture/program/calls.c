#include "capture/program/calls.h"

#include "base/memory.h"
#include "base/units.h"
#include "capture/display_bytes.h"
#include "capture/program/customary_names.h"
#include "capture/program/outline.h"

#include <ctype.h>

#define COMMAND_WORDS "cmd comm instr inst$ ins$ com$ writereg$ wrreg$ writec$ sendc$ ctrl$"
#define WRITE_WORDS "write send transfer transmit xfer tx$ wr out$ put spi$ byte$"

enum { MOST_ARGUMENTS = 32, NO_FLAG = -1 };

/* The name with the object before it: "wire.write". */
static vp_label path_of(const vp_token *name, vp_phrase code)
{
    bool has_object = name - code.first >= 2 && vp_token_in(name - 1, ". ->");
    return vp_label_of("%s.%s", has_object ? vp_name_key(name - 2).text : "",
                       vp_name_key(name).text);
}

vp_call_kind vp_kind_of_call(const vp_token *name, vp_phrase code)
{
    vp_label label = vp_name_key(name), path = path_of(name, code);
    const char *key = label.text;
    bool is_bus = vp_key_has(path.text, "i2c iic twi wire"), writes = vp_key_has(key, WRITE_WORDS);
    if (vp_key_has(key, "delay sleep wait"))
        return VP_CALL_DELAY;
    if (vp_key_has(path.text, "print serial uart usart esplog digital analog gpio pin$ pinmode "
                              "cmdlink cmdbegin read assert error eeprom stdout memset memcpy "
                              ".const$ .sizeof$ .len$ .range$ .bytes$ .bytearray$ unwrap .ok$"))
        return VP_CALL_HARMLESS;
    /* RCC_APB2PeriphClockCmd(..., ENABLE) switches a part of the microcontroller. */
    if (vp_key_has(key, "output$ input$") || vp_token_in(name + name[1].span, "ENABLE DISABLE"))
        return VP_CALL_HARMLESS;
    if (vp_key_has(key, "begintransmission") || (is_bus && vp_key_has(key, "start")))
        return VP_CALL_START;
    if (vp_key_has(key, "endtransmission") || (is_bus && vp_key_has(key, "stop")))
        return VP_CALL_STOP;
    if (vp_key_has(key, "bytedata blockdata") || (is_bus && vp_key_has(key, "writereg")))
        return VP_CALL_WRITE;
    if (vp_key_has(key, COMMAND_WORDS))
        return VP_CALL_COMMAND;
    if (vp_key_has(key, "data dat$ writed$ ram$"))
        return vp_key_has(key, "i2c iic twi spi") && !vp_key_has(key, "oled lcd ssd disp")
                   ? VP_CALL_WRITE
                   : VP_CALL_DATA;
    return writes ? VP_CALL_WRITE : VP_CALL_OTHER;
}

/* 0 for a name such as OLED_CMD, 1 for OLED_DATA. */
static int flag_named(vp_phrase argument)
{
    const vp_token *name = argument.end - 1;
    if (argument.first >= argument.end || argument.end - argument.first > 3 ||
        name->kind != VP_TOKEN_NAME || !isupper((uint8_t)name->text[*name->text == '_']))
        return NO_FLAG;
    vp_label key = vp_name_key(name);
    if (vp_key_has(key.text, "cmd$ command$ commands$ cmdstream$ cmdsingle$ cmdmode$ commandmode$ "
                             "commandstream$ cmdreg$"))
        return 0;
    return vp_key_has(key.text, "data$ dat$ datastream$ datamode$ datacontinue$") ? 1 : NO_FLAG;
}

bool vp_call_has_flag(const vp_token *name)
{
    int count = 0, flags = 0;
    for (vp_phrase list = vp_inside(name + 1), item; vp_next_item(&list, &item); count++)
        flags += flag_named(item) != NO_FLAG;
    return flags == 1 && count > 1;
}

static bool same_words(vp_phrase a, vp_phrase b)
{
    while (a.first < a.end && b.first < b.end && vp_same_token(a.first, b.first))
        a.first++, b.first++;
    return a.first == a.end && b.first == b.end;
}

static void compare_call(vp_caller *c, vp_callee *callee, const vp_token *first,
                         const vp_token *call)
{
    vp_phrase model = vp_inside(first + 1), list = vp_inside(call + 1), item, same;
    int64_t count = 0, second = -1;
    for (; count < MOST_ARGUMENTS && vp_next_item(&list, &item); count++) {
        vp_value value = vp_constants_evaluate(c->variables.constants, item);
        if (!vp_next_item(&model, &same) || !same_words(item, same))
            callee->constant &= ~(1U << count);
        if (value.certainty != VP_UNKNOWN && value.number != 1 && !vp_is_control_byte(value.number))
            callee->flags &= ~(1U << count);
        second = count == 1 ? value.number : second;
    }
    callee->counts_arguments &= second == count - 2;
    callee->constant &= count > 1 ? ~0U : 0;
    c->variables.steps_left -= call[1].span;
}

static vp_callee *callee_of(vp_caller *c, const vp_token *name)
{
    for (int i = 0; i < c->callee_count; i++)
        if (vp_same_token(c->callees[i].name, name))
            return &c->callees[i];
    c->callee_count += c->callee_count < VP_CALLEE_LIMIT;
    vp_callee *callee = &c->callees[c->callee_count - 1];
    *callee = (vp_callee){name, ~0U, ~0U, true, NO_FLAG};
    vp_phrase code = c->variables.code;
    int calls = 0;
    c->variables.steps_left -= (code.end - code.first) / 16;
    for (const vp_token *at = code.first; at < code.end && c->variables.steps_left > 0; at++) {
        if (!vp_same_token(at, name) || !vp_is_call(at) ||
            (at > code.first && vp_token_in(at - 1, "void def fn int bool uint8_t esp_err_t")))
            continue;
        compare_call(c, callee, name, at);
        calls++;
    }
    if (calls < 3)
        *callee = (vp_callee){name, .flags = callee->flags, .first_flag = NO_FLAG};
    return callee;
}

static void add(vp_caller *c, vp_send_kind kind, vp_cell cell, const vp_token *by)
{
    if (c->doubt)
        cell.value = vp_guessed(cell.value, c->doubt);
    c->variables.steps_left--;
    vp_add_send(&c->sends, (vp_send){kind, cell, by});
}

static void start_transfer(vp_caller *c, vp_cell address, const vp_token *by)
{
    bool is_other = address.value.certainty != VP_UNKNOWN &&
                    !vp_is_display_address(address.value.number) &&
                    (address.value.number | 1) != 0x3F && address.value.number != 0x7E;
    c->bus.i2c = is_other ? VP_OTHER_DEVICE : VP_AT_CONTROL;
    if (!is_other)
        add(c, VP_SEND_I2C_START, address, by);
}

static void write_control_byte(vp_caller *c, vp_cell cell, const vp_token *by)
{
    int flag = flag_named((vp_phrase){cell.at, cell.at + 1});
    if (cell.value.certainty == VP_UNKNOWN) {
        bool is_single = vp_key_has(vp_name_key(cell.at).text, "single");
        cell.value = (vp_value){(flag == 1) << 6 | is_single << 7,
                                flag == NO_FLAG ? VP_GUESSED : VP_KNOWN, cell.at};
    }
    c->bus.is_data = cell.value.number & 0x40;
    c->bus.i2c = cell.value.number & 0x80 ? VP_AT_ONE_BYTE : VP_IN_STREAM;
    add(c, VP_SEND_I2C_CONTROL, cell, by);
}

/* A byte on the wires. */
static void write_byte(vp_caller *c, vp_cell cell, const vp_token *by)
{
    switch (c->bus.i2c) {
    case VP_NO_TRANSFER: add(c, c->bus.is_data ? VP_SEND_DATA : VP_SEND_COMMAND, cell, by); break;
    case VP_AT_ADDRESS:
        if (cell.value.certainty == VP_UNKNOWN || !vp_is_control_byte(cell.value.number)) {
            start_transfer(c, cell, by);
            break;
        }
        add(c, VP_SEND_I2C_START, cell, by); /* the start function has sent the address */
        write_control_byte(c, cell, by);
        break;
    case VP_AT_CONTROL: write_control_byte(c, cell, by); break;
    case VP_AT_ONE_BYTE:
    case VP_IN_STREAM:
        add(c, c->bus.is_data ? VP_SEND_I2C_DATA : VP_SEND_I2C_COMMAND, cell, by);
        c->bus.i2c = c->bus.i2c == VP_IN_STREAM ? VP_IN_STREAM : VP_AT_CONTROL;
        break;
    case VP_OTHER_DEVICE: break;
    }
}

typedef struct {
    vp_variable items[MOST_ARGUMENTS * 2];
    vp_phrase words[MOST_ARGUMENTS * 2];
    int count, table; /* the first table, or `count` */
} arguments;

static void read_arguments(vp_caller *c, const vp_token *name, arguments *a)
{
    a->count = 0;
    for (vp_phrase list = vp_inside(name + 1), item;
         a->count < (int)VP_COUNT(a->items) && vp_next_item(&list, &item); a->count++) {
        a->words[a->count] = item;
        a->items[a->count] = vp_meaning_of(&c->variables, item);
    }
    for (a->table = 0; a->table < a->count && !a->items[a->table].is_table;)
        a->table++;
    if (a->table + 1 < a->count && !a->items[a->table + 1].is_table) { /* the length follows */
        vp_value length = a->items[a->table + 1].cell.value;
        vp_slice *table = &a->items[a->table].table;
        if (length.certainty != VP_UNKNOWN && length.number > 0 && !table->has_rows)
            table->count = VP_MIN(table->count, (size_t)length.number);
    }
}

static void write_argument(vp_caller *c, const vp_variable *argument, const vp_token *by)
{
    if (!argument->is_table)
        write_byte(c, argument->cell, by);
    for (size_t i = 0; argument->is_table && i < argument->table.count; i++)
        write_byte(c, c->variables.cells[argument->table.first + i], by);
}

static bool is_address(const arguments *a, int i)
{
    for (const vp_token *at = a->words[i].first; at < a->words[i].end && i < a->table; at++)
        if (at->kind == VP_TOKEN_NAME && vp_key_has(vp_name_key(at).text, "addr adr slave") &&
            !vp_key_has(vp_name_key(at).text, "col page mem mode row set"))
            return true;
    vp_value value = a->items[i].cell.value;
    return value.certainty != VP_UNKNOWN && vp_is_display_address(value.number);
}

/* An argument such as `&hi2c1` or `dev`. A name in capitals is a constant that was not pasted. */
static bool is_handle(const arguments *a, int i)
{
    const vp_token *last = a->words[i].end - 1;
    return !a->items[i].is_table && a->items[i].cell.value.certainty == VP_UNKNOWN &&
           a->count > 1 && last->kind == VP_TOKEN_NAME &&
           (*a->words[i].first->text == '&' ||
            vp_key_has(vp_name_key(last).text, "dev$ handle fd$ self$ i2c spi port oled$ disp$ "
                                               "display$ lcd$ bus$ client$ ctx$"));
}

/* The call's name or a flag has said what kind of bytes these are. */
static void send_payload(vp_caller *c, const vp_token *name, const arguments *a, bool is_data,
                         int flag)
{
    const vp_callee *callee = callee_of(c, name);
    vp_bus_state before = c->bus;
    size_t sent_before = c->sends.count;
    c->bus = (vp_bus_state){VP_NO_TRANSFER, is_data};
    for (int i = 0; i < a->count && i <= a->table; i++) {
        const vp_token *word = a->words[i].first;
        bool is_count = i == 1 && callee->counts_arguments;
        bool is_constant = i < MOST_ARGUMENTS && callee->constant >> i & 1;
        bool is_buffer =
            word->kind == VP_TOKEN_NAME && a->items[i].cell.value.certainty == VP_UNKNOWN &&
            !a->items[i].is_table && islower((uint8_t)*word->text) &&
            vp_key_has(vp_name_key(a->words[i].end - 1).text, "buf cmd data list seq init tab");
        if (is_buffer && i != flag) { /* what follows is its length */
            write_argument(c, &a->items[i], name);
            break;
        }
        bool is_length = i && (vp_token_in(word, "sizeof len NULL None") ||
                               (a->items[i - 1].cell.value.certainty == VP_UNKNOWN && is_data &&
                                !is_handle(a, i - 1) && i - 1 != flag));
        if (is_length)
            break;
        if (i == a->table || (i != flag && !is_count && !is_constant && !is_handle(a, i) &&
                              !(i + 1 < a->count && !i && is_address(a, i))))
            write_argument(c, &a->items[i], name);
    }
    c->sends.has_command_lists |= !is_data && c->sends.count > sent_before + 1;
    c->bus = before;
}

/* A whole transfer in one call: the address, perhaps a control byte, and the rest. */
static void write_transfer(vp_caller *c, const vp_token *name, const arguments *a, int address)
{
    bool is_hal = vp_key_has(vp_name_key(name).text, "hali2c");
    start_transfer(c, a->items[address].cell, name);
    for (int i = address + 1; i < a->count && i <= a->table; i++) {
        bool is_last = *a->words[i].first->text == '&'; /* one byte, with its length behind it */
        if (i == a->table || is_last || i == address + 1 || (a->table == a->count && !is_hal))
            write_argument(c, &a->items[i], name);
        if (is_last)
            break;
    }
    c->bus = (vp_bus_state){0};
}

/* write(0, 0xAE) or write(0xAE, 0): the first call is taken to send a command. */
static bool write_with_bare_flag(vp_caller *c, const vp_token *name, const arguments *a, int first)
{
    vp_callee *callee = callee_of(c, name);
    int flag = first >= MOST_ARGUMENTS - 1                             ? NO_FLAG
               : callee->flags >> first & 1 && first != a->table       ? first
               : callee->flags >> (first + 1) & 1 && first != a->table ? first + 1
                                                                       : NO_FLAG;
    if (flag == NO_FLAG || a->items[flag].cell.value.certainty == VP_UNKNOWN)
        return false;
    int value = (int)a->items[flag].cell.value.number;
    if (callee->first_flag == NO_FLAG)
        callee->first_flag = value;
    send_payload(c, name, a,
                 value & 0x40 ||
                     (value <= 1 && value != callee->first_flag && callee->first_flag <= 1),
                 flag);
    return true;
}

static void read_write(vp_caller *c, const vp_token *name, const arguments *a)
{
    int first = 0;
    if (vp_token_in(name, "i2c_master_write_byte i2c_master_write")) /* the first is a handle */
        first = 1;
    while (first + 1 < a->count && is_handle(a, first) && !is_address(a, first))
        first++;
    if (first >= a->count)
        return;
    if (c->bus.i2c != VP_NO_TRANSFER) {
        write_argument(c, &a->items[first], name);
        return;
    }
    for (int i = 0; i + 1 < a->count && i < 2; i++)
        if (is_address(a, i) &&
            a->count - i > 1 + (a->table == a->count && a->items[i + 1].cell.value.number <= 1)) {
            write_transfer(c, name, a, i);
            return;
        }
    for (int i = 0; i < a->count && a->count > 1; i++)
        if (i != a->table && flag_named(a->words[i]) != NO_FLAG) {
            send_payload(c, name, a, flag_named(a->words[i]), i);
            return;
        }
    if (a->table == a->count && *a->words[first].first->text == '&') { /* &byte, and its length */
        write_byte(c, a->items[first].cell, name);
        return;
    }
    if (a->count - first > 1 && write_with_bare_flag(c, name, a, first))
        return;
    if (a->table == a->count) {
        if (a->count - first == 1)
            write_byte(c, a->items[first].cell, name);
        else if (!vp_key_has(vp_name_key(name).text, "str text char pixel"))
            add(c, VP_SEND_NOTHING, (vp_cell){.at = name}, name);
        return;
    }
    vp_slice table = a->items[a->table].table;
    vp_cell lead = table.count ? c->variables.cells[table.first] : (vp_cell){vp_unknown(name)};
    bool is_i2c = !vp_key_has(path_of(name, c->variables.code).text, "spi") && table.count > 1 &&
                  lead.value.certainty != VP_UNKNOWN && !c->bus.is_data;
    if (is_i2c &&
        (vp_is_control_byte(lead.value.number) || vp_is_display_address(lead.value.number))) {
        c->bus.i2c = VP_AT_ADDRESS;
        write_argument(c, &a->items[a->table], name);
        c->bus = (vp_bus_state){0};
    } else if (c->bus.is_data || !vp_add_init_table(&c->sends, &c->variables, table)) {
        if (c->bus.is_data || table.count <= 8)
            write_argument(c, &a->items[a->table], name);
        else
            add(c, VP_SEND_NOTHING, (vp_cell){.at = name}, name);
    }
}

static void read_delay(vp_caller *c, const vp_token *name, const arguments *a)
{
    vp_label key = vp_name_key(name);
    double amount = a->count == 1 ? (double)a->items[0].cell.value.number : 0;
    if (a->count == 1 && a->words[0].first->kind == VP_TOKEN_LITERAL)
        vp_scan_number(a->words[0].first->text, &amount);
    amount *= vp_key_has(key.text, "us$ micro usleep udelay") ? 1
              : vp_token_is(name, "sleep")                    ? 1e6
                                                              : 1e3;
    if (amount >= 1 && amount <= 60e6)
        add(c, VP_SEND_WAIT, (vp_cell){{(int64_t)amount}, name}, name);
}

/* digitalWrite(OLED_DC, HIGH), dc.value(1) or DC_SET() */
static bool read_dc_pin(vp_caller *c, const vp_token *name, const arguments *a)
{
    vp_label path = path_of(name, c->variables.code);
    bool is_dc = vp_key_has(path.text, "dc. dc$ dcpin. dchigh dclow dcset dcclr dcreset setdc");
    for (int i = 0; i + 1 < a->count && vp_key_has(path.text, "write put level output"); i++)
        is_dc |= a->words[i].first < a->words[i].end &&
                 vp_key_has(vp_name_key(a->words[i].end - 1).text, "dc$ dcpin a0$ pindc");
    if (!is_dc || vp_key_has(path.text, "init mode adc"))
        return false;
    vp_label level = a->count ? vp_name_key(a->words[a->count - 1].end - 1) : path;
    vp_value value = a->count ? a->items[a->count - 1].cell.value : vp_unknown(name);
    c->bus.is_data = value.certainty != VP_UNKNOWN ? value.number != 0
                                                   : vp_key_has(level.text, "high set$ on$ data") &&
                                                         !vp_key_has(level.text, "reset$");
    return true;
}

void vp_read_call(vp_caller *c, const vp_token *name, vp_call_kind kind)
{
    arguments a;
    read_arguments(c, name, &a);
    switch (kind) {
    case VP_CALL_COMMAND:
    case VP_CALL_DATA:
        if (c->bus.i2c == VP_NO_TRANSFER || !vp_key_has(vp_name_key(name).text, "i2c iic twi"))
            send_payload(c, name, &a, kind == VP_CALL_DATA, NO_FLAG);
        else
            read_write(c, name, &a);
        break;
    case VP_CALL_WRITE: read_write(c, name, &a); break;
    case VP_CALL_START:
        c->bus.i2c = VP_AT_ADDRESS;
        if (a.count && (is_address(&a, 0) || vp_token_is(name, "beginTransmission")))
            start_transfer(c, a.items[0].cell, name);
        break;
    case VP_CALL_STOP: c->bus = (vp_bus_state){0}; break;
    case VP_CALL_DELAY: read_delay(c, name, &a); break;
    case VP_CALL_HARMLESS: read_dc_pin(c, name, &a); break;
    case VP_CALL_OTHER:
        if (!read_dc_pin(c, name, &a) && !vp_read_table_argument(c, name))
            add(c, VP_SEND_NOTHING, (vp_cell){.at = name}, name);
        break;
    }
}

bool vp_read_table_argument(vp_caller *c, const vp_token *name)
{
    arguments a;
    read_arguments(c, name, &a);
    return a.table < a.count && vp_add_init_table(&c->sends, &c->variables, a.items[a.table].table);
}
