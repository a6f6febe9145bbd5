#ifndef PLATEN_BASE_OS_WINDOWS_POSIX_H
#define PLATEN_BASE_OS_WINDOWS_POSIX_H

/* The POSIX calls on files and strings that Windows lacks, or has with another meaning. The build
 * puts this before every file, so the rest of the code knows one kind of system. */

#define WIN32_LEAN_AND_MEAN
#define NOGDI
#define NOUSER
#define _POSIX_THREAD_SAFE_FUNCTIONS 200112L /* For gmtime_r. */

#include <fcntl.h>
#include <io.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* Windows' own has no identity of a file, and no links. */
struct windows_stat {
    uint64_t st_dev, st_ino;
    unsigned st_mode;
    int64_t st_size;
};
#define S_IFLNK 0xA000
#define S_ISLNK(mode) (((mode)&S_IFMT) == S_IFLNK)
#define O_CLOEXEC _O_NOINHERIT
#define O_NOCTTY 0

/* Never in text mode. */
int windows_open(const char *path, int flags, ...);
int windows_stat(const char *path, struct windows_stat *facts);
int windows_lstat(const char *path, struct windows_stat *facts);
int windows_fstat(int descriptor, struct windows_stat *facts);
/* Replaces a file that exists. */
int windows_rename(const char *from, const char *to);
/* Only a console, and not NUL too. */
int windows_isatty(int descriptor);
/* Gives slashes, not backslashes. `unused` must be NULL. */
char *realpath(const char *path, char *unused);
char *windows_strndup(const char *text, size_t most);
int windows_strerror_r(int number, char *text, size_t size);

#undef stat
#undef fstat
#define stat windows_stat
#define lstat windows_lstat
#define fstat windows_fstat
#define rename windows_rename
#define isatty windows_isatty
#define strndup windows_strndup
#define strerror_r windows_strerror_r
#define open windows_open
#define mkdir(path, mode) mkdir(path)
#define fchmod(descriptor, mode) 0
#define fsync _commit

/* Windows has taken these words, and POSIX has not. */
#define eof own_eof
#define tell own_tell

#endif
