#ifndef PLATEN_APP_SERVER_HTTP_EVENTS_H
#define PLATEN_APP_SERVER_HTTP_EVENTS_H

#include "app/server/http/request.h"

/* Server-sent events. NULL when memory runs out. */
Events *events_new(const Shop *shop);
/* Ends every stream. Accepts NULL. */
void events_free(Events *events);

/* These tell of one printer. */
void events_send_receipt(const Api *api, ReceiptId id, const char *summary);
/* Sends nothing if the state is as it was. */
void events_send_state(const Api *api);
/* A drawer pulse or a beep. */
void events_send_effect(const Api *api, const PlatenEvent *event);
void events_send_clear(const Api *api);

#endif
