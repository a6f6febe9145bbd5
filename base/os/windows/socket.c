#include "base/os/socket.h"

#include <errno.h>
#include <event2/util.h>

void sockets_start(void)
{
    WSADATA facts;
    (void)WSAStartup(MAKEWORD(2, 2), &facts); /* If it fails, the first call says so. */
}

int socket_failure(void)
{
    switch (WSAGetLastError()) {
    case WSAEACCES:
        return EACCES;
    case WSAEADDRINUSE:
        return EADDRINUSE;
    case WSAEADDRNOTAVAIL:
        return EADDRNOTAVAIL;
    case WSAEAFNOSUPPORT:
        return EAFNOSUPPORT;
    case WSAEMFILE:
        return EMFILE;
    case WSAENOBUFS:
        return ENOBUFS;
    default:
        return EIO;
    }
}

bool socket_would_block(void)
{
    return WSAGetLastError() == WSAEWOULDBLOCK;
}

ssize_t socket_read(int descriptor, void *bytes, size_t length)
{
    return recv((SOCKET)descriptor, bytes, (int)length, 0);
}

ssize_t socket_write(int descriptor, const void *bytes, size_t length)
{
    return send((SOCKET)descriptor, bytes, (int)length, 0);
}

bool socket_has_news(int descriptor)
{
    fd_set only = {.fd_count = 1, .fd_array = {(SOCKET)descriptor}};
    return select(0, &only, NULL, NULL, &(struct timeval){0}) > 0;
}

void socket_set_option(int descriptor, int level, int name, int value)
{
    (void)setsockopt((SOCKET)descriptor, level, name, (const char *)&value, sizeof value);
}

/* That is how Windows behaves unasked. Its SO_REUSEADDR would share a running server's port. */
void socket_reuse_address(int descriptor)
{
    (void)descriptor;
}

void socket_set_abrupt(int descriptor, bool abrupt)
{
    const struct linger linger = {.l_onoff = abrupt};
    (void)setsockopt((SOCKET)descriptor, SOL_SOCKET, SO_LINGER, (const char *)&linger,
                     sizeof linger);
}

bool socket_pair(int ends[2])
{
    evutil_socket_t pair[2];
    if (evutil_socketpair(AF_INET, SOCK_STREAM, 0, pair) != 0) {
        return false;
    }
    for (size_t end = 0; end < 2; end++) {
        ends[end] = (int)pair[end];
        evutil_make_socket_nonblocking(pair[end]);
        socket_set_option(ends[end], IPPROTO_TCP, TCP_NODELAY, 1);
    }
    return true;
}

int socket_duplicate(int descriptor)
{
    WSAPROTOCOL_INFOW facts;
    if (WSADuplicateSocketW((SOCKET)descriptor, GetCurrentProcessId(), &facts) != 0) {
        return -1;
    }
    return (int)WSASocketW(FROM_PROTOCOL_INFO, FROM_PROTOCOL_INFO, FROM_PROTOCOL_INFO, &facts, 0,
                           WSA_FLAG_OVERLAPPED);
}

void socket_close(int descriptor)
{
    closesocket((SOCKET)descriptor);
}
