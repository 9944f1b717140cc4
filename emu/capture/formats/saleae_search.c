/* The search results of Saleae Logic 1.x: a row for each frame, as a sentence. Those of analyzers
 * other than I2C and SPI are left out. */
#include "capture/reader.h"

#include <string.h>

typedef struct {
    int analyzer, result;
} columns;

static int result_column(const vp_table *table)
{
    return vp_table_column(table, "decodedprotocolresult");
}

static bool is_heading(const vp_table *table)
{
    return result_column(table) >= 0;
}

/* Cuts `text` at the last `mark`, and gives what followed; NULL if there is none. */
static char *cut_at(char *text, const char *mark)
{
    char *last = NULL;
    for (char *at = text; (at = strcasestr(at, mark)); at++)
        last = at;
    if (!last)
        return NULL;
    *last = '\0';
    return last + strlen(mark);
}

/* "MOSI: 0xAE;  MISO: 0x00", or either half. */
static bool read_spi(vp_decoded *decoded, char *text)
{
    char *second = cut_at(text, "MISO: "), *first = cut_at(text, "MOSI: ");
    int mosi = VP_NO_VALUE, miso = VP_NO_VALUE;
    if (first && second)
        cut_at(first, ";");
    return (!first || vp_decoded_value(decoded, first, &mosi)) &&
           (!second || vp_decoded_value(decoded, second, &miso)) &&
           vp_decoded_spi_word(decoded, mosi, miso);
}

/* "Setup Write to [0x78] + ACK", or "0x40 + ACK". */
static bool read_i2c(vp_decoded *decoded, char *text, bool nacked)
{
    int value;
    char *address = strchr(text, '[');
    if (!address || !vp_starts_with(text, "Setup "))
        return vp_decoded_value(decoded, text, &value) && vp_decoded_i2c_byte(decoded, value);
    cut_at(address, "]");
    return vp_decoded_value(decoded, address + 1, &value) &&
           vp_decoded_address(decoded, value, vp_starts_with(text, "Setup Read"), nacked);
}

static bool read_result(vp_decoded *decoded, void *state)
{
    const columns *at = state;
    if (at->result >= decoded->table.count)
        return true;
    const char *analyzer = vp_table_cell(&decoded->table, at->analyzer);
    char *text = decoded->table.cells[at->result];
    if (vp_starts_with(text, "MOSI: ") || vp_starts_with(text, "MISO: "))
        return vp_decoded_analyzer(decoded, analyzer) && read_spi(decoded, text);
    const char *answer = cut_at(text, " + ");
    int index = answer ? vp_word_index(answer, "ACK|NAK|Missing ACK/NAK") : -1;
    return index < 0 || (vp_decoded_analyzer(decoded, analyzer) && read_i2c(decoded, text, index));
}

static bool read_rows(vp_decoded *decoded, void *state)
{
    const vp_table *table = &decoded->table;
    if (!vp_decoded_heading(decoded, is_heading))
        return false;
    columns at = {vp_table_column(table, "analyzername"), result_column(table)};
    return vp_decoded_rows(decoded, read_result, &at);
}

const vp_reader vp_saleae_search_reader = {.name = "Saleae search results",
                                           .is_heading = is_heading,
                                           .is_text = true,
                                           .read_decoded = read_rows};
