#include "app/server/common/address.h"

#include <event2/event.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "app/server/common/log.h"

#define DIGITS "0123456789"

enum {
    HOST_SIZE = 256,
    MAX_PORT = 65535,
    LOOPBACK_NETWORK = 127,
    ACCEPT_BACKLOG = 4096,
};

/* Gives what follows the host, or NULL if the form is wrong. */
static const char *take_host(const char *text, char host[HOST_SIZE])
{
    const bool bracketed = *text == '[';
    const char *start = text + bracketed;
    const size_t length = strcspn(start, bracketed ? "]" : ":");
    const char *rest = start + length;
    if (length >= HOST_SIZE || (bracketed && *rest++ != ']')) {
        return NULL;
    }
    snprintf(host, HOST_SIZE, "%.*s", (int)length, start);
    return *rest == '\0' || (*rest == ':' && rest[1 + strspn(rest + 1, DIGITS)] == '\0') ? rest
                                                                                         : NULL;
}

/* Gives the port's text, which may be empty, or NULL if the form is wrong. */
static const char *split_host(const char *text, char host[HOST_SIZE])
{
    if (text[strspn(text, DIGITS)] == '\0') {
        *host = '\0';
        return text;
    }
    const char *rest = take_host(text, host);
    return rest == NULL || strcmp(rest, ":") == 0 ? NULL : rest + (*rest == ':');
}

bool address_parse(const char *text, int default_port, Address *address, PlatenError *error)
{
    char host[HOST_SIZE];
    const char *digits = split_host(text, host);
    const long port = digits != NULL && *digits != '\0' ? strtol(digits, NULL, 10) : default_port;
    if (digits == NULL || port > MAX_PORT) {
        return error_set(error, PLATEN_ERROR_INVALID,
                         "\"%s\" is not an address; write it like 127.0.0.1:%d or [::1]:%d", text,
                         default_port, default_port);
    }
    char service[24];
    snprintf(service, sizeof service, "%ld", port);
    /* localhost often resolves to ::1 first, where most tills would not look. */
    const bool is_local = *host == '\0' || strcasecmp(host, "localhost") == 0;
    const struct addrinfo hints = {.ai_socktype = SOCK_STREAM, .ai_flags = AI_NUMERICSERV};
    struct addrinfo *found = NULL;
    sockets_start();
    const int failure = getaddrinfo(is_local ? "127.0.0.1" : host, service, &hints, &found);
    if (failure == EAI_MEMORY) {
        return error_out_of_memory(error);
    }
    if (failure != 0) {
        return error_set(error, PLATEN_ERROR_INVALID, "cannot find the host \"%s\": %s", host,
                         gai_strerror(failure));
    }
    *address = (Address){.length = found->ai_addrlen};
    memcpy(&address->socket, found->ai_addr, found->ai_addrlen);
    freeaddrinfo(found);
    return true;
}

static const struct sockaddr_in *as_ipv4(const Address *address)
{
    return address->socket.ss_family == AF_INET ? (const void *)&address->socket : NULL;
}

static const struct sockaddr_in6 *as_ipv6(const Address *address)
{
    return (const void *)&address->socket;
}

static bool ipv4_is_loopback(const struct in_addr *number)
{
    return ntohl(number->s_addr) >> 24 == LOOPBACK_NETWORK;
}

bool address_is_loopback(const Address *address)
{
    return as_ipv4(address) != NULL ? ipv4_is_loopback(&as_ipv4(address)->sin_addr)
                                    : IN6_IS_ADDR_LOOPBACK(&as_ipv6(address)->sin6_addr);
}

bool host_is_loopback(const char *authority)
{
    char host[HOST_SIZE];
    struct in_addr ipv4;
    struct in6_addr ipv6;
    return take_host(authority, host) != NULL &&
           (strcasecmp(host, "localhost") == 0 ||
            (inet_pton(AF_INET, host, &ipv4) == 1 && ipv4_is_loopback(&ipv4)) ||
            (inet_pton(AF_INET6, host, &ipv6) == 1 && IN6_IS_ADDR_LOOPBACK(&ipv6)));
}

