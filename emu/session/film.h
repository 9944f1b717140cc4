/* The sequence of pictures behind --gif and --frames. */
#ifndef VP_FILM_H
#define VP_FILM_H

#include "session/settings.h"

enum { VP_FILM_LIMIT = 10000 };

typedef struct vp_film vp_film;

/* The settings and the panel must outlive it. */
vp_film *vp_film_open(const vp_settings *settings, const vp_panel *panel, vp_error *error);

/* False once the limit is reached. A failure to write is kept for the finish. */
bool vp_film_add(vp_film *film, const vp_chip *chip, const vp_picture *picture, vp_time time);

size_t vp_film_length(const vp_film *film);

/* Both free it. */
bool vp_film_finish(vp_film *film, vp_time end, vp_error *error);
void vp_film_discard(vp_film *film);

#endif
