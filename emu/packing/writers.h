/* Packed bytes as text. */
#ifndef VP_WRITERS_H
#define VP_WRITERS_H

#include "packing/target.h"

/* A name for the array of an image: "My Logo.png" gives My_Logo_bitmap. */
vp_label vp_array_name_for(const char *path);
bool vp_is_identifier(const char *name);

void vp_write_array(FILE *file, const vp_pack_target *target, const vp_layout_map *map,
                    const char *name, const uint8_t *bytes);

/* The init and a full frame, on SPI or to the panel's usual I2C address. */
void vp_write_frame_script(FILE *file, const vp_pack_target *target, const uint8_t *frame,
                           bool over_i2c);

#endif
