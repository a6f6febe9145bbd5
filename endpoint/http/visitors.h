#ifndef PLATEN_ENDPOINT_VISITORS_H
#define PLATEN_ENDPOINT_VISITORS_H

/* The connections of the HTTP server, and what libevent 2.1 has no hooks for: bounding their
 * number, refusing a request before its body is read, and wording its own refusals as JSON. */

#include <event2/http.h>
#include <event2/listener.h>
#include <stdbool.h>

typedef struct Visitors Visitors;

typedef struct VisitorRules {
    const char *token; /* May be NULL. */
    size_t max_connections;
    size_t max_body_bytes;
} VisitorRules;

/* Makes the server follow the rules. The listener is the server's. NULL when memory runs out. */
Visitors *visitors_new(struct evhttp *server, struct evconnlistener *listener,
                       const VisitorRules *rules);
/* Free the server first. Accepts NULL. */
void visitors_free(Visitors *visitors);
/* Whether a reply is still being sent to any. */
bool visitors_are_owed(const Visitors *visitors);
/* Call it as each request reaches the server: its connection is then kept until it is answered. */
void visitors_note_request(Visitors *visitors, struct evhttp_request *request);

#endif
