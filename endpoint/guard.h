#ifndef PLATEN_ENDPOINT_GUARD_H
#define PLATEN_ENDPOINT_GUARD_H

/* Who may use the API. None of this needs a socket. */

#include <stdbool.h>

#include "platen.h"

#define TOKEN_COOKIE "platen_token"

/* Headers of a request, and its ?token=. Each may be NULL. */
typedef struct Credentials {
    const char *host;
    const char *origin;
    const char *authorization;
    const char *cookie;
    const char *query_token;
} Credentials;

typedef enum Verdict {
    VERDICT_ALLOWED,
    VERDICT_ALLOWED_BY_QUERY, /* A browser, which should be given the cookie. */
    VERDICT_FOREIGN_HOST,
    VERDICT_FOREIGN_ORIGIN,
    VERDICT_NO_TOKEN,
} Verdict;

/* `token` is NULL on a server without one. */
Verdict guard_judge(const Credentials *credentials, const char *token);
/* The token that was given, or else $PLATEN_TOKEN, or NULL. */
const char *guard_choose_token(const char *given);
/* Whether a token can travel unchanged in a header, a cookie and a URL. */
bool guard_check_token(const char *token, PlatenError *error);

#endif
