#include "standin.h"

#include <arm_math.h>
#include <stdlib.h>

const arm_cfft_instance_f32 arm_cfft_sR_f32_len64 = {64}, arm_cfft_sR_f32_len128 = {128},
                            arm_cfft_sR_f32_len256 = {256}, arm_cfft_sR_f32_len512 = {512},
                            arm_cfft_sR_f32_len1024 = {1024}, arm_cfft_sR_f32_len2048 = {2048},
                            arm_cfft_sR_f32_len4096 = {4096};

static bool is_a_length(uint16_t length)
{
    return length >= 16 && length <= 4096 && !(length & (length - 1));
}

static void transform(const float *in, float *out, size_t count, size_t stride, double sign)
{
    if (count == 1) {
        memcpy(out, in, 2 * sizeof *in);
        return;
    }
    transform(in, out, count / 2, 2 * stride, sign);
    transform(in + stride, out + count, count / 2, 2 * stride, sign);
    for (size_t k = 0; k < count; k += 2) {
        float *even = out + k, *odd = even + count;
        double angle = sign * M_PI * (double)k / (double)count, c = cos(angle), s = sin(angle);
        float real = (float)(odd[0] * c - odd[1] * s), imaginary = (float)(odd[0] * s + odd[1] * c);
        odd[0] = even[0] - real;
        odd[1] = even[1] - imaginary;
        even[0] += real;
        even[1] += imaginary;
    }
}

void arm_cfft_f32(const arm_cfft_instance_f32 *fft, float *values, uint8_t inverse,
                  uint8_t reorders)
{
    size_t count = is_a_length(fft->fftLen) ? fft->fftLen : 1;
    float *result = vps_allocate(2 * count * sizeof *result);
    transform(values, result, count, 2, inverse ? 1 : -1);
    for (size_t i = 0; i < 2 * count; i++)
        values[i] = inverse ? result[i] / (float)count : result[i];
    free(result);
    vps_spend((int)count * 100); /* about what a Cortex-M4 needs */
}

arm_status arm_cfft_radix4_init_f32(arm_cfft_instance_f32 *fft, uint16_t length, uint8_t inverse,
                                    uint8_t reorders)
{
    *fft = (arm_cfft_instance_f32){length, inverse};
    return is_a_length(length) ? ARM_MATH_SUCCESS : ARM_MATH_ARGUMENT_ERROR;
}

arm_status arm_rfft_fast_init_f32(arm_rfft_fast_instance_f32 *fft, uint16_t length)
{
    fft->fftLenRFFT = length;
    return is_a_length(length) ? ARM_MATH_SUCCESS : ARM_MATH_ARGUMENT_ERROR;
}

/* The value at half the sample rate is real, and takes the place of the first imaginary part. */
void arm_rfft_fast_f32(const arm_rfft_fast_instance_f32 *fft, float *in, float *out,
                       uint8_t inverse)
{
    size_t count = fft->fftLenRFFT;
    if (inverse)
        vps_fail("the stm32 stand-in lacks the inverse of arm_rfft_fast_f32");
    if (!is_a_length(fft->fftLenRFFT))
        return;
    float *values = vps_allocate(2 * count * sizeof *values);
    for (size_t i = 0; i < count; i++)
        values[2 * i] = in[i];
    arm_cfft_f32(&(arm_cfft_instance_f32){fft->fftLenRFFT}, values, 0, 1);
    values[1] = values[count];
    memcpy(out, values, count * sizeof *out);
    free(values);
}

void arm_cmplx_mag_f32(const float *in, float *out, uint32_t count)
{
    for (size_t i = 0; i < count; i++)
        out[i] = hypotf(in[2 * i], in[2 * i + 1]);
}

void arm_max_f32(const float *in, uint32_t count, float *most, uint32_t *index)
{
    uint32_t best = 0;
    for (uint32_t i = 1; i < count; i++)
        best = in[i] > in[best] ? i : best;
    *most = in[best];
    *index = best;
}

void arm_mean_f32(const float *in, uint32_t count, float *mean)
{
    float sum = 0;
    for (uint32_t i = 0; i < count; i++)
        sum += in[i];
    *mean = sum / (float)count;
}

arm_status arm_sqrt_f32(float value, float *root)
{
    *root = value >= 0 ? sqrtf(value) : 0;
    return value >= 0 ? ARM_MATH_SUCCESS : ARM_MATH_ARGUMENT_ERROR;
}
