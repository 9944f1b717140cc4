/* How each family makes its clocks. */
#ifndef CLOCK_TREES_H
#define CLOCK_TREES_H

#include "chip.h"

extern const clock_tree f0_clocks, f1_clocks, f3_clocks, f4_clocks;
extern const clock_tree g0_clocks, g4_clocks, l0_clocks, l4_clocks;

#endif
