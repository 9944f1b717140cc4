/* Telling the wires of an SPI bus, and its format, from the signals alone. */
#ifndef VP_SPI_CASTING_H
#define VP_SPI_CASTING_H

#include "capture/survey.h"

/* Fills the SPI roles that `cast` lacks from the channels in `available`, if it can. */
void vp_find_spi(vp_rows rows, int64_t resolution, uint32_t available, const bool *ruled_out,
                 vp_cast *cast);

bool vp_spi_is_credible(vp_rows rows, int64_t resolution, const vp_cast *cast);

/* Settles whatever the user left unset. */
void vp_find_spi_format(const vp_clock_survey *survey, const vp_cast *cast, vp_spi_format *format);

#endif
