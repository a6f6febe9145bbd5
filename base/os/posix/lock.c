#include "base/os/lock.h"

#include <errno.h>
#include <fcntl.h>
#include <unistd.h>

static struct flock one_byte(int byte, short type)
{
    return (struct flock){.l_type = type, .l_whence = SEEK_SET, .l_start = byte, .l_len = 1};
}

bool lock_take(int descriptor, int byte, bool waits)
{
    struct flock lock = one_byte(byte, F_WRLCK);
    while (fcntl(descriptor, waits ? F_SETLKW : F_SETLK, &lock) != 0) {
        if (errno != EINTR) {
            errno = errno == EACCES ? EAGAIN : errno;
            return false;
        }
    }
    return true;
}

bool lock_release(int descriptor, int byte)
{
    struct flock lock = one_byte(byte, F_UNLCK);
    return fcntl(descriptor, F_SETLK, &lock) == 0;
}

long lock_holder(int descriptor, int byte)
{
    struct flock lock = one_byte(byte, F_WRLCK);
    return fcntl(descriptor, F_GETLK, &lock) == 0 && lock.l_type != F_UNLCK ? lock.l_pid : 0;
}
