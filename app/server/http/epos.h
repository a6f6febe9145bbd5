#ifndef PLATEN_APP_SERVER_HTTP_EPOS_H
#define PLATEN_APP_SERVER_HTTP_EPOS_H

#include "app/server/http/request.h"

/* The web server of an Epson printer, as far as tills use it. Any web page can reach it, so it
 * takes print jobs and serves nothing else. */
typedef struct EposServer EposServer;

typedef struct EposOptions {
    const char *origins; /* Those that may print, with commas between them; NULL is all. */
    size_t max_connections;
    bool quiet;
} EposOptions;

/* Fills in the address's port if that was 0. */
EposServer *epos_server_open(Shop *shop, Address *address, const EposOptions *options,
                             PlatenError *error);
/* Finish the workers' tasks and free the spoolers first. Accepts NULL. */
void epos_server_close(EposServer *server);

#endif
