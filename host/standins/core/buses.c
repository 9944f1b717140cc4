/* SPI and I2C peripherals. */
#include "core_internal.h"

#include <string.h>

enum {
    CALL_CYCLES = 20,
    PIECE = 16,        /* the most words that a job sends at a time */
    LINE_WORDS = 4096, /* the most words in one SPI line */
    READ_LIMIT = 65535,
    MOST_MISO = 4096
};

#define SPI_GAP (5 * VPS_US) /* bytes that follow each other this closely share a line */

void *__asan_region_is_poisoned(void *start, size_t size) VPS_WEAK;

static size_t word_size(const vps_transfer *transfer)
{
    return transfer->word_bits > 8 ? 2 : 1;
}

static size_t stride(const vps_transfer *transfer)
{
    return transfer->repeats ? 0 : word_size(transfer) + transfer->gap;
}

static double word_time(const vps_transfer *transfer)
{
    int pulses = transfer->i2c ? 9 : transfer->word_bits ? transfer->word_bits : 8;
    return pulses * 1e9 / VPS_MAX(transfer->hertz, 1);
}

static void set_clock(const vps_transfer *transfer)
{
    static int64_t last_sent[2];
    int64_t hertz = (int64_t)VPS_MAX(transfer->hertz + 0.5, 1);
    if (hertz == last_sent[transfer->i2c])
        return;
    last_sent[transfer->i2c] = hertz;
    vps_begin_line(transfer->i2c ? "clock i2c" : "clock spi");
    vps_put_number(hertz);
}

/* Only a warning: hardware sends whatever follows a buffer, and some working drivers do that. */
static void check_buffer(const vps_transfer *transfer)
{
    size_t size = transfer->count * stride(transfer);
    const uint8_t *bad =
        __asan_region_is_poisoned ? __asan_region_is_poisoned((void *)transfer->bytes, size) : NULL;
    if (bad)
        vps_warn("a transfer of %zu bytes reads past its buffer, which holds %td", size,
                 bad - transfer->bytes);
}

static unsigned word_at(const vps_transfer *transfer, size_t index)
{
    const uint8_t *at = transfer->bytes + index * stride(transfer);
    unsigned word = word_size(transfer) == 2 ? at[0] | at[1] << 8 : at[0], mirrored = 0;
    if (!transfer->lsb_first)
        return word;
    for (int bit = 0; bit < VPS_MAX(transfer->word_bits, 8); bit++)
        mirrored = mirrored << 1 | (word >> bit & 1);
    return mirrored;
}

/* Only a device with canned answers drives MISO. */
static void fetch_answer(const vps_transfer *transfer)
{
    static uint8_t bytes[MOST_MISO];
    size_t size = transfer->count * word_size(transfer), known = 0, swap = word_size(transfer) - 1;
    if (size <= MOST_MISO && vps_device_is_selected(transfer->bus)) {
        vps_begin_line("spi-read");
        vps_put_number((int64_t)size);
        known = vps_parse_bytes(vps_answer() + 1, bytes, size);
    }
    memset(transfer->answer, 0, size);
    for (size_t i = 0; i < known; i++)
        transfer->answer[i ^ swap] = bytes[i];
}

static void put_spi(const vps_transfer *transfer, vps_time end)
{
    static uint64_t open_line;
    static size_t words;
    static vps_time last_end;
    if (transfer->mode == 1 || transfer->mode == 2)
        vps_warn("SPI mode %d changes the data on the rising edge, where the panel reads it; "
                 "use mode 0 or 3",
                 transfer->mode);
    if (transfer->selects)
        vps_pin_drive(vps_select_pin(), VPS_LOW);
    vps_name_bus(transfer->bus, transfer->selects && !transfer->continues &&
                                    vps_device_is_selected(transfer->bus));
    for (size_t i = 0; i < transfer->count; i++) {
        unsigned word = word_at(transfer, i);
        if (transfer->word_bits == 9) {
            vps_begin_line(word >> 8 & 1 ? "data" : "cmd");
        } else if (open_line != vps_lines_begun() || words++ >= LINE_WORDS ||
                   vps_now() > last_end + SPI_GAP) {
            vps_begin_line("spi");
            open_line = vps_lines_begun();
            words = 0;
        }
        last_end = end;
        if (transfer->word_bits > 9)
            vps_put_bytes(&(uint8_t){(uint8_t)(word >> 8)}, 1);
        vps_put_bytes(&(uint8_t){(uint8_t)word}, 1);
    }
    if (transfer->answer)
        fetch_answer(transfer);
    vps_forget_acks();
}

/* Firmware often ignores the error, or has an empty handler for it. */
static void report_nack(uint8_t address)
{
    vps_warn("nothing acknowledged I2C address %02X, so the program got an error", address & 0x7F);
}

