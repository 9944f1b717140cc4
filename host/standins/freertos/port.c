/* What a FreeRTOS port gives to programs. */
#include <standin/kernel.h>

void vPortEnterCritical(void)
{
    vps_enter_critical();
}

void vPortExitCritical(void)
{
    vps_exit_critical();
}

UBaseType_t vps_port_mask(UBaseType_t masked)
{
    return vps_mask_interrupts(masked);
}

BaseType_t xPortIsInsideInterrupt(void)
{
    return vps_in_interrupt();
}

BaseType_t xPortGetCoreID(void)
{
    return vps_core();
}

void xPortSysTickHandler(void) {}
