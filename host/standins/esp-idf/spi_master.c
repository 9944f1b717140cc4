/* The SPI master driver. A transaction reads its buffer while it is sent, and the callbacks of a
 * queued one run in the bus's interrupt. */
#include "esp_internal.h"

#include <driver/spi_master.h>
#include <string.h>

/* What the driver takes between two transactions, by ESP-IDF's manual. */
#define POLLING_TIME (8 * VPS_US)
#define INTERRUPT_TIME (20 * VPS_US)

typedef struct {
    size_t most_bytes; /* 0 until the bus is initialised */
    bool has_pins, has_queued;
    spi_device_handle_t devices;
    spi_device_handle_t owner;  /* has acquired the bus, or is polling */
    spi_device_handle_t active; /* whose transaction is on the wires */
    spi_transaction_t *transaction;
    uint8_t *packed, *answer; /* the bytes on MOSI, if they had to be joined, and those on MISO */
    size_t answer_start;
    vps_job job;
    vps_task start;
} spi_bus;

struct spi_device_t {
    spi_bus *bus;
    spi_device_interface_config_t config;
    double hertz;
    QueueHandle_t waiting, results;
    bool has_acquired, is_polling;
    spi_device_handle_t next;
};

typedef struct {
    spi_transaction_t *transaction;
    unsigned site;
} request;

static spi_bus buses[SPI_HOST_MAX];

#define REQUIRE_HOST(host)                                                                         \
    REQUIRE((host) == SPI2_HOST || (host) == SPI3_HOST, ESP_ERR_INVALID_ARG,                       \
            "this SPI host is not for programs", "use SPI2_HOST or SPI3_HOST")
#define REQUIRE_DEVICE(device)                                                                     \
    REQUIRE_SETUP(device, ESP_ERR_INVALID_ARG, "the SPI device is on no bus, so nothing is sent",  \
                  "call spi_bus_add_device first, and check its result")
#define REQUIRE_NOT_POLLING(device)                                                                \
    REQUIRE(!(device)->is_polling, ESP_ERR_INVALID_STATE,                                          \
            "a polling transaction of this device is still under way",                             \
            "guard a device that tasks share with a mutex")

static void select_device(spi_device_handle_t device, bool selected)
{
    bool active_level = device->config.flags & SPI_DEVICE_POSITIVE_CS;
    vps_pin_drive(device->config.spics_io_num, selected == active_level ? VPS_HIGH : VPS_LOW);
}

static void append_bits(uint8_t *bytes, size_t *length, uint64_t value, size_t count,
                        bool lsb_first)
{
    for (size_t i = 0; i < count; i++, ++*length) {
        size_t bit = lsb_first ? i : count - 1 - i;
        bytes[*length / 8] |= (uint8_t)((bit < 64 && value >> bit & 1) << (7 - *length % 8));
    }
}

/* Joins the command, address, dummy and data phases. Nine bits at a time are the words of a
 * three-wire bus; other bits that fill no byte are dropped by the panel. */
static void pack(spi_device_handle_t device, const spi_transaction_t *transaction,
                 const size_t phases[3], size_t tail, vps_transfer *transfer)
{
    size_t length = 0, total = phases[0] + phases[1] + phases[2] + transaction->length;
    uint8_t *bytes = vps_allocate((total + tail) / 8 + 2);
    uint64_t values[] = {transaction->cmd, transaction->addr, 0};
    for (int i = 0; i < 3; i++)
        append_bits(bytes, &length, values[i], phases[i], transfer->lsb_first);
    for (size_t i = 0; length < total; i++) {
        size_t count = total - length < 8 ? total - length : 8;
        unsigned byte = transfer->bytes ? transfer->bytes[i] : 0;
        append_bits(bytes, &length, transfer->lsb_first ? byte : byte >> (8 - count), count,
                    transfer->lsb_first);
    }
    transfer->lsb_first = false;
    transfer->count = (total + tail) / 8;
    if (total % 8 && total % 9 == 0) {
        uint16_t *words = vps_allocate(total / 9 * sizeof *words);
        for (size_t bit = 0; bit < total; bit += 9)
            words[bit / 9] = (bytes[bit / 8] << 8 | bytes[bit / 8 + 1]) >> (7 - bit % 8) & 0x1FF;
        free(bytes);
        bytes = (uint8_t *)words;
        transfer->count = total / 9;
        transfer->word_bits = 9;
    }
    transfer->bytes = device->bus->packed = bytes;
}

