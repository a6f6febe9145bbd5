#include "base/os/system.h"

#include <errno.h>
#include <poll.h>
#include <unistd.h>

const char path_separators[] = "/";

bool path_is_absolute(const char *path)
{
    return path[0] == '/';
}

bool descriptor_await(int descriptor, bool for_writing)
{
    struct pollfd question = {.fd = descriptor, .events = for_writing ? POLLOUT : POLLIN};
    return poll(&question, 1, -1) >= 0 || errno == EINTR;
}

size_t processor_count(void)
{
    const long count = sysconf(_SC_NPROCESSORS_ONLN);
    return count > 1 ? (size_t)count : 1;
}
