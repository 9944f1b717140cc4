/* The part of CMSIS-DSP that spectrum and level displays use. */
#ifndef VPS_ARM_MATH_H
#define VPS_ARM_MATH_H

#include <math.h>
#include <stdint.h>
#include <string.h>
#include <sys/cdefs.h>

__BEGIN_DECLS

typedef float float32_t;
typedef double float64_t;
typedef int8_t q7_t;
typedef int16_t q15_t;
typedef int32_t q31_t;
typedef int64_t q63_t;
typedef enum { ARM_MATH_SUCCESS, ARM_MATH_ARGUMENT_ERROR = -1 } arm_status;

#ifndef PI
#define PI 3.14159265358979F
#endif
#define arm_sin_f32 sinf
#define arm_cos_f32 cosf

typedef struct {
    uint16_t fftLen;
    uint8_t ifftFlag;
} arm_cfft_instance_f32, arm_cfft_radix2_instance_f32, arm_cfft_radix4_instance_f32;

typedef struct {
    uint16_t fftLenRFFT;
} arm_rfft_fast_instance_f32;

extern const arm_cfft_instance_f32 arm_cfft_sR_f32_len64, arm_cfft_sR_f32_len128,
    arm_cfft_sR_f32_len256, arm_cfft_sR_f32_len512, arm_cfft_sR_f32_len1024,
    arm_cfft_sR_f32_len2048, arm_cfft_sR_f32_len4096;

/* The results are always in their natural order. */
void arm_cfft_f32(const arm_cfft_instance_f32 *fft, float *values, uint8_t inverse,
                  uint8_t reorders);
arm_status arm_cfft_radix4_init_f32(arm_cfft_instance_f32 *fft, uint16_t length, uint8_t inverse,
                                    uint8_t reorders);
#define arm_cfft_init_f32(fft, length) arm_cfft_radix4_init_f32(fft, length, 0, 1)
#define arm_cfft_radix4_f32(fft, values) arm_cfft_f32(fft, values, (fft)->ifftFlag, 1)
#define arm_cfft_radix2_init_f32 arm_cfft_radix4_init_f32
#define arm_cfft_radix2_f32 arm_cfft_radix4_f32
arm_status arm_rfft_fast_init_f32(arm_rfft_fast_instance_f32 *fft, uint16_t length);
void arm_rfft_fast_f32(const arm_rfft_fast_instance_f32 *fft, float *in, float *out,
                       uint8_t inverse);
void arm_cmplx_mag_f32(const float *in, float *out, uint32_t count);
void arm_max_f32(const float *in, uint32_t count, float *most, uint32_t *index);
void arm_mean_f32(const float *in, uint32_t count, float *mean);
arm_status arm_sqrt_f32(float value, float *root);

__END_DECLS

#endif
