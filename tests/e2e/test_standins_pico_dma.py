"""The Pico's DMA and FIFOs. Depths and flags are those of the RP2040's datasheet."""
import pytest

from firmware import build, numbers, run, sent, traffic

HEAD = """#include "hardware/dma.h"
    #include "pico/sync.h"
    #define SHOW(value) printf("%d\\n", (int)(value))
    uint8_t bytes[200];
    int channel(uint size, uint dreq, volatile void *to) {
        int number = dma_claim_unused_channel(true);
        dma_channel_config config = dma_channel_get_default_config(number);
        channel_config_set_transfer_data_size(&config, size);
        channel_config_set_dreq(&config, dreq);
        dma_channel_configure(number, &config, to, NULL, 0, false);
        return number; }
    int spi_channel(uint dreq) {
        for (int i = 0; i < 200; i++) bytes[i] = i;
        spi_init(spi0, 1000000);
        gpio_set_function(18, GPIO_FUNC_SPI); gpio_set_function(19, GPIO_FUNC_SPI);
        gpio_init_mask(9 << 17); gpio_put(20, 1); gpio_set_dir_out_masked(9 << 17);
        return channel(DMA_SIZE_8, dreq, &spi_get_hw(spi0)->dr); }
    """
SPI = "--map", "dc=20,cs=17"


def i2c_writes():
    return " ".join(traffic("i2c", "i2c-more")).replace(" i2c-more 3C", "").split("i2c ")[1:]


@pytest.mark.parametrize("wait, count", [("while (spi_is_busy(spi0)) {}", 200), ("", 192)])
def test_spi_sends_on_from_its_fifo_after_dma_has_finished(wait, count):
    build("pico", HEAD + f"""int main(void) {{
        int tx = spi_channel(spi_get_dreq(spi0, true));
        dma_channel_transfer_from_buffer_now(tx, bytes, 200);
        SHOW(dma_channel_is_busy(tx));
        dma_channel_wait_for_finish_blocking(tx); {wait}
        gpio_put(17, 1); SHOW(time_us_32()); sleep_ms(1); }}""")
    busy, took = numbers(run(*SPI))
    assert busy and took == pytest.approx(8 * count, rel=0.03)
    assert sent("data") == bytes(range(count))


def test_a_channel_that_is_not_paced_overflows_the_fifo():
    build("pico", HEAD + """int main(void) {
        dma_channel_transfer_from_buffer_now(spi_channel(DREQ_FORCE), bytes, 200);
        sleep_ms(5); }""")
    assert "full FIFO" in run(*SPI).stderr and sent("data") == bytes(range(8))


def test_a_handler_starts_the_next_transfer_and_a_receiver_ends_last():
    build("pico", HEAD + """int tx, started; semaphore_t done;
        void next(void) {
            if (!(dma_hw->ints0 & 1u << tx)) return;
            dma_hw->ints0 = 1u << tx;
            if (started == 40) { sem_release(&done); return; }
            dma_channel_transfer_from_buffer_now(tx, bytes + started, 2);
            started += 2;
            busy_wait_us(1); }
        int main(void) {
            uint8_t answer = 7;
            tx = spi_channel(DREQ_SPI0_TX);
            int rx = channel(DMA_SIZE_8, DREQ_SPI0_RX, &answer);
            dma_channel_config config = dma_get_channel_config(rx);
            channel_config_set_read_increment(&config, false);
            dma_channel_configure(rx, &config, &answer, &spi_get_hw(spi0)->dr, 40, true);
            sem_init(&done, 0, 1);
            irq_set_exclusive_handler(DMA_IRQ_0, next); irq_set_enabled(DMA_IRQ_0, true);
            dma_channel_set_irq0_enabled(tx, true);
            dma_channel_start(tx);
            SHOW(sem_acquire_timeout_ms(&done, 10)); SHOW(sem_acquire_timeout_us(&done, 1));
            SHOW(dma_channel_is_busy(rx));
            dma_channel_wait_for_finish_blocking(rx);
            SHOW(spi_is_busy(spi0)); SHOW(answer); }""")
    assert numbers(run(*SPI)) == [1, 0, 1, 0, 0] and sent("data") == bytes(range(40))


