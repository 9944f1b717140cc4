/* The board's calendar, which starts in 1970. Without these, a program that sets the time would set
 * the PC's clock. They are weak, since a program may use the names too. */
#include "standin.h"

#include <sys/time.h>
#include <time.h>

static vps_time at_power_on;

VPS_WEAK int gettimeofday(struct timeval *restrict result, void *restrict zone)
{
    vps_time now = at_power_on + vps_poll();
    *result = (struct timeval){now / VPS_SECOND, now % VPS_SECOND / VPS_US};
    return 0;
}

VPS_WEAK time_t time(time_t *result)
{
    time_t now = (at_power_on + vps_poll()) / VPS_SECOND;
    return result ? *result = now : now;
}

VPS_WEAK int settimeofday(const struct timeval *given, const struct timezone *zone)
{
    if (given)
        at_power_on = given->tv_sec * VPS_SECOND + given->tv_usec * VPS_US - vps_now();
    return 0;
}

VPS_WEAK int clock_settime(clockid_t which, const struct timespec *given)
{
    return settimeofday(&(struct timeval){given->tv_sec, given->tv_nsec / VPS_US}, NULL);
}

VPS_WEAK int adjtime(const struct timeval *change, struct timeval *left)
{
    if (change)
        at_power_on += change->tv_sec * VPS_SECOND + change->tv_usec * VPS_US;
    if (left)
        *left = (struct timeval){0};
    return 0;
}
