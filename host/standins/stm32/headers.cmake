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
            _hal_uart)
        vpanel_forward_header(stm32 stm32${family}xx${part}.h "#include <stm32${family}xx_hal.h>")
    endforeach()
endforeach()
foreach(name cmsis_compiler cmsis_gcc core_cm0 core_cm0plus core_cm3 core_cm4 core_cm7 core_cm33)
    vpanel_forward_header(stm32 ${name}.h "#include <standin/cortex.h>")
endforeach()
