#ifndef PLATEN_APP_SERVER_HTTP_GUARD_H
#define PLATEN_APP_SERVER_HTTP_GUARD_H

/* Who may use the API. None of this needs a socket. */

#include <event2/keyvalq_struct.h>
#include <stdbool.h>

#include "platen.h"

#define TOKEN_COOKIE "platen_token"

enum {
    MAX_TOKEN_LENGTH = 200
};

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

enum {
    HTTP_UNAUTHORISED = 401,
    HTTP_FOREIGN = 403,
};

typedef struct Refusal {
    int status;
    const char *message; /* Needs no escapes in JSON. */
} Refusal;

/* `token` is NULL on a server without one. */
Verdict guard_judge(const Credentials *credentials, const char *token);
Verdict guard_judge_request(const struct evkeyvalq *headers, const struct evkeyvalq *query,
                            const char *token);
/* The same from the request's first line and headers as they were sent, which it cuts up. */
Verdict guard_judge_head(char *head, const char *token);
/* NULL if the request may go on. */
const Refusal *guard_refusal(Verdict verdict);
/* The token that was given, or else $PLATEN_TOKEN, or NULL. */
const char *guard_choose_token(const char *given);
/* Whether a token can travel unchanged in a header, a cookie and a URL. */
bool guard_require_token(const char *token, PlatenError *error);

#endif