def test_i2c_words_carry_their_stop_and_go_to_the_last_address():
    build("pico", HEAD + """int main(void) {
        uint16_t words[] = {0, 0xAF | I2C_IC_DATA_CMD_STOP_BITS, 0x40, 1, 2 | 1 << 9};
        i2c_init(i2c1, 400000);
        gpio_set_function(2, GPIO_FUNC_I2C); gpio_set_function(3, GPIO_FUNC_I2C);
        i2c_write_blocking(i2c1, 0x3C, (uint8_t[]){0, 0xE3}, 2, false);
        i2c_hw_t *hw = i2c_get_hw(i2c1);
        int tx = channel(DMA_SIZE_16, i2c_get_dreq(i2c1, true), &hw->data_cmd);
        for (int address = 0; address < 2; address++) {
            dma_channel_transfer_from_buffer_now(tx, words, 5);
            while (hw->status & I2C_IC_STATUS_ACTIVITY_BITS) {}
            SHOW(hw->tx_abrt_source);
            hw->tar = 0x20;
        }
        hw->tar = 0x3C;
        for (int i = 2; i < 5; i++) hw->data_cmd = words[i];
        i2c_write_blocking(i2c1, 0x3C, (uint8_t[]){0, 0xA7}, 2, false); }""")
    assert numbers(run()) == [0, 1]
    assert [write.strip() for write in i2c_writes()] == [
        "3C 00 E3", "3C 00 AF", "3C 40 01 02", "20", "20", "3C 40 01 02", "3C 00 A7"]


def test_memory_is_copied_with_rings_swaps_and_chains():
    build("pico", HEAD + """int main(void) {
        static _Alignas(4) uint16_t ring[2] = {0x0102, 0x0304}, to[5];
        int first = channel(DMA_SIZE_16, DREQ_FORCE, to), second = channel(DMA_SIZE_8, 63, bytes);
        dma_channel_config config = dma_get_channel_config(first);
        channel_config_set_write_increment(&config, true);
        channel_config_set_ring(&config, false, 2);
        channel_config_set_bswap(&config, true);
        channel_config_set_chain_to(&config, second);
        dma_channel_set_read_addr(second, to + 2, false);
        dma_channel_set_trans_count(second, 1, false);
        dma_channel_configure(first, &config, to, ring, 4, true);
        sleep_us(5);
        for (int i = 0; i < 5; i++) SHOW(to[i]);
        SHOW(bytes[0]);
        while (dma_claim_unused_channel(false) >= 0) second++;
        SHOW(second); }""", "-fsanitize=address,undefined")
    assert numbers(run()) == [0x0201, 0x0403, 0x0201, 0x0403, 0, 1, 11]


@pytest.mark.parametrize("change, pixels, words", [
    ("channel_config_set_read_increment(&config, false);", bytes(40), "read address"),
    ("channel_config_set_write_increment(&config, true);", bytes(1), "write address"),
    ("config.size = DMA_SIZE_32;", bytes(range(0, 160, 4)), "4 bytes at a time")])
def test_a_channel_that_is_set_up_wrongly_sends_what_the_board_would(change, pixels, words):
    build("pico", HEAD + f"""int main(void) {{
        int tx = spi_channel(DREQ_SPI0_TX);
        dma_channel_config config = dma_get_channel_config(tx);
        {change}
        dma_channel_set_config(tx, &config, false);
        dma_channel_transfer_from_buffer_now(tx, bytes, 40);
        sleep_ms(5); }}""")
    assert words in run(*SPI, status=None).stderr and sent("data") == pixels


def test_a_second_start_only_moves_the_address_of_a_busy_channel():
    build("pico", HEAD + """int main(void) {
        int tx = spi_channel(DREQ_SPI0_TX);
        dma_channel_transfer_from_buffer_now(tx, bytes + 100, 40);
        dma_channel_transfer_from_buffer_now(tx, bytes, 40);
        sleep_ms(5); }""")
    assert "[bus-busy]" in run(*SPI).stderr
    cut = sent("data").index(0)
    assert cut >= 8 and sent("data") == bytes(range(100, 100 + cut)) + bytes(range(40 - cut))