vps_outcome vps_shift_out(const vps_transfer *transfer, vps_time *end)
{
    vps_send_from(transfer->site ? transfer->site : vps_call_site());
    vps_set_shifted(false);
    set_clock(transfer);
    check_buffer(transfer);
    bool acknowledged = !transfer->i2c || transfer->continues || vps_probe(transfer->address);
    size_t words = acknowledged ? transfer->head_count + transfer->count : 0;
    words += transfer->i2c && !transfer->continues;
    *end = vps_now() + (vps_time)((double)words * word_time(transfer));
    if (transfer->i2c)
        vps_begin_i2c_line(transfer->continues ? "i2c-more" : "i2c", transfer->address);
    else
        put_spi(transfer, *end);
    if (transfer->i2c && acknowledged) {
        vps_put_bytes(transfer->head, transfer->head_count);
        if (stride(transfer) == 1)
            vps_put_bytes(transfer->bytes, transfer->count);
        for (size_t i = 0; i < transfer->count && stride(transfer) != 1; i++)
            vps_put_bytes(transfer->bytes + i * stride(transfer), 1);
    }
    if (!acknowledged && transfer->count)
        report_nack(transfer->address);
    vps_line_lasts_until(*end);
    return acknowledged ? VPS_DONE : VPS_NACK;
}

static void deselect(const vps_transfer *transfer)
{
    if (transfer->selects)
        vps_pin_drive(vps_select_pin(), VPS_HIGH);
}

vps_outcome vps_send(const vps_transfer *transfer, vps_time limit)
{
    vps_spend(CALL_CYCLES);
    vps_transfer part = *transfer;
    double fitting = (double)limit / word_time(transfer);
    if (fitting < (double)part.count)
        part.count = (size_t)fitting;
    vps_time end;
    vps_outcome outcome = vps_shift_out(&part, &end);
    vps_advance(end, transfer->i2c ? VPS_DELIVER : VPS_HOLD);
    deselect(transfer);
    vps_note_output();
    vps_advance(end, VPS_OVERDUE);
    if (outcome != VPS_DONE || part.count == transfer->count)
        return outcome;
    vps_warn("a transfer of %zu bytes at %.0f Hz ran into its time-out after %zu of them",
             transfer->count, transfer->hertz, part.count);
    return VPS_TIMED_OUT;
}

vps_outcome vps_i2c_read(double hertz, uint8_t address, uint8_t *bytes, size_t count)
{
    vps_transfer transfer = {.i2c = true, .hertz = hertz};
    static uint8_t answer[READ_LIMIT];
    count = VPS_MIN(count, READ_LIMIT);
    vps_spend(CALL_CYCLES);
    vps_send_from(vps_call_site());
    vps_set_shifted(false);
    set_clock(&transfer);
    vps_begin_i2c_line("i2c-read", address);
    vps_put_number((int64_t)count);
    const char *line = vps_answer();
    bool acknowledged = line[0] == '=';
    count = acknowledged ? vps_parse_bytes(line + 1, answer, count) : 0;
    /* Through memcpy, so that a sanitizer sees a buffer that is too small. */
    if (count)
        memcpy(bytes, answer, count);
    if (!acknowledged)
        report_nack(address);
    vps_time end = vps_now() + (vps_time)((double)(count + 1) * word_time(&transfer));
    vps_line_lasts_until(end);
    vps_advance(end, VPS_DELIVER);
    vps_note_output();
    return acknowledged ? VPS_DONE : VPS_NACK;
}

static void pump(void *context)
{
    vps_job *job = context;
    vps_transfer *rest = &job->rest, piece = *rest;
    if (job->outcome != VPS_DONE || (rest->continues && !rest->count)) {
        deselect(rest);
        vps_raise(&job->done);
        return;
    }
    vps_time end;
    /* On SPI the first pieces are short, so that a pin which changes too soon cuts them off. */
    size_t half = (job->sent + rest->count) / 2, most = rest->i2c ? PIECE : job->sent / 2 + 1;
    if (job->half.run && job->sent < half)
        most = VPS_MIN(most, half - job->sent);
    else if (job->half.run && job->sent == half)
        vps_raise(&job->half);
    piece.count = VPS_MIN(rest->count, VPS_MIN(most, PIECE));
    job->outcome = vps_shift_out(&piece, &end);
    rest->bytes += piece.count * stride(rest);
    rest->answer = rest->answer ? rest->answer + piece.count * word_size(rest) : NULL;
    rest->count -= piece.count;
    job->sent += piece.count;
    vps_note_spi_job(job, !rest->i2c && rest->count);
    rest->head_count = 0;
    rest->continues = true;
    vps_schedule(&job->pump, end);
}

void vps_job_start(vps_job *job, const vps_transfer *transfer)
{
    vps_spend(CALL_CYCLES);
    vps_job_stop(job);
    job->rest = *transfer;
    job->rest.site = transfer->site ? transfer->site : vps_call_site();
    job->outcome = VPS_DONE;
    job->sent = 0;
    job->pump = (vps_task){.run = pump, .context = job, .hardware = true};
    pump(job);
    vps_note_output();
}

void vps_job_stop(vps_job *job)
{
    vps_cancel(&job->pump);
    vps_cancel(&job->done);
    vps_cancel(&job->half);
    vps_note_spi_job(job, false);
}
