/* Which peripherals the program has given their clock. */
#include "stm32_internal.h"

#include <string.h>

enum { MOST_GATES = 96 };

static struct {
    const char *name; /* such as "SPI1_" */
    bool is_on;
} gates[MOST_GATES];

static int gate_count;

static int find_gate(const char *name)
{
    int at = 0;
    while (at < gate_count && strcmp(gates[at].name, name) != 0)
        at++;
    return at;
}

void vps_switch_clock(const char *gate, int on)
{
    int at = find_gate(gate);
    if (at == MOST_GATES)
        return;
    gate_count += at == gate_count;
    gates[at].name = gate;
    gates[at].is_on = on;
}

bool vps_switches_clocks(void)
{
    return gate_count;
}

bool vps_has_clock(const char *kind, int number)
{
    char name[16];
    snprintf(name, sizeof name, number < 'A' ? "%s%d_" : "%s%c_", kind, number);
    int at = find_gate(name);
    return at < gate_count && gates[at].is_on;
}
