#ifndef VPS_UTIL_DELAY_H
#define VPS_UTIL_DELAY_H

#include <sys/cdefs.h>

__BEGIN_DECLS
void _delay_ms(double milliseconds);
void _delay_us(double microseconds);
__END_DECLS

#endif
