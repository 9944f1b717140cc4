#ifndef VPS_STM32_I2C_H
#define VPS_STM32_I2C_H

#include "common.h"

__BEGIN_DECLS

typedef struct {
    volatile uint32_t ISR;
} I2C_TypeDef;

enum { VPS_I2CS = 5 };
extern I2C_TypeDef vps_i2cs[VPS_I2CS];
#define I2C1 (&vps_i2cs[1])
#define I2C2 (&vps_i2cs[2])
#define I2C3 (&vps_i2cs[3])
#define I2C4 (&vps_i2cs[4])

typedef struct {
    uint32_t Timing, ClockSpeed, DutyCycle, OwnAddress1, AddressingMode, DualAddressMode,
        OwnAddress2, OwnAddress2Masks, GeneralCallMode, NoStretchMode;
} I2C_InitTypeDef;

typedef enum {
    HAL_I2C_STATE_RESET,
    HAL_I2C_STATE_READY = 0x20,
    HAL_I2C_STATE_BUSY_TX,
    HAL_I2C_STATE_BUSY_RX,
    HAL_I2C_STATE_BUSY = 0x24,
    HAL_I2C_STATE_TIMEOUT = 0xA0,
    HAL_I2C_STATE_ERROR = 0xE0
} HAL_I2C_StateTypeDef;

typedef struct __I2C_HandleTypeDef {
    I2C_TypeDef *Instance;
    I2C_InitTypeDef Init;
    DMA_HandleTypeDef *hdmatx, *hdmarx;
    volatile HAL_I2C_StateTypeDef State;
    volatile uint32_t ErrorCode;
    HAL_LockTypeDef Lock;
} I2C_HandleTypeDef;

enum { HAL_I2C_ERROR_NONE, HAL_I2C_ERROR_AF = 4, HAL_I2C_ERROR_TIMEOUT = 0x20 };
enum { HAL_I2C_ERROR_BERR = 1, HAL_I2C_ERROR_ARLO, HAL_I2C_ERROR_OVR = 8, HAL_I2C_ERROR_DMA = 16 };
enum {
    I2C_FIRST_AND_LAST_FRAME,
    I2C_FIRST_FRAME,
    I2C_FIRST_AND_NEXT_FRAME,
    I2C_NEXT_FRAME,
    I2C_LAST_FRAME
};
enum { I2C_MEMADD_SIZE_8BIT = 1, I2C_MEMADD_SIZE_16BIT };
VPS_INERT(I2C_ADDRESSINGMODE_7BIT, I2C_ADDRESSINGMODE_10BIT, I2C_DUALADDRESS_DISABLE,
          I2C_DUALADDRESS_DISABLED, I2C_OA2_NOMASK, I2C_GENERALCALL_DISABLE,
          I2C_GENERALCALL_DISABLED, I2C_NOSTRETCH_DISABLE, I2C_NOSTRETCH_DISABLED,
          I2C_NOSTRETCH_ENABLE, I2C_ANALOGFILTER_ENABLE, I2C_ANALOGFILTER_ENABLED,
          I2C_ANALOGFILTER_DISABLE, I2C_DUTYCYCLE_2, I2C_DUTYCYCLE_16_9);

HAL_StatusTypeDef HAL_I2C_Init(I2C_HandleTypeDef *i2c);
HAL_StatusTypeDef HAL_I2C_DeInit(I2C_HandleTypeDef *i2c);
HAL_StatusTypeDef HAL_I2C_IsDeviceReady(I2C_HandleTypeDef *i2c, uint16_t address, uint32_t trials,
                                        uint32_t timeout);
HAL_StatusTypeDef HAL_I2C_Master_Transmit(I2C_HandleTypeDef *i2c, uint16_t address,
                                          const uint8_t *data, uint16_t size, uint32_t timeout);
HAL_StatusTypeDef HAL_I2C_Master_Receive(I2C_HandleTypeDef *i2c, uint16_t address, uint8_t *data,
                                         uint16_t size, uint32_t timeout);
HAL_StatusTypeDef HAL_I2C_Mem_Write(I2C_HandleTypeDef *i2c, uint16_t address, uint16_t memory,
                                    uint16_t memory_size, const uint8_t *data, uint16_t size,
                                    uint32_t timeout);
HAL_StatusTypeDef HAL_I2C_Mem_Read(I2C_HandleTypeDef *i2c, uint16_t address, uint16_t memory,
                                   uint16_t memory_size, uint8_t *data, uint16_t size,
                                   uint32_t timeout);
