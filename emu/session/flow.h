/* Passes events through the board, and does what is due between them and inside them. */
#ifndef VP_FLOW_H
#define VP_FLOW_H

#include "session/hooks.h"
#include "vpanel.h"

/* Takes any event. The bytes of a read stay valid until the next call. */
vp_answer vp_session_take(vp_session *session, const vp_event *event);

void vp_session_wait_until(vp_session *session, vp_time time);

/* When something will next happen with no traffic, or VP_NEVER. */
vp_time vp_session_next_mark(const vp_session *session);

/* Ends the provisional state of the module, and plays the traffic that was held back. */
void vp_session_settle(vp_session *session);

/* Makes it a live session, or changes its host. */
void vp_session_set_host(vp_session *session, vp_host host);

/* Whether --until or a scenario is going to end a live run. */
bool vp_session_has_planned_end(const vp_session *session);

/* Whether the module acknowledges this I2C address. The first address that it can have becomes its
 * own if `may_strap`; otherwise it is strapped to its first. */
bool vp_session_probe(vp_session *session, uint8_t address, bool may_strap);

vp_scenario_hooks vp_session_scenario_hooks(vp_session *session);

#endif
