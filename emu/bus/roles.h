/* The roles of the wires, and the options that assign them: --map and --spi. */
#ifndef VP_ROLES_H
#define VP_ROLES_H

#include "base/text.h"

#define VP_ROLE_NAMES                                                                              \
    "scl|sda|clk|mosi|dc|cs|res|tres|fr|irq|wr|rd|e|rw|d0|d1|d2|d3|d4|d5|d6|d7|miso"

typedef enum {
    VP_ROLE_SCL,
    VP_ROLE_SDA,
    VP_ROLE_CLK,
    VP_ROLE_MOSI,
    VP_ROLE_DC,
    VP_ROLE_CS,
    VP_ROLE_RES, /* these four are in the order of vp_pin */
    VP_ROLE_TRES,
    VP_ROLE_FR,
    VP_ROLE_IRQ,
    VP_ROLE_WR,
    VP_ROLE_RD,
    VP_ROLE_E,
    VP_ROLE_RW,
    VP_ROLE_D0,
    VP_ROLE_MISO = VP_ROLE_D0 + 8,
    VP_ROLE_COUNT
} vp_role;

enum { VP_UNSET = -1 };

/* Each int is VP_UNSET until --spi gives it or it is inferred from the signals. */
typedef struct {
    int falling_edge, lsb_first, cs_high, word_bits;
    bool idles_high; /* used only to name the SPI mode */
} vp_spi_format;

typedef struct {
    vp_label name[VP_ROLE_COUNT]; /* empty when not given; "none" turns the role off */
    vp_spi_format spi;
} vp_map;

/* Either text may be NULL. */
bool vp_map_parse(vp_map *map, const char *roles, const char *spi, vp_error *error);

static inline vp_label vp_role_label(int role)
{
    return vp_word_at(VP_ROLE_NAMES, role);
}

/* The role that a channel's name suggests, or VP_UNSET. A lower rank means a better match. */
int vp_role_of_name(const char *name, int *rank);

#endif
