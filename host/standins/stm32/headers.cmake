foreach(family c0 f0 f1 f2 f3 f4 f7 g0 g4 h5 h7 l0 l1 l4 l5 u0 u3 u5 wb wba wl)
    string(TOUPPER STM32${family} macro)
    vpanel_forward_header(stm32 stm32${family}xx_hal.h "#ifndef ${macro}
#define ${macro}
#endif
#ifndef VPS_STM32_FAMILY
#define VPS_STM32_FAMILY \"${family}\"
#endif
#include <stm32_hal.h>")
    foreach(part "" _hal_cortex _hal_def _hal_dma _hal_gpio _hal_i2c _hal_rcc _hal_spi _hal_tim
            _hal_uart _hal_adc _hal_adc_ex _hal_can _hal_crc _hal_dac _hal_dma_ex _hal_exti
            _hal_flash _hal_flash_ex _hal_gpio_ex _hal_i2c_ex _hal_i2s _hal_iwdg _hal_pwr _hal_pwr_ex
            _hal_rcc_ex _hal_rtc _hal_rtc_ex _hal_spi_ex _hal_tim_ex _hal_uart_ex _hal_usart)
        vpanel_forward_header(stm32 stm32${family}xx${part}.h "#include <stm32${family}xx_hal.h>")
    endforeach()
endforeach()
# The devices' own headers, for the parts that display projects use most.
foreach(device f030x6 f030x8 f072xb f103x6 f103xb f103xe f303xc f303xe f401xc f401xe f405xx f407xx
        f411xe f429xx f446xx f767xx g030xx g031xx g071xx g431xx g474xx h743xx h750xx l432xx l476xx)
    string(SUBSTRING ${device} 0 2 family)
    vpanel_forward_header(stm32 stm32${device}.h "#include <stm32${family}xx_hal.h>")
endforeach()
# Projects that are written on Windows spell these in any letter case.
foreach(name Math Stdbool Stdint Stdio Stdlib String)
    string(TOLOWER ${name} lower)
    vpanel_forward_header(stm32 ${name}.h "#include <${lower}.h>")
endforeach()
vpanel_forward_header(stm32 arm_const_structs.h "#include <arm_math.h>")
foreach(name cmsis_compiler cmsis_gcc core_cm0 core_cm0plus core_cm3 core_cm4 core_cm7 core_cm33)
    vpanel_forward_header(stm32 ${name}.h "#include <standin/cortex.h>")
endforeach()
