#ifndef PLATEN_APP_SERVER_HTTP_HTTP_H
#define PLATEN_APP_SERVER_HTTP_HTTP_H

#include "app/server/common/address.h"
#include "app/server/http/request.h"

typedef struct HttpServer HttpServer;

/* Serves the routes. It fills in the shop's `events` and `polls`, and the address's port if that
 * was 0. */
HttpServer *http_open(Shop *shop, Address *address, size_t max_connections, PlatenError *error);
/* Finish the workers' tasks and free the spooler first. Accepts NULL. */
void http_close(HttpServer *server);

#endif
