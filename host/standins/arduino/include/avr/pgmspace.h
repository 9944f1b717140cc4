/* Program memory is ordinary memory here. */
#ifndef VPS_PGMSPACE_H
#define VPS_PGMSPACE_H

#include <stdint.h>
#include <stdio.h>
#include <string.h>

#define PROGMEM
#define PGM_P const char *
#define PGM_VOID_P const void *
#define PSTR(text) (text)

typedef char prog_char;
typedef unsigned char prog_uchar;
typedef uint8_t prog_uint8_t;
typedef uint16_t prog_uint16_t;

#define VPS_READ_AS(type, place)                                                                   \
    __extension__({                                                                                \
        type vps_value;                                                                            \
        memcpy(&vps_value, (const void *)(place), sizeof vps_value);                               \
        vps_value;                                                                                 \
    })

#ifdef __cplusplus
/* Sketches read pointers as words, because on the board a pointer has the size of a word. */
extern "C++" {
template <class Word, class Place> Word vps_read_word(Place place, long)
{
    return VPS_READ_AS(Word, place);
}

template <class Word, class Target> uintptr_t vps_read_word(Target *const *place, int)
{
    return reinterpret_cast<uintptr_t>(*place);
}
}
#define pgm_read_word(place) vps_read_word<uint16_t>(place, 0)
#define pgm_read_dword(place) vps_read_word<uint32_t>(place, 0)
#else
#define pgm_read_word(place) VPS_READ_AS(uint16_t, place)
#define pgm_read_dword(place) VPS_READ_AS(uint32_t, place)
#endif

/* Libraries redefine this macro, so its text must match theirs. */
#define pgm_read_byte(addr) (*(const unsigned char *)(addr))
#define pgm_read_float(place) (*(const float *)(place))
#define pgm_read_ptr(place) (*(void *const *)(place))
#define pgm_read_byte_near pgm_read_byte
#define pgm_read_byte_far pgm_read_byte
#define pgm_read_word_near pgm_read_word
#define pgm_read_word_far pgm_read_word
#define pgm_read_dword_near pgm_read_dword
#define pgm_read_dword_far pgm_read_dword
#define pgm_read_float_near pgm_read_float
#define pgm_read_float_far pgm_read_float
#define pgm_read_ptr_near pgm_read_ptr
#define pgm_read_ptr_far pgm_read_ptr

#define memcmp_P memcmp
#define memcpy_P memcpy
#define printf_P printf
#define snprintf_P snprintf
#define sprintf_P sprintf
#define strcasecmp_P strcasecmp
#define strcat_P strcat
#define strchr_P strchr
#define strcmp_P strcmp
#define strcpy_P strcpy
#define strlen_P strlen
#define strncasecmp_P strncasecmp
#define strncat_P strncat
#define strncmp_P strncmp
#define strncpy_P strncpy
#define strnlen_P strnlen
#define strstr_P strstr
#define vsnprintf_P vsnprintf

#endif
