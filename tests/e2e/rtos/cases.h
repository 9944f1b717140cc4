/* A test program holds several cases, and the variable CASE names the one to run. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define IS(name) (strcmp(chosen_case(), name) == 0)
#define SHOW(value) printf("%d\n", (int)(value))

static inline const char *chosen_case(void)
{
    const char *name = getenv("CASE");
    return name ? name : "";
}
