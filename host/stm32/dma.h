/* Direct memory access. */
#ifndef DMA_H
#define DMA_H

#include "chip.h"

/* Sets a peripheral's two request lines. Channels that serve it then move their data at once. */
void dma_request(peripheral *unit, bool wants_to_send, bool has_received);

#endif