static vps_transfer begin(spi_device_handle_t device, request asked)
{
    const spi_device_interface_config_t *config = &device->config;
    spi_transaction_t *transaction = asked.transaction;
    device->bus->active = device;
    device->bus->transaction = transaction;
    if (config->pre_cb)
        config->pre_cb(transaction);

    const spi_transaction_ext_t *extended = (const spi_transaction_ext_t *)transaction;
    uint32_t flags = transaction->flags;
    size_t phases[] = {
        flags & SPI_TRANS_VARIABLE_CMD ? extended->command_bits : config->command_bits,
        flags & SPI_TRANS_VARIABLE_ADDR ? extended->address_bits : config->address_bits,
        flags & SPI_TRANS_VARIABLE_DUMMY ? extended->dummy_bits : config->dummy_bits};
    vps_transfer transfer = {.hertz = device->hertz,
                             .bytes = flags & SPI_TRANS_USE_TXDATA ? transaction->tx_data
                                                                   : transaction->tx_buffer,
                             .count = transaction->length / 8,
                             .mode = config->mode,
                             .lsb_first = config->flags & SPI_DEVICE_TXBIT_LSBFIRST,
                             .site = asked.site,
                             .bus = device->bus == &buses[SPI2_HOST] ? "SPI2" : "SPI3"};
    /* In half duplex, the bits to read come after the others. */
    size_t head = phases[0] + phases[1] + phases[2];
    size_t tail = config->flags & SPI_DEVICE_HALFDUPLEX ? transaction->rxlength : 0;
    if (head || tail || transaction->length % 8 || !transfer.bytes)
        pack(device, transaction, phases, tail, &transfer);
    if (transaction->rx_buffer || flags & SPI_TRANS_USE_RXDATA) {
        transfer.answer = device->bus->answer = vps_allocate(2 * transfer.count + 2);
        device->bus->answer_start = (head + (tail ? transaction->length : 0)) / 8;
    }
    if (!device->bus->has_pins)
        transfer.count = 0;
    vps_spend(0);
    select_device(device, true);
    return transfer;
}

static void end(spi_bus *bus)
{
    spi_device_handle_t device = bus->active;
    spi_transaction_t *transaction = bus->transaction;
    void *in =
        transaction->flags & SPI_TRANS_USE_RXDATA ? transaction->rx_data : transaction->rx_buffer;
    if (in && bus->answer)
        memcpy(in, bus->answer + bus->answer_start, (transaction->rxlength + 7) / 8);
    if (!(transaction->flags & SPI_TRANS_CS_KEEP_ACTIVE))
        select_device(device, false);
    free(bus->packed);
    free(bus->answer);
    bus->packed = bus->answer = NULL;
    if (device->config.post_cb)
        device->config.post_cb(transaction);
    bus->active = NULL;
}

static void wake_waiters(spi_bus *bus)
{
    vps_wake_first(bus);
    vps_kernel_leave(NULL);
}

static void start_next(void *context)
{
    spi_bus *bus = context;
    request asked;
    for (spi_device_handle_t device = bus->devices; device && !bus->active; device = device->next) {
        bool may_use_bus = !bus->owner || (bus->owner == device && !device->is_polling);
        if (may_use_bus && xQueueReceiveFromISR(device->waiting, &asked, NULL)) {
            vps_transfer transfer = begin(device, asked);
            vps_job_start(&bus->job, &transfer);
        }
    }
    wake_waiters(bus);
    vPortYield();
}

static void finish_queued(void *context)
{
    spi_bus *bus = context;
    spi_device_handle_t device = bus->active;
    end(bus);
    if (!(device->config.flags & SPI_DEVICE_NO_RETURN_RESULT))
        xQueueSendFromISR(device->results, &bus->transaction, NULL);
    vps_wait(INTERRUPT_TIME / 2);
    start_next(bus);
}

esp_err_t spi_bus_initialize(spi_host_device_t host, const spi_bus_config_t *config,
                             spi_dma_chan_t dma)
{
    REQUIRE_HOST(host);
    spi_bus *bus = &buses[host];
    if (bus->most_bytes) {
        ESP_LOGE("spi", "the bus is initialised already");
        return ESP_ERR_INVALID_STATE;
    }
    int mosi = config->mosi_io_num, clock = config->sclk_io_num;
    REQUIRE((mosi < 0 || vps_is_output_gpio(mosi)) && (clock < 0 || vps_is_output_gpio(clock)),
            ESP_ERR_INVALID_ARG, "MOSI or SCLK is not on a pin that can drive it", OUTPUT_PIN_FIX);
    size_t descriptors = config->max_transfer_sz > 0
                             ? ((size_t)config->max_transfer_sz - 1) / SPI_MAX_DMA_LEN + 1
                             : 1;
    *bus = (spi_bus){dma ? descriptors * SPI_MAX_DMA_LEN : SOC_SPI_MAXIMUM_BUFFER_SIZE,
                     mosi >= 0 && clock >= 0 && mosi != clock, .job.done = {finish_queued, bus},
                     .start = {start_next, bus}};
    if (!bus->has_pins)
        vps_finding("warning peripheral-setup", "set mosi_io_num and sclk_io_num",
                    "an SPI bus has no pin for MOSI or for SCLK, so nothing that it sends arrives");
    return ESP_OK;
}

