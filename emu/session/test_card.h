/* A picture of our own, for an init that comes with no frame. */
#ifndef VP_TEST_CARD_H
#define VP_TEST_CARD_H

#include "bus/event.h"
#include "glass/panel.h"

/* Sends the card as a correct driver for this panel would, in the addressing mode that `chip` is
 * in. Each event is `model` with a kind and bytes. */
void vp_send_test_card(const vp_panel *panel, const vp_chip *chip, vp_event model, vp_sink sink);

#endif
