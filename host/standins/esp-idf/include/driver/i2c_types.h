/* What both I2C drivers have. */
#ifndef VPS_DRIVER_I2C_TYPES_H
#define VPS_DRIVER_I2C_TYPES_H

#include <driver/gpio.h>

__BEGIN_DECLS

typedef int i2c_port_t, i2c_port_num_t, i2c_clock_source_t;
enum { I2C_NUM_0, I2C_NUM_1, I2C_NUM_MAX };
enum { I2C_CLK_SRC_DEFAULT, I2C_CLK_SRC_APB, I2C_CLK_SRC_XTAL, I2C_CLK_SRC_RC_FAST };
typedef enum { I2C_MODE_SLAVE, I2C_MODE_MASTER, I2C_MODE_MAX } i2c_mode_t;
typedef enum { I2C_MASTER_WRITE, I2C_MASTER_READ } i2c_rw_t;
typedef enum { I2C_MASTER_ACK, I2C_MASTER_NACK, I2C_MASTER_LAST_NACK } i2c_ack_type_t;
typedef enum { I2C_ADDR_BIT_LEN_7, I2C_ADDR_BIT_LEN_10, I2C_ADDR_BIT_7 = 0 } i2c_addr_bit_len_t;
typedef struct i2c_master_bus_t *i2c_master_bus_handle_t;
typedef struct i2c_master_dev_t *i2c_master_dev_handle_t;

__END_DECLS

#endif
