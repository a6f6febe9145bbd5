#ifndef PLATEN_APP_SERVER_HTTP_EVENTS_H
#define PLATEN_APP_SERVER_HTTP_EVENTS_H

#include "app/server/http/request.h"

/* Server-sent events. NULL when memory runs out. */
Events *events_new(const Api *api);
/* Ends every stream. Accepts NULL. */
void events_free(Events *events);

void events_send_receipt(Events *events, ReceiptId id, const char *summary);
/* Sends nothing if the state is as it was. */
void events_send_state(Events *events);
/* A drawer pulse or a beep. */
void events_send_effect(Events *events, const PlatenEvent *event);
void events_send_clear(Events *events);

#endif
