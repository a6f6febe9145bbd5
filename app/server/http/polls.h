#ifndef PLATEN_APP_SERVER_HTTP_POLLS_H
#define PLATEN_APP_SERVER_HTTP_POLLS_H

#include "app/server/http/request.h"

/* Requests for a list of receipts, which may wait for the first. They get a part of the API's
 * connections. NULL when memory runs out. */
Polls *polls_new(size_t max_connections);
/* Answers those that wait. Accepts NULL. */
void polls_free(Polls *polls);
void polls_note_receipt(Api *api, ReceiptId id);

#endif
