/* The registers of the peripherals that `vpanel cc` declares by itself. Nothing looks at them. */
#ifndef VPS_STM32_INERT_UNITS_H
#define VPS_STM32_INERT_UNITS_H

#include "common.h"

typedef struct {
    VPS_MORE(vps_inert_TypeDef);
} vps_inert_TypeDef;

enum { VPS_INERT_UNITS = 256 };
extern vps_inert_TypeDef vps_inert_units[VPS_INERT_UNITS];

#endif
