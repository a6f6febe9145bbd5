#ifndef PLATEN_APP_SERVER_HTTP_CONNECTIONS_H
#define PLATEN_APP_SERVER_HTTP_CONNECTIONS_H

/* The connections of the HTTP server, and what libevent 2.1 has no hooks for: bounding their
 * number, and refusing a request before its body is read. */

#include <event2/http.h>
#include <event2/listener.h>
#include <stdbool.h>

typedef struct Connections Connections;

typedef struct ConnectionRules {
    const char *token; /* May be NULL. */
    size_t max_connections;
    size_t max_body_bytes;
    bool is_unguarded; /* Any host and origin will do. */
} ConnectionRules;

/* Makes the server follow the rules. The listener is the server's. NULL when memory runs out. */
Connections *connections_new(struct evhttp *server, struct evconnlistener *listener,
                             const ConnectionRules *rules);
/* Free the server first. Accepts NULL. */
void connections_free(Connections *connections);
/* Whether a reply is still being sent to any. */
bool connections_are_owed(const Connections *connections);
/* Call it as each request reaches the server: its connection is then kept until it is answered. */
void connections_note_request(Connections *connections, struct evhttp_request *request);

#endif
