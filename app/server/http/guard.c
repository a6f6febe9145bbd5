#include "app/server/http/guard.h"

#include <event2/http.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/queue.h>

#include "app/server/common/address.h"
#include "base/error.h"

/* What follows the prefix, in either letter case; NULL if the text does not start with it. */
static const char *after_prefix(const char *text, const char *prefix)
{
    const size_t length = strlen(prefix);
    return text != NULL && strncasecmp(text, prefix, length) == 0 ? text + length : NULL;
}

static bool is_own_origin(const char *origin, const char *host)
{
    const char *plain = after_prefix(origin, "http://");
    const char *authority = plain != NULL ? plain : after_prefix(origin, "https://");
    return authority != NULL && host != NULL && strcasecmp(authority, host) == 0;
}

/* Takes a time that depends only on the length of what was given. */
static bool is_token(const char *given, size_t length, const char *token)
{
    const size_t token_length = strlen(token);
    volatile size_t difference = length ^ token_length;
    for (size_t index = 0; index < length; index++) {
        /* A + that was pasted into a URL arrives as a space. */
        const int letter = given[index] == ' ' ? '+' : given[index];
        difference |= (unsigned char)(letter ^ token[index % token_length]);
    }
    return difference == 0;
}

static bool has_bearer(const char *authorization, const char *token)
{
    const char *given = after_prefix(authorization, "Bearer ");
    if (given == NULL) {
        return false;
    }
    given += strspn(given, " ");
    return is_token(given, strlen(given), token);
}

static bool has_cookie(const char *cookies, const char *token)
{
    while (cookies != NULL && *cookies != '\0') {
        cookies += strspn(cookies, "; ");
        const char *given = after_prefix(cookies, TOKEN_COOKIE "=");
        if (given != NULL && is_token(given, strcspn(given, ";"), token)) {
            return true;
        }
        cookies += strcspn(cookies, ";");
    }
    return false;
}

Verdict guard_judge(const Credentials *credentials, const char *token)
{
    /* Any other name could be an outsider's, pointed at this machine. The port is free, because
     * tunnels and containers change it. */
    if (token == NULL && credentials->host != NULL && !host_is_loopback(credentials->host)) {
        return VERDICT_FOREIGN_HOST;
    }
    if (credentials->origin != NULL && !is_own_origin(credentials->origin, credentials->host)) {
        return VERDICT_FOREIGN_ORIGIN;
    }
    if (token == NULL) {
        return VERDICT_ALLOWED;
    }
    const char *in_query = credentials->query_token;
    if (in_query != NULL && is_token(in_query, strlen(in_query), token)) {
        return VERDICT_ALLOWED_BY_QUERY;
    }
    return has_bearer(credentials->authorization, token) || has_cookie(credentials->cookie, token)
               ? VERDICT_ALLOWED
               : VERDICT_NO_TOKEN;
}

Verdict guard_judge_request(const struct evkeyvalq *headers, const struct evkeyvalq *query,
                            const char *token)
{
    const Credentials credentials = {
        .host = evhttp_find_header(headers, "Host"),
        .origin = evhttp_find_header(headers, "Origin"),
        .authorization = evhttp_find_header(headers, "Authorization"),
        .cookie = evhttp_find_header(headers, "Cookie"),
        .query_token = evhttp_find_header(query, "token"),
    };
    return guard_judge(&credentials, token);
}

/* Ends the line at `*rest` without its trailing space, and moves on to the next. */
static char *take_line(char **rest)
{
    char *line = *rest;
    size_t length = strcspn(line, "\n");
    *rest += length + (line[length] == '\n');
    while (length > 0 && strchr(" \t\r", line[length - 1]) != NULL) {
        length--;
    }
    line[length] = '\0';
    return line;
}

static void parse_head(char *rest, struct evkeyvalq *headers, struct evkeyvalq *query)
{
    char *mark = strchr(take_line(&rest), '?');
    if (mark != NULL) {
        mark[strcspn(mark, " #")] = '\0';
        (void)evhttp_parse_query_str(mark + 1, query);
    }
    for (char *line; *(line = take_line(&rest)) != '\0';) {
        char *colon = strchr(line, ':');
        if (colon != NULL) {
            *colon = '\0';
            evhttp_add_header(headers, line, colon + 1 + strspn(colon + 1, " "));
        }
    }
}

Verdict guard_judge_head(char *head, const char *token)
{
    struct evkeyvalq headers;
    struct evkeyvalq query;
    TAILQ_INIT(&headers);
    TAILQ_INIT(&query);
    parse_head(head, &headers, &query);
    const Verdict verdict = guard_judge_request(&headers, &query, token);
    evhttp_clear_headers(&headers);
    evhttp_clear_headers(&query);
    return verdict;
}

const Refusal *guard_refusal(Verdict verdict)
{
    static const Refusal refusals[] = {
        [VERDICT_FOREIGN_HOST] = {HTTP_FOREIGN,
                                  "the Host header names another machine; use 127.0.0.1 or "
                                  "localhost, or give the server a token"},
        [VERDICT_FOREIGN_ORIGIN] =
            {HTTP_FOREIGN,
             "the Origin header is not the Host header, and pages of other sites may not use this "
             "API; a proxy must pass Host on, as nginx does with proxy_set_header Host $http_host"},
        [VERDICT_NO_TOKEN] = {HTTP_UNAUTHORISED,
                              "the token is missing or wrong; send the header Authorization: "
                              "Bearer TOKEN, or add ?token=TOKEN in a browser"},
    };
    return refusals[verdict].status != 0 ? &refusals[verdict] : NULL;
}

const char *guard_choose_token(const char *given)
{
    const char *inherited = getenv("PLATEN_TOKEN");
    return given == NULL && inherited != NULL && *inherited != '\0' ? inherited : given;
}

bool guard_require_token(const char *token, PlatenError *error)
{
    const size_t length =
        strspn(token, "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-._~+/=");
    return (length > 0 && length <= MAX_TOKEN_LENGTH && token[length] == '\0') ||
           error_set(
               error, PLATEN_ERROR_INVALID,
               "a token is 1 to %d letters, digits or any of - . _ ~ + / =", MAX_TOKEN_LENGTH);
}
