#ifndef VPS_PICO_MULTICORE_H
#define VPS_PICO_MULTICORE_H

#include <hardware/irq.h>
#include <pico/sync.h>

__BEGIN_DECLS

void multicore_launch_core1(void (*entry)(void));
#define multicore_launch_core1_with_stack(entry, stack, size)                                      \
    ((void)(stack), multicore_launch_core1(entry))
void multicore_reset_core1(void);

bool multicore_fifo_rvalid(void);
bool multicore_fifo_wready(void);
bool multicore_fifo_push_timeout_us(uint32_t word, uint64_t microseconds);
bool multicore_fifo_pop_timeout_us(uint64_t microseconds, uint32_t *word);
#define multicore_fifo_push_blocking(word) ((void)multicore_fifo_push_timeout_us(word, UINT64_MAX))
uint32_t multicore_fifo_pop_blocking(void);
void multicore_fifo_drain(void);
#define multicore_fifo_clear_irq VPS_INERT_CALL

#define multicore_lockout_victim_init VPS_INERT_CALL
#define multicore_lockout_start_blocking VPS_INERT_CALL
#define multicore_lockout_end_blocking VPS_INERT_CALL

__END_DECLS

#endif
