/* libdw cannot unwind an AVR's stack. So this looks on the stack for return addresses, and takes
 * one if the instruction before it leads to the function that was found last. */
#include "callers.h"

enum { STACK_LIMIT = 512, ANY_TARGET = -2, NO_TARGET = -1 };

static unsigned word_at(const avr_t *avr, uint32_t address)
{
    return avr->flash[address] | avr->flash[address + 1] << 8;
}

static int64_t relative_target(const avr_t *avr, uint32_t address)
{
    int64_t offset = (int64_t)((word_at(avr, address) & 0xFFF) ^ 0x800) - 0x800;
    return (address + 2 + 2 * offset) & avr->flashend;
}

static int64_t absolute_target(const avr_t *avr, uint32_t address)
{
    return 2 * (int64_t)((word_at(avr, address) & 1) << 16 | word_at(avr, address + 2));
}

static int64_t call_before(const avr_t *avr, uint32_t address)
{
    if (address < 4 || address > avr->flashend)
        return NO_TARGET;
    unsigned last = word_at(avr, address - 2);
    if ((word_at(avr, address - 4) & 0xFFFE) == 0x940E) /* CALL */
        return absolute_target(avr, address - 4);
    if ((last & 0xF000) == 0xD000) /* RCALL */
        return relative_target(avr, address - 2);
    return (last & 0xFFEF) == 0x9509 ? ANY_TARGET : NO_TARGET; /* ICALL, EICALL */
}

/* Whether `caller` reaches `callee` by jumps, which leave no return address. */
static bool jumps_to(const avr_t *avr, const image_file *image, const image_function *caller,
                     const image_function *callee, int most_jumps)
{
    if (!caller || caller == callee || !most_jumps)
        return caller == callee;
    for (uint32_t at = caller->start; at - caller->start < caller->size && at < avr->flashend;
         at += 2) {
        unsigned word = word_at(avr, at);
        int64_t target = (word & 0xFFFE) == 0x940C   ? absolute_target(avr, at) /* JMP */
                         : (word & 0xF000) == 0xC000 ? relative_target(avr, at) /* RJMP */
                                                     : caller->start;
        if ((word & 0xFFEF) == 0x9409 && at + 2 - caller->start == caller->size) /* IJMP */
            return true;
        if ((uint32_t)target - caller->start >= caller->size &&
            jumps_to(avr, image, image_function_at(image, (uint32_t)target), callee,
                     most_jumps - 1))
            return true;
    }
    return false;
}

/* The function that `address` returns to, if its call leads to `callee`. */
static const image_function *caller_at(const avr_t *avr, const image_file *image, uint32_t address,
                                       const image_function *callee)
{
    static struct {
        uint32_t address;
        const image_function *callee, *caller;
    } known[256];
    int64_t target = call_before(avr, address);
    if (target == NO_TARGET)
        return NULL;
    size_t slot = (address + callee->start) / 2 % 256;
    if (known[slot].address != address || known[slot].callee != callee) {
        const image_function *called = image_function_at(image, (uint32_t)target);
        bool leads_there = target == ANY_TARGET || (called && called->start == target &&
                                                    jumps_to(avr, image, called, callee, 3));
        known[slot].address = address;
        known[slot].callee = callee;
        known[slot].caller = leads_there ? image_function_at(image, address - 2) : NULL;
    }
    return known[slot].caller;
}

site_id callers_site(const avr_t *avr, const image_file *image)
{
    call_chain chain = {1, {avr->pc}};
    const image_function *function = image_function_at(image, avr->pc);
    unsigned top = (avr->data[R_SPL] | avr->data[R_SPH] << 8) + 1U, size = avr->address_size;
    for (unsigned at = top; function && chain.depth < CHAIN_DEPTH && at < top + STACK_LIMIT &&
                            at + size <= avr->ramend + 1U;
         at++) {
        uint32_t words = 0;
        for (unsigned i = 0; i < size; i++)
            words = words << 8 | avr->data[at + i];
        const image_function *caller = caller_at(avr, image, 2 * words, function);
        if (caller) {
            chain.frames[chain.depth++] = 2 * words - 2;
            function = caller;
            at += size - 1;
        }
    }
    return chains_number(&chain);
}
