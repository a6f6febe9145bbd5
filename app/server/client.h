#ifndef PLATEN_APP_SERVER_CLIENT_H
#define PLATEN_APP_SERVER_CLIENT_H

#include <event2/http.h>
#include <jansson.h>

#include "platen.h"

typedef struct ApiClient {
    const char *url;     /* Such as "http://127.0.0.1:9180". */
    const char *token;   /* May be NULL. */
    const char *printer; /* NULL for the main one. */
} ApiClient;

/* Makes one request of a printer's API, and gives the reply for the caller to release. `path` is
 * what follows /api/v1, and `body` may be NULL. Any status but 2xx is an error, in the server's
 * words. */
json_t *api_client_call(const ApiClient *client, enum evhttp_cmd_type method, const char *path,
                        const json_t *body, PlatenError *error);

#endif
