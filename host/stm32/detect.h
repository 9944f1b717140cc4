/* Chooses the family for the image that is loaded. */
#ifndef DETECT_H
#define DETECT_H

#include "chip.h"

/* `mcu` is a chip's or a family's name, or "auto"; then the choice is told on standard error. */
const chip_family *detect_family(const char *mcu, vp_error *error);

#endif
