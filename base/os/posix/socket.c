#include "base/os/socket.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <string.h>
#include <unistd.h>

void sockets_start(void)
{
}

const char *socket_failure(void)
{
    return strerror(errno);
}

bool socket_was_abandoned(void)
{
    return errno == ECONNABORTED || errno == ECONNRESET;
}

bool socket_would_block(void)
{
    return errno == EAGAIN || errno == EWOULDBLOCK || errno == EINTR;
}

ssize_t socket_read(int descriptor, void *bytes, size_t length)
{
    return read(descriptor, bytes, length);
}

ssize_t socket_write(int descriptor, const void *bytes, size_t length)
{
    return write(descriptor, bytes, length);
}

bool socket_has_news(int descriptor)
{
    return poll(&(struct pollfd){.fd = descriptor, .events = POLLIN}, 1, 0) > 0;
}

void socket_set_option(int descriptor, int level, int name, int value)
{
    (void)setsockopt(descriptor, level, name, &value, sizeof value);
}

void socket_reuse_address(int descriptor)
{
    socket_set_option(descriptor, SOL_SOCKET, SO_REUSEADDR, 1);
}

void socket_set_abrupt(int descriptor, bool abrupt)
{
    const struct linger linger = {.l_onoff = abrupt};
    (void)setsockopt(descriptor, SOL_SOCKET, SO_LINGER, &linger, sizeof linger);
}

bool socket_pair(int ends[2])
{
    if (socketpair(AF_UNIX, SOCK_STREAM, 0, ends) != 0) {
        return false;
    }
    for (size_t end = 0; end < 2; end++) { /* Only a bad descriptor fails these. */
        (void)fcntl(ends[end], F_SETFL, O_NONBLOCK);
        (void)fcntl(ends[end], F_SETFD, FD_CLOEXEC);
    }
    return true;
}

int socket_duplicate(int descriptor)
{
    return fcntl(descriptor, F_DUPFD_CLOEXEC, 0);
}

void socket_close(int descriptor)
{
    close(descriptor);
}
