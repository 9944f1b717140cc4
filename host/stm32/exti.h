/* Interrupts from pins. */
#ifndef EXTI_H
#define EXTI_H

#include <stdint.h>

/* These pins of a port (0 is GPIOA) have risen and fallen. */
void exti_see_edges(int port, uint16_t risen, uint16_t fallen);

#endif
