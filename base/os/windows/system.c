#include "base/os/windows/posix.h"

#include <errno.h>
#include <stdbool.h>

#include "base/os/file.h"
#include "base/os/windows/handles.h"

enum {
    RENAME_ATTEMPTS = 20,
    RENAME_PAUSE_MS = 25,
    LONGEST_PATH = 3 * 32767,
};

const char path_separators[] = "/\\:";

bool path_is_absolute(const char *path)
{
    return path[0] == '/' || path[0] == '\\' || (path[0] != '\0' && path[1] == ':');
}

bool descriptor_await(int descriptor, bool for_writing)
{
    (void)descriptor;
    (void)for_writing;
    return false;
}

size_t processor_count(void)
{
    const DWORD count = GetActiveProcessorCount(ALL_PROCESSOR_GROUPS);
    return count > 1 ? count : 1;
}

HANDLE handle_of(int descriptor)
{
    return (HANDLE)_get_osfhandle(descriptor);
}

static int errno_of(DWORD error)
{
    switch (error) {
    case ERROR_FILE_NOT_FOUND:
    case ERROR_PATH_NOT_FOUND:
    case ERROR_INVALID_NAME:
    case ERROR_INVALID_DRIVE:
    case ERROR_BAD_NETPATH:
        return ENOENT;
    case ERROR_ACCESS_DENIED:
    case ERROR_SHARING_VIOLATION:
        return EACCES;
    case ERROR_LOCK_VIOLATION:
        return EAGAIN;
    case ERROR_DIRECTORY:
        return ENOTDIR;
    case ERROR_DISK_FULL:
        return ENOSPC;
    case ERROR_NOT_ENOUGH_MEMORY:
        return ENOMEM;
    case ERROR_FILENAME_EXCED_RANGE:
        return ENAMETOOLONG;
    case ERROR_BAD_EXE_FORMAT:
        return ENOEXEC;
    default:
        return EIO;
    }
}

int fail_with_errno(void)
{
    errno = errno_of(GetLastError());
    return -1;
}

int open(const char *path, int flags, ...)
{
    return _open(path, flags | _O_BINARY, _S_IREAD | _S_IWRITE);
}

static HANDLE open_to_ask(const char *path, DWORD flags)
{
    return CreateFileA(path, 0, FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE, NULL,
                       OPEN_EXISTING, FILE_FLAG_BACKUP_SEMANTICS | flags, NULL);
}

/* Other reparse points, such as files in a cloud folder, are ordinary. */
static bool is_link(HANDLE file)
{
    FILE_ATTRIBUTE_TAG_INFO tag;
    return GetFileInformationByHandleEx(file, FileAttributeTagInfo, &tag, sizeof tag) &&
           (tag.FileAttributes & FILE_ATTRIBUTE_REPARSE_POINT) != 0 &&
           IsReparseTagNameSurrogate(tag.ReparseTag);
}

static int describe(HANDLE file, struct stat *facts)
{
    const DWORD type = GetFileType(file);
    if (type == FILE_TYPE_CHAR || type == FILE_TYPE_PIPE) {
        *facts = (struct stat){.st_mode = type == FILE_TYPE_CHAR ? S_IFCHR : S_IFIFO};
        return 0;
    }
    BY_HANDLE_FILE_INFORMATION known;
    if (!GetFileInformationByHandle(file, &known)) {
        return fail_with_errno();
    }
    const bool is_folder = (known.dwFileAttributes & FILE_ATTRIBUTE_DIRECTORY) != 0;
    *facts = (struct stat){.st_dev = known.dwVolumeSerialNumber,
                           .st_ino = (uint64_t)known.nFileIndexHigh << 32 | known.nFileIndexLow,
                           .st_mode = is_folder ? S_IFDIR : S_IFREG,
                           .st_size = (int64_t)known.nFileSizeHigh << 32 | known.nFileSizeLow};
    facts->st_mode = is_link(file) ? S_IFLNK : facts->st_mode;
    return 0;
}

/* Windows only says that such a path is not found. */
static bool leads_through_file(const char *path)
{
    char *folder = strndup(path, (size_t)(path_name(path) - path));
    const size_t length = folder != NULL ? strlen(folder) : 0;
    DWORD attributes = INVALID_FILE_ATTRIBUTES;
    if (length > 1) {
        folder[length - 1] = '\0';
        attributes = GetFileAttributesA(folder);
    }
    free(folder);
    return attributes != INVALID_FILE_ATTRIBUTES && (attributes & FILE_ATTRIBUTE_DIRECTORY) == 0;
}

static int describe_path(const char *path, DWORD flags, struct stat *facts)
{
    const HANDLE file = open_to_ask(path, flags);
    if (file == INVALID_HANDLE_VALUE) {
        const int number = errno_of(GetLastError());
        errno = number == ENOENT && leads_through_file(path) ? ENOTDIR : number;
        return -1;
    }
    const int result = describe(file, facts);
    CloseHandle(file);
    return result;
}

int stat(const char *path, struct stat *facts)
{
    return describe_path(path, 0, facts);
}

int lstat(const char *path, struct stat *facts)
{
    return describe_path(path, FILE_FLAG_OPEN_REPARSE_POINT, facts);
}

int fstat(int descriptor, struct stat *facts)
{
    return describe(handle_of(descriptor), facts);
}

/* A virus scanner or an indexer holds a new file open for a moment. */
int rename(const char *from, const char *to)
{
    for (int attempt = 1; !MoveFileExA(from, to, MOVEFILE_REPLACE_EXISTING); attempt++) {
        fail_with_errno();
        if (errno != EACCES || attempt == RENAME_ATTEMPTS) {
            return -1;
        }
        Sleep(RENAME_PAUSE_MS);
    }
    return 0;
}

int isatty(int descriptor)
{
    DWORD mode = 0;
    return GetConsoleMode(handle_of(descriptor), &mode) != 0;
}

char *realpath(const char *path, char *unused)
{
    (void)unused;
    const HANDLE file = open_to_ask(path, 0);
    if (file == INVALID_HANDLE_VALUE) {
        fail_with_errno();
        return NULL;
    }
    char real[LONGEST_PATH];
    const DWORD length = GetFinalPathNameByHandleA(file, real, sizeof real, 0);
    CloseHandle(file);
    /* Some virtual disks have no such name. */
    if ((length == 0 || length >= sizeof real) && _fullpath(real, path, sizeof real) == NULL) {
        return NULL;
    }
    for (char *at = real; (at = strchr(at, '\\')) != NULL;) {
        *at = '/';
    }
    if (strncmp(real, "//?/UNC/", strlen("//?/UNC/")) == 0) {
        return strdup(memcpy(real + strlen("//?/UN"), "//", 2));
    }
    return strdup(real + (strncmp(real, "//?/", strlen("//?/")) == 0 ? strlen("//?/") : 0));
}

char *strndup(const char *text, size_t most)
{
    const size_t length = strnlen(text, most);
    char *copy = calloc(length + 1, 1);
    return copy != NULL ? memcpy(copy, text, length) : NULL;
}

int strerror_r(int number, char *text, size_t size)
{
    return strerror_s(text, size, number);
}
