/* BMP and JPEG, through stb_image. */
#ifndef VP_PHOTO_H
#define VP_PHOTO_H

#include "packing/file.h"

/* As red, green, blue and alpha. The message does not name the file. */
bool vp_photo_decode(const vp_file *file, vp_image *image, vp_error *error);

/* A JPEG's Exif orientation, from 1 (upright) to 8. */
int vp_photo_orientation(const vp_file *file);

#endif
