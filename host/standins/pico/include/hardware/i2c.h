#ifndef VPS_HARDWARE_I2C_H
#define VPS_HARDWARE_I2C_H

#include <hardware/irq.h>
#include <pico/time.h>

__BEGIN_DECLS

#define I2C_IC_DATA_CMD_CMD_BITS 0x100u
#define I2C_IC_DATA_CMD_STOP_BITS 0x200u
#define I2C_IC_DATA_CMD_STOP_LSB 9u
#define I2C_IC_DATA_CMD_RESTART_BITS 0x400u
#define I2C_IC_DATA_CMD_RESTART_LSB 10u
#define I2C_IC_STATUS_ACTIVITY_BITS 0x01u
#define I2C_IC_STATUS_TFNF_BITS 0x02u
#define I2C_IC_STATUS_TFE_BITS 0x04u
#define I2C_IC_STATUS_MST_ACTIVITY_BITS 0x20u
#define I2C_IC_RAW_INTR_STAT_TX_EMPTY_BITS 0x010u
#define I2C_IC_RAW_INTR_STAT_TX_ABRT_BITS 0x040u
#define I2C_IC_RAW_INTR_STAT_STOP_DET_BITS 0x200u
#define I2C_IC_TX_ABRT_SOURCE_ABRT_7B_ADDR_NOACK_BITS 0x01u
#define I2C_IC_DMA_CR_TDMAE_BITS 0x02u

/* The registers that a master writes with. The flags describe the latest transfer, so reading the
 * clr_ ones is not needed. */
typedef struct {
    io_rw_32 tar, data_cmd, status, txflr, raw_intr_stat, tx_abrt_source;
    io_rw_32 enable, dma_cr, dma_tdlr, clr_intr, clr_tx_abrt, clr_stop_det; /* without effect */
} i2c_hw_t;

typedef struct i2c_inst {
    i2c_hw_t *hw;
    uint baud;
    bool restart_on_next;
} i2c_inst_t;

extern i2c_hw_t vps_i2c_registers[2];

extern i2c_inst_t i2c0_inst, i2c1_inst;
#define i2c0 (&i2c0_inst)
#define i2c1 (&i2c1_inst)
#define i2c_default (PICO_DEFAULT_I2C ? i2c1 : i2c0)
#define i2c_get_index(i2c) ((uint)((i2c) == i2c1))
#define i2c_hw_index i2c_get_index

i2c_hw_t *i2c_get_hw(const i2c_inst_t *i2c);
#define i2c_get_dreq(i2c, is_tx) (DREQ_I2C0_TX + 2 * i2c_get_index(i2c) + !(is_tx))
#define i2c_get_write_available(i2c) (16 - (size_t)i2c_get_hw(i2c)->txflr)

uint i2c_init(i2c_inst_t *i2c, uint baud);
void i2c_deinit(i2c_inst_t *i2c);
#define i2c_set_baudrate i2c_init

int i2c_write_blocking(i2c_inst_t *i2c, uint8_t address, const uint8_t *bytes, size_t count,
                       bool no_stop);
int i2c_write_timeout_us(i2c_inst_t *i2c, uint8_t address, const uint8_t *bytes, size_t count,
                         bool no_stop, uint timeout);
int i2c_write_blocking_until(i2c_inst_t *i2c, uint8_t address, const uint8_t *bytes, size_t count,
                             bool no_stop, absolute_time_t deadline);
int i2c_write_burst_blocking(i2c_inst_t *i2c, uint8_t address, const uint8_t *bytes, size_t count);
int i2c_read_blocking(i2c_inst_t *i2c, uint8_t address, uint8_t *bytes, size_t count, bool no_stop);
#define i2c_read_timeout_us(i2c, address, bytes, count, no_stop, timeout)                          \
    ((void)(timeout), i2c_read_blocking(i2c, address, bytes, count, no_stop))
#define i2c_write_timeout_per_char_us(i2c, address, bytes, count, no_stop, timeout)                \
    i2c_write_timeout_us(i2c, address, bytes, count, no_stop, (timeout) * ((count) + 1))
#define i2c_read_blocking_until i2c_read_timeout_us

__END_DECLS

#endif
