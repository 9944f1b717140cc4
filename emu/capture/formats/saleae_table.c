/* The data table of Saleae Logic 2: a row for each frame of every analyzer, with a column for each
 * of their fields. Rows of analyzers other than I2C and SPI are left out. */
#include "capture/reader.h"

typedef struct {
    int name, type, ack, address, read, data, mosi, miso;
} columns;

static bool is_heading(const vp_table *table)
{
    return vp_table_column(table, "type") >= 0 && vp_table_column(table, "starttime") >= 0;
}

static bool read_value(vp_decoded *decoded, int column, int *value)
{
    return vp_decoded_value(decoded, vp_table_cell(&decoded->table, column), value);
}

/* A spreadsheet writes TRUE, in its own language. */
static bool read_flag(vp_decoded *decoded, int column, bool *flag)
{
    const char *cell = vp_table_cell(&decoded->table, column);
    *flag = vp_word_index(cell, "true|1|yes|wahr|vrai|verdadero|vero|waar") >= 0;
    return *flag || vp_cell_is_blank(cell) ||
           vp_word_index(cell, "false|0|no|falsch|faux|falso|onwaar") >= 0 ||
           VP_REFUSE_LINE(decoded->reading, "%s is neither true nor false; export the table again",
                          vp_quote(cell).text);
}

static bool read_frame(vp_decoded *decoded, void *state)
{
    const columns *at = state;
    enum { ADDRESS, DATA, RESULT };
    const vp_table *table = &decoded->table;
    int type = vp_word_index(vp_table_cell(table, at->type),
                             "address|data|result|start|stop|enable|disable");
    if (type < 0)
        return true;
    if (!vp_decoded_analyzer(decoded, vp_table_cell(table, at->name)))
        return false;
    int value, miso;
    bool read, ack;
    switch (type) {
    case ADDRESS:
        return at->address < 0 ||
               (read_value(decoded, at->address, &value) && read_flag(decoded, at->read, &read) &&
                read_flag(decoded, at->ack, &ack) &&
                vp_decoded_address(decoded, value, read, !ack && at->ack >= 0));
    case DATA: /* a serial port has such rows too, but nothing in them is acknowledged */
        return (vp_cell_is_blank(vp_table_cell(table, at->ack)) && !vp_decoded_in_i2c(decoded)) ||
               (read_value(decoded, at->data, &value) && vp_decoded_i2c_byte(decoded, value));
    case RESULT:
        return read_value(decoded, at->mosi, &value) && read_value(decoded, at->miso, &miso) &&
               ((value == VP_NO_VALUE && miso == VP_NO_VALUE) ||
                vp_decoded_spi_word(decoded, value, miso));
    default: return vp_decoded_end(decoded);
    }
}

static bool read_rows(vp_decoded *decoded, void *state)
{
    const vp_table *table = &decoded->table;
    if (!vp_decoded_heading(decoded, is_heading))
        return false;
    columns at = {vp_table_column(table, "name"), vp_table_column(table, "type"),
                  vp_table_column(table, "ack"),  vp_table_column(table, "address"),
                  vp_table_column(table, "read"), vp_table_column(table, "data"),
                  vp_table_column(table, "mosi"), vp_table_column(table, "miso")};
    return vp_decoded_rows(decoded, read_frame, &at);
}

const vp_reader vp_saleae_table_reader = {.name = "Saleae data table",
                                          .is_heading = is_heading,
                                          .is_text = true,
                                          .read_decoded = read_rows};