esp_err_t spi_bus_free(spi_host_device_t host)
{
    REQUIRE_HOST(host);
    if (buses[host].devices || !buses[host].most_bytes)
        return ESP_ERR_INVALID_STATE;
    vps_cancel(&buses[host].start);
    buses[host].most_bytes = 0;
    return ESP_OK;
}

esp_err_t spi_bus_get_max_transaction_len(spi_host_device_t host, size_t *bytes)
{
    REQUIRE_HOST(host);
    *bytes = buses[host].most_bytes;
    return ESP_OK;
}

esp_err_t spi_bus_add_device(spi_host_device_t host, const spi_device_interface_config_t *config,
                             spi_device_handle_t *handle)
{
    REQUIRE_HOST(host);
    spi_bus *bus = &buses[host];
    REQUIRE_SETUP(bus->most_bytes, ESP_ERR_INVALID_STATE, "the SPI bus is not initialised",
                  "call spi_bus_initialize for this host first, and check its result");
    REQUIRE(config->spics_io_num < 0 || vps_is_output_gpio(config->spics_io_num),
            ESP_ERR_INVALID_ARG, "chip select is not on a pin that can drive it", OUTPUT_PIN_FIX);
    REQUIRE(config->clock_speed_hz > 0 && config->clock_speed_hz <= APB_CLK_FREQ,
            ESP_ERR_INVALID_ARG, "clock_speed_hz is 0 or above 80 MHz",
            "set clock_speed_hz, such as to 8000000");
    if (config->queue_size <= 0)
        vps_fault("spi_bus_add_device gets a queue_size of 0, which fails an assertion on the "
                  "board; make it 1 or more");
    spi_device_handle_t device = vps_allocate(sizeof *device);
    int divider = (APB_CLK_FREQ + config->clock_speed_hz / 2) / config->clock_speed_hz;
    *device = (struct spi_device_t){bus,
                                    *config,
                                    (double)APB_CLK_FREQ / divider,
                                    xQueueCreate((UBaseType_t)config->queue_size, sizeof(request)),
                                    xQueueCreate((UBaseType_t)config->queue_size, sizeof(void *)),
                                    .next = bus->devices};
    vQueueAddToRegistry(device->waiting, "of SPI transactions");
    vQueueAddToRegistry(device->results, "of finished SPI transactions");
    *handle = bus->devices = device;
    vps_spend(0);
    select_device(device, false);
    return ESP_OK;
}

esp_err_t spi_bus_remove_device(spi_device_handle_t device)
{
    REQUIRE_DEVICE(device);
    if (uxQueueMessagesWaiting(device->waiting) || device->bus->active == device ||
        device->bus->owner == device || uxQueueMessagesWaiting(device->results))
        return ESP_ERR_INVALID_STATE;
    spi_device_handle_t *place = &device->bus->devices;
    while (*place != device)
        place = &(*place)->next;
    *place = device->next;
    vQueueDelete(device->waiting);
    vQueueDelete(device->results);
    free(device);
    return ESP_OK;
}

esp_err_t spi_device_get_actual_freq(spi_device_handle_t device, int *kilohertz)
{
    REQUIRE_DEVICE(device);
    *kilohertz = (int)(device->hertz / 1000);
    return ESP_OK;
}

/* Waits until the queued transactions are over, and no other device has the bus. */
static void take_bus(spi_device_handle_t device)
{
    spi_bus *bus = device->bus;
    while ((bus->active || bus->start.queued || (bus->owner && bus->owner != device)) &&
           vps_block(&(vps_wait_reason){bus, "the SPI bus"}, VPS_FOREVER))
        continue;
    bus->owner = device;
}

static void give_bus(spi_bus *bus)
{
    bus->owner = NULL;
    if (bus->has_queued)
        vps_raise(&bus->start);
    wake_waiters(bus);
}

esp_err_t spi_device_acquire_bus(spi_device_handle_t device, TickType_t ticks)
{
    REQUIRE_DEVICE(device);
    REQUIRE(ticks == portMAX_DELAY, ESP_ERR_INVALID_ARG, "it takes no time-out",
            "pass portMAX_DELAY");
    REQUIRE_NOT_POLLING(device);
    take_bus(device);
    device->has_acquired = true;
    return ESP_OK;
}

void spi_device_release_bus(spi_device_handle_t device)
{
    if (!device || !device->has_acquired)
        return;
    device->has_acquired = false;
    give_bus(device->bus);
}