HAL_StatusTypeDef HAL_I2C_Master_Transmit_IT(I2C_HandleTypeDef *i2c, uint16_t address,
                                             const uint8_t *data, uint16_t size);
HAL_StatusTypeDef HAL_I2C_Master_Receive_IT(I2C_HandleTypeDef *i2c, uint16_t address, uint8_t *data,
                                            uint16_t size);
HAL_StatusTypeDef HAL_I2C_Mem_Write_IT(I2C_HandleTypeDef *i2c, uint16_t address, uint16_t memory,
                                       uint16_t memory_size, const uint8_t *data, uint16_t size);
HAL_StatusTypeDef HAL_I2C_Mem_Read_IT(I2C_HandleTypeDef *i2c, uint16_t address, uint16_t memory,
                                      uint16_t memory_size, uint8_t *data, uint16_t size);
HAL_I2C_StateTypeDef HAL_I2C_GetState(const I2C_HandleTypeDef *i2c);
HAL_StatusTypeDef HAL_I2C_Master_Transmit_DMA(I2C_HandleTypeDef *i2c, uint16_t address,
                                              const uint8_t *data, uint16_t size);
HAL_StatusTypeDef HAL_I2C_Mem_Write_DMA(I2C_HandleTypeDef *i2c, uint16_t address, uint16_t memory,
                                        uint16_t memory_size, const uint8_t *data, uint16_t size);
HAL_StatusTypeDef HAL_I2C_Master_Seq_Transmit_IT(I2C_HandleTypeDef *i2c, uint16_t address,
                                                 const uint8_t *data, uint16_t size,
                                                 uint32_t options);
HAL_StatusTypeDef HAL_I2C_Master_Seq_Transmit_DMA(I2C_HandleTypeDef *i2c, uint16_t address,
                                                  const uint8_t *data, uint16_t size,
                                                  uint32_t options);
#define HAL_I2C_Master_Seq_Receive_IT(i2c, address, data, size, options)                           \
    HAL_I2C_Master_Receive_IT(i2c, address, data, size)
#define HAL_I2C_Master_Seq_Receive_DMA HAL_I2C_Master_Seq_Receive_IT
#define HAL_I2C_Master_Receive_DMA HAL_I2C_Master_Receive_IT
#define HAL_I2C_Mem_Read_DMA HAL_I2C_Mem_Read_IT
#define HAL_I2C_GetError(i2c) ((i2c)->ErrorCode)
#define HAL_I2C_EV_IRQHandler VPS_INERT_CALL
#define HAL_I2C_ER_IRQHandler VPS_INERT_CALL
#define HAL_I2CEx_ConfigAnalogFilter VPS_INERT_CALL
#define HAL_I2CEx_AnalogFilter_Config VPS_INERT_CALL
#define HAL_I2CEx_ConfigDigitalFilter VPS_INERT_CALL
#define HAL_I2CEx_ConfigFastModePlus(...) VPS_INERT_CALL()
#define HAL_I2CEx_EnableFastModePlus(...) VPS_INERT_CALL()
#define __HAL_SYSCFG_FASTMODEPLUS_ENABLE(...) VPS_INERT_CALL()
#define __HAL_I2C_ENABLE VPS_INERT_CALL
#define __HAL_I2C_DISABLE VPS_INERT_CALL

/* Generated interrupt handlers read the error flags to choose one of two empty HAL handlers. */
VPS_INERT(I2C_FLAG_BERR, I2C_FLAG_ARLO, I2C_FLAG_OVR, I2C_FLAG_BUSY, I2C_FLAG_AF);
#define __HAL_I2C_GET_FLAG(i2c, flag)                                                              \
    ((flag) == I2C_FLAG_BUSY && HAL_I2C_GetState(i2c) > HAL_I2C_STATE_READY)
#define __HAL_I2C_CLEAR_FLAG VPS_INERT_CALL

void HAL_I2C_MspInit(I2C_HandleTypeDef *i2c);
void HAL_I2C_MspDeInit(I2C_HandleTypeDef *i2c);
void HAL_I2C_MasterTxCpltCallback(I2C_HandleTypeDef *i2c);
void HAL_I2C_MasterRxCpltCallback(I2C_HandleTypeDef *i2c);
void HAL_I2C_MemTxCpltCallback(I2C_HandleTypeDef *i2c);
void HAL_I2C_MemRxCpltCallback(I2C_HandleTypeDef *i2c);
void HAL_I2C_ErrorCallback(I2C_HandleTypeDef *i2c);

__END_DECLS

#endif
