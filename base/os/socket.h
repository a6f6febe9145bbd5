#ifndef PLATEN_BASE_OS_SOCKET_H
#define PLATEN_BASE_OS_SOCKET_H

#include <stdbool.h>
#include <stddef.h>
#include <sys/types.h>

#ifdef _WIN32
#include <winsock2.h>
#include <ws2tcpip.h>
#define SHUT_RD SD_RECEIVE
#define SHUT_WR SD_SEND
#define SHUT_RDWR SD_BOTH
#else
#include <arpa/inet.h>
#include <netdb.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <sys/socket.h>
#endif

/* Sockets, which on Windows are not files. They also take what device_open gives. An int holds one
 * on every system, and a failure is -1. */

/* Call it before any other use of the network, names included. May be called again. */
void sockets_start(void);
/* Why the last socket call failed, in words. */
const char *socket_failure(void);
/* Whether that was an accept, of a connection that its client had reset already. */
bool socket_was_abandoned(void);
/* Whether that call is only to be tried again later. */
bool socket_would_block(void);

ssize_t socket_read(int descriptor, void *bytes, size_t length);
ssize_t socket_write(int descriptor, const void *bytes, size_t length);
/* Whether there are bytes, their end, or a connection to take. Does not wait. */
bool socket_has_news(int descriptor);
/* Options are wishes: a refusal is ignored. */
void socket_set_option(int descriptor, int level, int name, int value);
/* Lets a listener take the address of one that has ended, but not of one that is running. */
void socket_reuse_address(int descriptor);
/* Makes closing it a reset. */
void socket_set_abrupt(int descriptor, bool abrupt);
/* Two that are joined, never block, and are not inherited. */
bool socket_pair(int ends[2]);
int socket_duplicate(int descriptor);
void socket_close(int descriptor);

#endif
