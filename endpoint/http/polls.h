#ifndef PLATEN_ENDPOINT_HTTP_POLLS_H
#define PLATEN_ENDPOINT_HTTP_POLLS_H

#include "endpoint/http/request.h"

/* Requests for a list of receipts, which may wait for the first. NULL when memory runs out. */
Polls *polls_new(void);
/* Answers those that wait. Accepts NULL. */
void polls_free(Polls *polls);
void polls_note_receipt(Polls *polls, ReceiptId id);

#endif
