/* Finds the firmware's call chain. */
#ifndef CALLERS_H
#define CALLERS_H

#include "runner/chains.h"
#include "runner/image.h"

#include <sim_avr.h>

site_id callers_site(const avr_t *avr, const image_file *image);

#endif
