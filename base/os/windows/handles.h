#ifndef PLATEN_BASE_OS_WINDOWS_HANDLES_H
#define PLATEN_BASE_OS_WINDOWS_HANDLES_H

/* For this folder alone. Text is UTF-8 in every call, because platen.manifest says so. */

#include <winsock2.h>

#include <windows.h>

HANDLE handle_of(int descriptor);
/* Sets errno from the last error of Windows, and returns -1. */
int fail_with_errno(void);

#endif
