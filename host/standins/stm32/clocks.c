/* The frequencies that follow from the program's clock set-up. */
#include "stm32_internal.h"

#include <string.h>

typedef enum { BY_MUL, BY_MUL_AND_DIV, BY_P, BY_R } pll_kind;

typedef struct {
    const char *names;
    pll_kind pll;
    double hsi;
    double fastest; /* where HSI is halved on some of a family's parts and not on others */
    bool divides_hsi, divides_system, i2c1_on_hsi;
} family;

static const family families[] = {
    {"f0", BY_MUL, 8e6, 48e6, .i2c1_on_hsi = true},
    {"f1", BY_MUL, 8e6},
    {"f3", BY_MUL, 8e6, 72e6, .i2c1_on_hsi = true},
    {"l0 l1", BY_MUL_AND_DIV, 16e6},
    {"f2 f4 f7", BY_P, 16e6},
    {"h5", BY_P, 64e6, .divides_hsi = true},
    {"h7", BY_P, 64e6, .divides_system = true},
    {"c0", BY_R, 48e6, .divides_hsi = true, .divides_system = true},
    {NULL, BY_R, 16e6},
};

uint32_t SystemCoreClock = 16000000;

static const family *chip = &families[VPS_COUNT(families) - 1];
static double sources[VPS_PLL + 1] = {[VPS_MSI] = 4e6, [VPS_HSI48] = 48e6, [VPS_CSI] = 4e6};
static double system_hertz = 16e6, apb_dividers[2] = {1, 1};
static uint32_t i2c_sources[VPS_I2CS];
static bool are_set;

/* Older generated code leaves the fields that it does not need uninitialised. */
static double factor(uint32_t value, uint32_t most)
{
    return value >= 1 && value <= most ? value : 1;
}

static double source_hertz(uint32_t source)
{
    return source <= VPS_PLL && sources[source] > 0 ? sources[source] : chip->hsi;
}

static double msi_hertz(const char *name, uint32_t range)
{
    static const double usual[] = {0.1, 0.2, 0.4, 0.8, 1, 2, 4, 8, 16, 24, 32, 48};
    static const double u5[] = {48, 24, 16, 12, 4, 2, 1.33, 1, 3.072, 1.536, 1.024, 0.768};
    range %= VPS_COUNT(usual);
    if (chip->pll == BY_MUL_AND_DIV)
        return 65536 << range;
    return (strcmp(name, "u5") == 0 ? u5 : usual)[range] * 1e6;
}

static double pll_hertz(const RCC_OscInitTypeDef *settings)
{
    const RCC_PLLInitTypeDef *pll = &settings->PLL;
    double hertz = source_hertz(pll->PLLSource);
    if (chip->pll == BY_P || chip->pll == BY_R)
        return hertz / factor(pll->PLLM, 63) * factor(pll->PLLN, 512) /
               factor(chip->pll == BY_P ? pll->PLLP : pll->PLLR, 128);
    hertz *= factor(pll->PLLMUL, 48);
    if (chip->pll == BY_MUL_AND_DIV)
        return hertz / factor(pll->PLLDIV, 4);
    hertz /= factor(pll->PREDIV, 16);
    if (pll->PLLSource == VPS_HSE)
        return hertz / factor(settings->HSEPredivValue, 16);
    return chip->fastest > 0 && hertz > chip->fastest ? hertz / 2 : hertz;
}

HAL_StatusTypeDef vps_oscillators(const RCC_OscInitTypeDef *settings, const char *name,
                                  uint32_t crystal)
{
    for (chip = families; chip->names && !strstr(chip->names, name);)
        chip++;
    sources[VPS_HSE] = crystal;
    sources[VPS_HALF_HSI] = chip->hsi / 2;
    if (settings->OscillatorType & RCC_OSCILLATORTYPE_HSI)
        sources[VPS_HSI] = chip->hsi / (chip->divides_hsi ? factor(settings->HSIDiv, 128) : 1);
    if (settings->OscillatorType & RCC_OSCILLATORTYPE_MSI)
        sources[VPS_MSI] = msi_hertz(name, settings->MSIClockRange);
    if (settings->PLL.PLLState == RCC_PLL_ON)
        sources[VPS_PLL] = pll_hertz(settings);
    return HAL_OK;
}

void vps_set_clocks(const RCC_ClkInitTypeDef *settings)
{
    system_hertz = source_hertz(settings->SYSCLKSource);
    if (chip->divides_system)
        system_hertz /= factor(settings->SYSCLKDivider, 512);
    vps_cpu_hertz = system_hertz / factor(settings->AHBCLKDivider, 512);
    SystemCoreClock = (uint32_t)(vps_cpu_hertz + 0.5);
    apb_dividers[0] = factor(settings->APB1CLKDivider, 16);
    apb_dividers[1] = factor(settings->APB2CLKDivider, 16);
    are_set = true;
}

HAL_StatusTypeDef HAL_RCCEx_PeriphCLKConfig(const RCC_PeriphCLKInitTypeDef *settings)
{
    const uint32_t chosen[VPS_I2CS] = {0, settings->I2c1ClockSelection,
                                       settings->I2c2ClockSelection, settings->I2c3ClockSelection,
                                       settings->I2c4ClockSelection};
    for (int i = 1; i < VPS_I2CS; i++)
        if (chosen[i] == VPS_FROM_HSI || chosen[i] == VPS_FROM_SYSCLK)
            i2c_sources[i] = chosen[i];
    return HAL_OK;
}

void HAL_RCC_GetClockConfig(RCC_ClkInitTypeDef *settings, uint32_t *latency)
{
    *settings =
        (RCC_ClkInitTypeDef){.AHBCLKDivider = (uint32_t)(system_hertz / vps_cpu_hertz + 0.5),
                             .APB1CLKDivider = (uint32_t)apb_dividers[0],
                             .APB2CLKDivider = (uint32_t)apb_dividers[1]};
    *latency = FLASH_LATENCY_0;
}

uint32_t HAL_RCC_GetSysClockFreq(void)
{
    return (uint32_t)(system_hertz + 0.5);
}

uint32_t HAL_RCC_GetHCLKFreq(void)
{
    return (uint32_t)(vps_cpu_hertz + 0.5);
}

uint32_t HAL_RCC_GetPCLK1Freq(void)
{
    return (uint32_t)(vps_cpu_hertz / apb_dividers[0] + 0.5);
}

uint32_t HAL_RCC_GetPCLK2Freq(void)
{
    return (uint32_t)(vps_cpu_hertz / apb_dividers[1] + 0.5);
}

bool vps_clocks_are_set(void)
{
    return are_set;
}

double vps_i2c_kernel_hertz(int instance)
{
    if (i2c_sources[instance] == VPS_FROM_SYSCLK)
        return system_hertz;
    if (i2c_sources[instance] == VPS_FROM_HSI || (chip->i2c1_on_hsi && instance == 1))
        return chip->hsi;
    return HAL_RCC_GetPCLK1Freq();
}

/* A timer runs at twice its bus clock if that is divided. */
double vps_timer_hertz(bool on_apb2)
{
    double divider = apb_dividers[on_apb2];
    return divider > 1 ? 2 * vps_cpu_hertz / divider : vps_cpu_hertz;
}
