#include "endpoint/guard.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/error.h"
#include "endpoint/address.h"

enum {
    MAX_TOKEN_LENGTH = 200
};

/* What follows the prefix, in either letter case; NULL if the text does not start with it. */
static const char *after_prefix(const char *text, const char *prefix)
{
    const size_t length = strlen(prefix);
    return text != NULL && strncasecmp(text, prefix, length) == 0 ? text + length : NULL;
}

/* Any other name could be an outsider's, pointed at this machine. The port is free, because
 * tunnels and containers change it. */
static bool names_this_machine(const char *header)
{
    const bool bracketed = *header == '[';
    const char *start = header + bracketed;
    const size_t length = strcspn(start, bracketed ? "]" : ":");
    const char *rest = start + length;
    if (length >= HOST_SIZE || (bracketed && *rest++ != ']')) {
        return false;
    }
    char host[HOST_SIZE];
    snprintf(host, sizeof host, "%.*s", (int)length, start);
    return host_is_loopback(host) &&
           (*rest == '\0' || (*rest == ':' && rest[1 + strspn(rest + 1, "0123456789")] == '\0'));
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
        difference |= (unsigned char)(given[index] ^ token[index % token_length]);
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
    if (token == NULL && credentials->host != NULL && !names_this_machine(credentials->host)) {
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

const char *guard_choose_token(const char *given)
{
    const char *inherited = getenv("PLATEN_TOKEN");
    return given == NULL && inherited != NULL && *inherited != '\0' ? inherited : given;
}

bool guard_check_token(const char *token, PlatenError *error)
{
    const size_t length =
        strspn(token, "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-._~+/=");
    return (length > 0 && length <= MAX_TOKEN_LENGTH && token[length] == '\0') ||
           error_set(
               error, PLATEN_ERROR_INVALID,
               "a token is 1 to %d letters, digits or any of - . _ ~ + / =", MAX_TOKEN_LENGTH);
}
