/* The older and the newer ADC driver. Every input reads mid-scale. */
#ifndef VPS_DRIVER_ADC_H
#define VPS_DRIVER_ADC_H

#include <driver/gpio.h>
#include <standin/calls/adc.h>

__BEGIN_DECLS

typedef int adc_unit_t, adc_channel_t, adc1_channel_t, adc2_channel_t, adc_atten_t, adc_bitwidth_t,
    adc_bits_width_t, esp_adc_cal_value_t;
typedef void *adc_oneshot_unit_handle_t, *adc_cali_handle_t;
enum {
    ADC_UNIT_1,
    ADC_UNIT_2,
    ADC_ULP_MODE_DISABLE = 0,
    ADC_RTC_CLK_SRC_DEFAULT = 0,
    ADC_DIGI_CLK_SRC_DEFAULT = 0
};
enum { VPS_TEN(ADC_CHANNEL_) };
enum { VPS_TEN(ADC1_CHANNEL_) };
enum { VPS_TEN(ADC2_CHANNEL_) };
enum {
    ADC_ATTEN_DB_0,
    ADC_ATTEN_DB_2_5,
    ADC_ATTEN_DB_6,
    ADC_ATTEN_DB_11,
    ADC_ATTEN_DB_12 = 3,
    ADC_ATTEN_11db = 3
};
enum {
    ADC_BITWIDTH_DEFAULT,
    ADC_BITWIDTH_9 = 9,
    ADC_BITWIDTH_10,
    ADC_BITWIDTH_11,
    ADC_BITWIDTH_12,
    ADC_BITWIDTH_13
};
enum {
    ADC_WIDTH_BIT_9,
    ADC_WIDTH_BIT_10,
    ADC_WIDTH_BIT_11,
    ADC_WIDTH_BIT_12,
    ADC_WIDTH_12Bit = 3,
    ADC_WIDTH_BIT_DEFAULT = 3
};
enum { ESP_ADC_CAL_VAL_EFUSE_VREF, ESP_ADC_CAL_VAL_EFUSE_TP, ESP_ADC_CAL_VAL_DEFAULT_VREF };
#define ADC_CALI_SCHEME_LINE_FITTING_SUPPORTED 1

typedef struct {
    int unit_id, clk_src, ulp_mode;
} adc_oneshot_unit_init_cfg_t;
typedef struct {
    int atten, bitwidth;
} adc_oneshot_chan_cfg_t;
typedef struct {
    int unit_id, chan, atten, bitwidth, default_vref;
} adc_cali_line_fitting_config_t, adc_cali_curve_fitting_config_t;
typedef struct {
    uint32_t vref;
} esp_adc_cal_characteristics_t;

#define adc_oneshot_new_unit(config, handle) vps_result(ESP_OK, *(handle) = vps_handle(0, config))
#define adc_cali_create_scheme_line_fitting adc_oneshot_new_unit
#define adc_cali_create_scheme_curve_fitting adc_oneshot_new_unit
int adc1_get_raw(adc1_channel_t channel);
#define adc_oneshot_read(unit, channel, raw)                                                       \
    vps_result(ESP_OK, unit, *(raw) = adc1_get_raw(channel))
#define adc2_get_raw(channel, width, raw) adc_oneshot_read(width, channel, raw)
#define esp_adc_cal_raw_to_voltage(raw, calibration)                                               \
    ((void)(calibration), (uint32_t)(raw)*3300 / 4095)
#define adc_cali_raw_to_voltage(calibration, raw, millivolts)                                      \
    vps_result(ESP_OK, *(millivolts) = (int)esp_adc_cal_raw_to_voltage(raw, calibration))

__END_DECLS

#endif
