/* Searches a capture's channels for each kind of bus. */
#ifndef VP_SEARCH_H
#define VP_SEARCH_H

#include "capture/inference/candidate.h"

/* Each keeps the roles that `map` has, and fills those of its bus from the free channels. */
vp_candidate vp_find_i2c(const vp_search_input *input, const vp_channel_map *map);
vp_candidate vp_find_spi(const vp_search_input *input, const vp_channel_map *map);
vp_candidate vp_find_parallel(const vp_search_input *input, const vp_channel_map *map);

#endif