static esp_err_t check(spi_device_handle_t device, const spi_transaction_t *transaction,
                       const char *function)
{
    const char *reason = NULL, *fix = "give the length in bits";
    uint32_t flags = transaction->flags;
    if (flags & SPI_TRANS_USE_TXDATA && transaction->length > 32) {
        reason = REASON("tx_data holds only 32 bits, so nothing is sent");
        fix = "use tx_buffer, without SPI_TRANS_USE_TXDATA";
    } else if (transaction->length > device->bus->most_bytes * 8) {
        reason = REASON("the transaction is longer than the bus allows, so nothing is sent");
        fix = "without DMA send at most 64 bytes at a time; with SPI_DMA_CH_AUTO raise "
              "max_transfer_sz";
    } else if (!transaction->length && (transaction->tx_buffer || flags & SPI_TRANS_USE_TXDATA)) {
        reason = REASON("the transaction has bytes to send and a length of 0");
    } else if (!(device->config.flags & SPI_DEVICE_HALFDUPLEX) &&
               transaction->rxlength > transaction->length) {
        reason = REASON("rxlength is more than length, so nothing is sent");
        fix = "set rxlength to 0 before a transaction is used again";
    } else if (flags & SPI_TRANS_CS_KEEP_ACTIVE && !device->has_acquired) {
        reason =
            REASON("SPI_TRANS_CS_KEEP_ACTIVE needs the bus to be acquired, so nothing is sent");
        fix = "call spi_device_acquire_bus first";
    }
    return reason ? vps_refuse(VPS_MISUSE, ESP_ERR_INVALID_ARG, function, reason, fix) : ESP_OK;
}

/* The driver writes this into the caller's transaction, where it stays for the next use. */
static void set_rxlength(spi_device_handle_t device, spi_transaction_t *transaction)
{
    if (!transaction->rxlength && !(device->config.flags & SPI_DEVICE_HALFDUPLEX))
        transaction->rxlength = transaction->length;
}

esp_err_t spi_device_queue_trans(spi_device_handle_t device, spi_transaction_t *transaction,
                                 TickType_t ticks)
{
    REQUIRE_DEVICE(device);
    REQUIRE_NOT_POLLING(device);
    if (check(device, transaction, "spi_device_queue_trans") != ESP_OK)
        return ESP_ERR_INVALID_ARG;
    set_rxlength(device, transaction);
    request asked = {transaction, vps_call_site()};
    if (!xQueueSend(device->waiting, &asked, ticks))
        return ESP_ERR_TIMEOUT;
    device->bus->has_queued = true;
    vps_raise(&device->bus->start);
    vps_wait(INTERRUPT_TIME / 2);
    return ESP_OK;
}

esp_err_t spi_device_get_trans_result(spi_device_handle_t device, spi_transaction_t **transaction,
                                      TickType_t ticks)
{
    REQUIRE_DEVICE(device);
    return xQueueReceive(device->results, transaction, ticks) ? ESP_OK : ESP_ERR_TIMEOUT;
}

esp_err_t spi_device_transmit(spi_device_handle_t device, spi_transaction_t *transaction)
{
    spi_transaction_t *finished = NULL;
    esp_err_t result = spi_device_queue_trans(device, transaction, portMAX_DELAY);
    if (result == ESP_OK)
        result = spi_device_get_trans_result(device, &finished, portMAX_DELAY);
    if (result == ESP_OK && finished != transaction)
        vps_fault("spi_device_transmit got the result of another transaction, which fails an "
                  "assertion on the board; collect queued results first, and guard a device that "
                  "tasks share with a mutex");
    return result;
}

esp_err_t spi_device_polling_start(spi_device_handle_t device, spi_transaction_t *transaction,
                                   TickType_t ticks)
{
    REQUIRE_DEVICE(device);
    REQUIRE_NOT_POLLING(device);
    if (check(device, transaction, "spi_device_polling_transmit") != ESP_OK)
        return ESP_ERR_INVALID_ARG;
    set_rxlength(device, transaction);
    take_bus(device);
    device->is_polling = true;
    vps_spend((int)(POLLING_TIME * vps_sdk.megahertz / VPS_US));
    vps_transfer transfer = begin(device, (request){transaction});
    vps_send(&transfer, VPS_FOREVER);
    return ESP_OK;
}

esp_err_t spi_device_polling_end(spi_device_handle_t device, TickType_t ticks)
{
    REQUIRE_DEVICE(device);
    REQUIRE(device->is_polling, ESP_ERR_INVALID_STATE, "no polling transaction is under way",
            "call spi_device_polling_start first");
    end(device->bus);
    device->is_polling = false;
    if (!device->has_acquired)
        give_bus(device->bus);
    return ESP_OK;
}

esp_err_t spi_device_polling_transmit(spi_device_handle_t device, spi_transaction_t *transaction)
{
    esp_err_t result = spi_device_polling_start(device, transaction, portMAX_DELAY);
    return result == ESP_OK ? spi_device_polling_end(device, portMAX_DELAY) : result;
}
