/* Touch traffic in words, for the listing. */
#ifndef VP_TOUCH_TEXT_H
#define VP_TOUCH_TEXT_H

#include "controllers/touch.h"

/* `touch` is the state before the transfer. */
void vp_touch_describe_write(const vp_touch *touch, vp_touch_port port, const uint8_t *bytes,
                             size_t count, char *text, size_t size);
void vp_touch_describe_read(const vp_touch *touch, vp_touch_port port, const uint8_t *bytes,
                            size_t count, char *text, size_t size);

#endif
