#include "capture/refusal.h"

#include "base/memory.h"
#include "base/text.h"

#include <string.h>

#define SIGNATURE(bytes) bytes, sizeof(bytes) - 1
#define FST                                                                                        \
    "an FST waveform; convert it with 'fst2vcd FILE.fst > FILE.vcd', which comes with GTKWave"
#define PICTURE "a picture; save the capture itself, or copy the code as text"
#define PACKED "a compressed file; unpack it first"

static const struct {
    const char *bytes;
    size_t size;
    const char *description;
} signatures[] = {
    {SIGNATURE("\0\0\0\0\0\0\0\x01\x49"), FST},
    {SIGNATURE("\xFE\0\0\0\0"), FST},
    {SIGNATURE("GHDLwave"), "a GHW waveform; run GHDL with --vcd=FILE instead"},
    {SIGNATURE("\x89PNG"), PICTURE},
    {SIGNATURE("\xFF\xD8\xFF"), PICTURE},
    {SIGNATURE("GIF8"), PICTURE},
    {SIGNATURE("%PDF"), "a PDF file; copy the code from it as text"},
    {SIGNATURE("\x1F\x8B"), PACKED},
    {SIGNATURE("\xFD"
               "7zXZ"),
     PACKED},
    {SIGNATURE("7z\xBC\xAF"), PACKED},
    {SIGNATURE("Rar!"), PACKED},
    {SIGNATURE("\x28\xB5\x2F\xFD"), PACKED},
    {SIGNATURE("PK\3\4"), "a ZIP file, but not a session of sigrok, Logic 2 or DSView; unpack it, "
                          "or if it is a spreadsheet or a Vivado .ila file, export it as CSV"},
    {SIGNATURE("\x7F"
               "ELF"),
     "a program; use 'vpanel run' for Linux, or 'vpanel firmware'"},
    {SIGNATURE(":10"), "firmware in Intel HEX; use 'vpanel firmware'"},
    {SIGNATURE(":02"), "firmware in Intel HEX; use 'vpanel firmware'"},
    {SIGNATURE("\x7F\x01\x0A\x01\x0A"
               "Data save"),
     "a session of Saleae Logic 1.x; export it as CSV or VCD"},
    {SIGNATURE("\xA5\xA5"), "an oscilloscope's own waveform file; save the waveform as CSV"},
    {SIGNATURE("\x01\xFF\xFF\xFF"),
     "an oscilloscope's own waveform file; save the waveform as CSV"}};

/* The first with one of its marks in the text applies. */
static const struct {
    const char *marks, *description;
} texts[] = {
    {"<!DOCTYPE html|<html", "a web page; copy the code or the log from it as text"},
    {"spi_transfer_st", "a kernel trace of SPI, which has no D/C; use 'vpanel run'"},
    {"i2cWrite():|i2c_master_transmit:",
     "a log of the ESP32 Arduino core, which has no bytes; print each transfer in hex"},
    {"][i2c|][display", "an ESPHome log with no bytes; set the logger's level to VERY_VERBOSE"},
    {"Total Phase", "a Total Phase export that is not I2C; capture the wires with D/C instead"},
    {"execve(|openat(", "strace with no I2C write; record it with 'strace -f -xx -s 9999'"},
    {"-- -- --", "a bus scan, which has no traffic; paste the code that sets up the display"},
    {"$AE|0AEh|hi2cout|i2cwrite ",
     "BASIC or assembly, which is not read; list the bytes in hex, such as AE D5 80"},
    {"#include|import |void |def |fn |);|= {",
     "source code, but no display commands were found in it. Paste the table or the calls that "
     "send the init; if a library sends it, use 'vpanel cc' or 'vpanel run'"},
    {"Volt", "an oscilloscope's table with fewer than two channels; save clock and data together"}};

static const char *describe_text(const char *head)
{
    size_t size = strlen(head), digits = 0, lines = 1, separators = 0;
    for (const char *at = head; *at; at++) {
        digits += vp_hex_digit(*at) >= 0 || strchr("xX, \r\n", *at);
        lines += *at == '\n';
        separators += strchr(",;\t", *at) != NULL;
    }
    if (10 * digits >= 9 * size && size > 2 * lines + separators * 2)
        return "a hex dump, but not of a display's I2C transfers or init. Print each transfer on a "
               "line of its own, with the address first; for SPI, begin each line with cmd or data";
    if (separators >= lines && lines > 2 && size < 40 * separators)
        return "a table, but with no known heading and no columns of 0 and 1; export the digital "
               "channels as CSV, with their names in the first row";
    return "text with no traffic in it; give source code, a log of transfers, a bus script, or a "
           "capture saved as .sr, .sal, VCD or CSV";
}

const char *vp_describe_unread(const char *head, size_t size)
{
    for (size_t i = 0; i < VP_COUNT(signatures); i++)
        if (size >= signatures[i].size && !memcmp(head, signatures[i].bytes, signatures[i].size))
            return signatures[i].description;
    if (strlen(head) < size)
        return "binary data of an unknown kind; export the capture as VCD or CSV";
    for (size_t i = 0; i < VP_COUNT(texts); i++)
        for (int mark = 0; *vp_word_at(texts[i].marks, mark).text; mark++)
            if (vp_find_text(head, vp_word_at(texts[i].marks, mark).text))
                return texts[i].description;
    return describe_text(head);
}
