#ifndef PLATEN_APP_SERVER_COMMON_ADDRESS_H
#define PLATEN_APP_SERVER_COMMON_ADDRESS_H

#include <event2/listener.h>
#include <stdbool.h>

#include "base/os/socket.h"
#include "platen.h"

enum {
    ADDRESS_TEXT_SIZE = 80
};

typedef struct Address {
    struct sockaddr_storage socket;
    socklen_t length;
} Address;

/* Reads "HOST:PORT" or "[IPV6]:PORT". The host defaults to 127.0.0.1 and the port to
 * `default_port`; port 0 is any free one. */
bool address_parse(const char *text, int default_port, Address *address, PlatenError *error);
bool address_is_loopback(const Address *address);
/* Whether a Host header can only mean this machine, on whichever port. Asks no name server. */
bool host_is_loopback(const char *authority);
/* Where a client on this machine connects to reach a listener: a wildcard becomes loopback. */
Address address_for_clients(const Address *address);
int address_port(const Address *address);
/* The number alone, without brackets. */
void address_format_host(const Address *address, char text[ADDRESS_TEXT_SIZE]);
/* In the form that address_parse reads. */
void address_format(const Address *address, char text[ADDRESS_TEXT_SIZE]);

typedef struct ListenSetup {
    const char *option; /* An error names it as the way to choose another address. */
    /* Sets options before any client can connect. May be NULL. */
    void (*prepare)(int descriptor, const void *context);
    const void *context;
} ListenSetup;

/* Listens, and fills in the port if it was 0. The listener accepts nothing until it has a
 * callback, and rests for a moment whenever the system refuses it a descriptor. */
struct evconnlistener *address_listen(struct event_base *base, Address *address,
                                      const ListenSetup *setup, PlatenError *error);

#endif
