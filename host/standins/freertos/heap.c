/* The kernel's heap. Memory comes from the C library, and only the amount is checked. */
#include <standin/kernel.h>
#include <stdlib.h>

enum { UNLIMITED_SIZE = 200 << 10 /* what is reported when there is no limit */ };

/* Applies when no source of the program includes FreeRTOS.h. */
VPS_WEAK vps_kernel_settings vps_kernel = {100, 25, 2, 1, 1, .preempts = 1, .slices_time = 1};

void vApplicationMallocFailedHook(void) VPS_WEAK;

static size_t used, most_used;

bool vps_heap_take(size_t size, const char *purpose)
{
    if (vps_kernel.heap_size && used + size > vps_kernel.heap_size) {
        vps_finding(VPS_MISUSE, "raise configTOTAL_HEAP_SIZE",
                    "the FreeRTOS heap of %zu bytes has no room for %s, so the call fails",
                    vps_kernel.heap_size, purpose);
        if (vps_kernel.has_malloc_hook && vApplicationMallocFailedHook)
            vApplicationMallocFailedHook();
        return false;
    }
    used += size;
    most_used = used > most_used ? used : most_used;
    return true;
}

void vps_heap_give(size_t size)
{
    used -= size;
}

typedef union {
    size_t counted;
    max_align_t alignment;
} block_header;

/* Pointers make an object up to twice as large here as on the board, so half of it counts. */
void *pvPortMalloc(size_t size)
{
    if (size > UINT32_MAX || !vps_heap_take(size / 2, "a pvPortMalloc"))
        return NULL;
    block_header *block = vps_allocate(sizeof *block + size);
    block->counted = size / 2;
    return block + 1;
}

void vPortFree(void *memory)
{
    if (!memory)
        return;
    block_header *block = (block_header *)memory - 1;
    vps_heap_give(block->counted);
    free(block);
}

size_t xPortGetFreeHeapSize(void)
{
    return vps_kernel.heap_size ? vps_kernel.heap_size - used : UNLIMITED_SIZE;
}

size_t xPortGetMinimumEverFreeHeapSize(void)
{
    return vps_kernel.heap_size ? vps_kernel.heap_size - most_used : UNLIMITED_SIZE;
}
