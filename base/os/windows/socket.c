#include "base/os/socket.h"

#include <event2/util.h>

#include "base/array.h"

enum {
    PAIR_BUFFER_BYTES = 65536 /* As on Unix, a reader that is stuck is soon felt. */
};

void sockets_start(void)
{
    WSADATA facts;
    (void)WSAStartup(MAKEWORD(2, 2), &facts); /* If it fails, the first call says so. */
}

/* Windows' own words are long, and in the user's language and code page. */
const char *socket_failure(void)
{
    static const struct {
        int code;
        const char *words;
    } failures[] = {
        {WSAEACCES, "Permission denied"},
        {WSAEADDRINUSE, "Address already in use"},
        {WSAEADDRNOTAVAIL, "Cannot assign requested address"},
        {WSAEAFNOSUPPORT, "Address family not supported"},
        {WSAECONNREFUSED, "Connection refused"},
        {WSAECONNRESET, "Connection reset by peer"},
        {WSAEHOSTUNREACH, "No route to host"},
        {WSAEMFILE, "Too many open files"},
        {WSAENETDOWN, "Network is down"},
        {WSAENETUNREACH, "Network is unreachable"},
        {WSAENOBUFS, "No buffer space available"},
        {WSAETIMEDOUT, "Connection timed out"},
    };
    const int code = WSAGetLastError();
    for (size_t index = 0; index < ARRAY_LENGTH(failures); index++) {
        if (failures[index].code == code) {
            return failures[index].words;
        }
    }
    return evutil_socket_error_to_string(code);
}

bool socket_was_abandoned(void)
{
    const int code = WSAGetLastError();
    return code == WSAECONNRESET || code == WSAECONNABORTED || code == WSAENOTCONN;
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
        socket_set_option(ends[end], SOL_SOCKET, SO_SNDBUF, PAIR_BUFFER_BYTES);
        socket_set_option(ends[end], SOL_SOCKET, SO_RCVBUF, PAIR_BUFFER_BYTES);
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