Address address_for_clients(const Address *address)
{
    Address local = *address;
    if (as_ipv4(address) != NULL) {
        if (as_ipv4(address)->sin_addr.s_addr == htonl(INADDR_ANY)) {
            ((struct sockaddr_in *)&local.socket)->sin_addr.s_addr = htonl(INADDR_LOOPBACK);
        }
    } else if (IN6_IS_ADDR_UNSPECIFIED(&as_ipv6(address)->sin6_addr)) {
        ((struct sockaddr_in6 *)&local.socket)->sin6_addr = in6addr_loopback;
    }
    return local;
}

int address_port(const Address *address)
{
    return ntohs(as_ipv4(address) != NULL ? as_ipv4(address)->sin_port
                                          : as_ipv6(address)->sin6_port);
}

void address_format_host(const Address *address, char text[ADDRESS_TEXT_SIZE])
{
    const void *number = as_ipv4(address) != NULL ? (const void *)&as_ipv4(address)->sin_addr
                                                  : (const void *)&as_ipv6(address)->sin6_addr;
    if (inet_ntop(address->socket.ss_family, number, text, ADDRESS_TEXT_SIZE) == NULL) {
        snprintf(text, ADDRESS_TEXT_SIZE, "unknown");
    }
}

void address_format(const Address *address, char text[ADDRESS_TEXT_SIZE])
{
    char host[ADDRESS_TEXT_SIZE];
    address_format_host(address, host);
    snprintf(text, ADDRESS_TEXT_SIZE, as_ipv4(address) != NULL ? "%.64s:%d" : "[%.64s]:%d", host,
             address_port(address));
}

static void resume_listening(evutil_socket_t unused, short what, void *listener)
{
    (void)unused;
    (void)what;
    evconnlistener_enable(listener);
}

static void on_accept_failed(struct evconnlistener *listener, void *unused)
{
    (void)unused;
    if (socket_was_abandoned()) {
        log_line("a client reset its connection at once, and the system dropped what it had sent");
        return;
    }
    /* The connection stays in the backlog, so without a rest the loop would spin on it. */
    const struct timeval rest = {.tv_sec = 1};
    log_line("cannot accept a connection: %s; trying again in a second", socket_failure());
    if (event_base_once(evconnlistener_get_base(listener), -1, EV_TIMEOUT, resume_listening,
                        listener, &rest) == 0) {
        evconnlistener_disable(listener);
    }
}

static bool bind_socket(int descriptor, Address *address, const ListenSetup *setup)
{
    socket_reuse_address(descriptor);
    /* Accepted sockets inherit this: a reply must not wait for the last one to be acknowledged. */
    socket_set_option(descriptor, IPPROTO_TCP, TCP_NODELAY, 1);
    if (as_ipv4(address) == NULL) {
        socket_set_option(descriptor, IPPROTO_IPV6, IPV6_V6ONLY, 0);
    }
    if (setup->prepare != NULL) {
        setup->prepare(descriptor, setup->context);
    }
    struct sockaddr *name = (struct sockaddr *)&address->socket;
    return evutil_make_socket_nonblocking(descriptor) == 0 &&
           evutil_make_socket_closeonexec(descriptor) == 0 &&
           bind(descriptor, name, address->length) == 0 &&
           listen(descriptor, ACCEPT_BACKLOG) == 0 &&
           getsockname(descriptor, name, &address->length) == 0;
}

struct evconnlistener *address_listen(struct event_base *base, Address *address,
                                      const ListenSetup *setup, PlatenError *error)
{
    const int descriptor = (int)socket(address->socket.ss_family, SOCK_STREAM, 0);
    struct evconnlistener *listener = NULL;
    if (descriptor >= 0 && bind_socket(descriptor, address, setup)) {
        listener = evconnlistener_new(base, NULL, NULL,
                                      LEV_OPT_CLOSE_ON_FREE | LEV_OPT_CLOSE_ON_EXEC, 0, descriptor);
    }
    if (listener != NULL) {
        evconnlistener_set_error_cb(listener, on_accept_failed);
        return listener;
    }
    const char *cause = socket_failure();
    char text[ADDRESS_TEXT_SIZE];
    address_format(address, text);
    error_format(error, PLATEN_ERROR_FILE,
                 "cannot listen on %s: %s; choose another address with %s", text, cause,
                 setup->option);
    if (descriptor >= 0) {
        socket_close(descriptor);
    }
    return NULL;
}
