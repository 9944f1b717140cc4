/* Functions that the board's C library has, and the PC's lacks. A program may have its own of any
 * type, so only C++ gets declarations; old C code calls them without one. */
#ifndef VPS_STM32_NEWLIB_H
#define VPS_STM32_NEWLIB_H

#ifndef MAXFLOAT
#define MAXFLOAT 3.40282347e+38F
#endif

#ifdef __cplusplus
extern "C" {
char *itoa(int value, char *text, int base);
char *utoa(unsigned value, char *text, int base);
}
#endif

#endif
