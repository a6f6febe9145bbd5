#include "base/os/lock.h"

#include "base/os/windows/handles.h"

bool lock_take(int descriptor, int byte, bool waits)
{
    const DWORD how = LOCKFILE_EXCLUSIVE_LOCK | (waits ? 0 : LOCKFILE_FAIL_IMMEDIATELY);
    OVERLAPPED place = {.Offset = (DWORD)byte};
    return LockFileEx(handle_of(descriptor), how, 0, 1, 0, &place) || fail_with_errno() == 0;
}

bool lock_release(int descriptor, int byte)
{
    return UnlockFile(handle_of(descriptor), (DWORD)byte, 0, 1, 0) || fail_with_errno() == 0;
}

long lock_holder(int descriptor, int byte)
{
    (void)descriptor;
    (void)byte;
    return 0;
}
