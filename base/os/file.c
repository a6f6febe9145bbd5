#include "base/os/file.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/error.h"
#include "base/os/interruption.h"

enum {
    READ_CHUNK_BYTES = 65536,
    NAME_ATTEMPTS = 1000,
};

static bool is_standard_stream(const char *path)
{
    return strcmp(path, "-") == 0;
}

bool file_error(PlatenError *error, const char *path, const char *action, int number)
{
    char reason[128] = "unknown error";
    (void)strerror_r(number, reason, sizeof reason);
    return error_set(error, number == ENOMEM ? PLATEN_ERROR_MEMORY : PLATEN_ERROR_FILE,
                     "%s: cannot %s: %s", path, action, reason);
}

/* After a failed call. A parent such as Node may have made a standard stream non-blocking. */
static bool may_try_again(int descriptor, bool is_writing)
{
    if (errno == EAGAIN || errno == EWOULDBLOCK) {
        return descriptor_await(descriptor, is_writing);
    }
    return errno == EINTR;
}

static bool read_all(int descriptor, const char *path, size_t max_bytes, Buffer *content,
                     PlatenError *error)
{
    struct stat facts;
    const bool sized = fstat(descriptor, &facts) == 0 && S_ISREG(facts.st_mode);
    size_t promised = sized ? (size_t)facts.st_size : 0;
    if (promised <= max_bytes && content->data == NULL) {
        const size_t room = promised + 2;
        content->data = malloc(room);
        content->capacity = content->data != NULL ? room : 0;
    }
    for (size_t total = 0; total <= max_bytes && promised <= max_bytes;) {
        /* One byte past a known size finds the end without growing the buffer again. */
        const size_t wanted =
            promised > 0 && total <= promised ? promised - total + 1 : READ_CHUNK_BYTES;
        const size_t before = content->length;
        uint8_t *room = buffer_extend(content, wanted);
        if (room == NULL) {
            return file_error(error, path, "read it", ENOMEM);
        }
        const ssize_t count = read(descriptor, room, wanted);
        buffer_truncate(content, before + (count > 0 ? (size_t)count : 0));
        if (count == 0) {
            return true;
        }
        if (count < 0 && !may_try_again(descriptor, false)) {
            return file_error(error, path, "read it", errno);
        }
        total += content->length - before;
    }
    return error_set(error, PLATEN_ERROR_LIMIT, "%s: the file is past the limit of %zu bytes", path,
                     max_bytes);
}

bool file_read(const char *path, size_t max_bytes, Buffer *content, PlatenError *error)
{
    if (is_standard_stream(path)) {
        return read_all(STDIN_FILENO, "standard input", max_bytes, content, error);
    }
    const int descriptor = open(path, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0) {
        return file_error(error, path, "read it", errno);
    }
    const bool done = read_all(descriptor, path, max_bytes, content, error);
    close(descriptor);
    return done;
}

static bool write_error(const PendingFile *file, int number, PlatenError *error)
{
    return file_error(error, is_standard_stream(file->path) ? "standard output" : file->path,
                      "write it", number);
}

static const char *final_path(const PendingFile *file)
{
    return file->target != NULL ? file->target : file->path;
}

bool path_exists(const char *path)
{
    struct stat facts;
    return lstat(path, &facts) == 0;
}

const char *path_name(const char *path)
{
    for (const char *separator; (separator = strpbrk(path, path_separators)) != NULL;) {
        path = separator + 1;
    }
    return path;
}

const char *path_extension(const char *path)
{
    const char *name = path_name(path);
    const char *dot = strrchr(name, '.');
    return dot != NULL && dot != name ? dot : name + strlen(name);
}

static int folder_length(const char *path)
{
    return (int)(path_name(path) - path);
}

/* Not mkstemp: its files are private, and the umask cannot be read safely beside other threads. */
static bool open_temporary(PendingFile *file, PlatenError *error)
{
    const char *path = final_path(file);
    Buffer name = {0};
    interruption_hold();
    int number = is_interrupted() ? EINTR : EEXIST;
    for (int attempt = 0; attempt < NAME_ATTEMPTS && number == EEXIST; attempt++) {
        buffer_truncate(&name, 0);
        buffer_printf(&name, "%.*s.%.64s.%ld-%d.tmp", folder_length(path), path,
                      path + folder_length(path), (long)getpid(), attempt);
        if (name.failed) {
            number = ENOMEM;
            break;
        }
        file->descriptor = open(buffer_text(&name), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
        if (file->descriptor >= 0) {
            file->temporary_path = (char *)name.data;
            return true;
        }
        number = errno;
    }
    interruption_release();
    buffer_free(&name);
    return write_error(file, number, error);
}

bool pending_file_open(PendingFile *file, const char *path, PlatenError *error)
{
    *file = (PendingFile){.path = path, .descriptor = -1};
    if (is_standard_stream(path)) {
        file->descriptor = STDOUT_FILENO;
        return true;
    }
    struct stat facts;
    bool exists = lstat(path, &facts) == 0;
    const bool is_link = exists && S_ISLNK(facts.st_mode);
    exists = is_link ? stat(path, &facts) == 0 : exists;
    if (exists && !S_ISREG(facts.st_mode)) {
        file->descriptor = open(path, O_WRONLY | O_NOCTTY | O_CLOEXEC);
        return file->descriptor >= 0 || write_error(file, errno, error);
    }
    if (exists && is_link) {
        file->target = realpath(path, NULL);
        if (file->target == NULL) {
            return write_error(file, errno, error);
        }
    }
    if (!open_temporary(file, error)) {
        return false;
    }
    if (exists) {
        (void)fchmod(file->descriptor, facts.st_mode & 0777);
    }
    return true;
}

bool pending_file_write(PendingFile *file, const void *bytes, size_t length, PlatenError *error)
{
    for (size_t done = 0; done < length;) {
        if (is_interrupted()) {
            return write_error(file, EINTR, error);
        }
        const ssize_t count = write(file->descriptor, (const uint8_t *)bytes + done, length - done);
        if (count < 0 && !may_try_again(file->descriptor, true)) {
            return write_error(file, errno, error);
        }
        done += count > 0 ? (size_t)count : 0;
    }
    return true;
}

bool pending_file_close(PendingFile *file, Durability durability, PlatenError *error)
{
    if (durability == SURVIVES_POWER_CUT && file->temporary_path != NULL &&
        fsync(file->descriptor) != 0) {
        return write_error(file, errno, error);
    }
    const int descriptor = file->descriptor;
    file->descriptor = -1;
    return is_standard_stream(file->path) || close(descriptor) == 0 ||
           write_error(file, errno, error);
}

static void forget_temporary(PendingFile *file)
{
    if (file->temporary_path != NULL) {
        free(file->temporary_path);
        file->temporary_path = NULL;
        interruption_release();
    }
}

bool pending_file_commit(PendingFile *file, PlatenError *error)
{
    if (file->temporary_path != NULL && rename(file->temporary_path, final_path(file)) != 0) {
        return write_error(file, errno, error);
    }
    forget_temporary(file);
    return true;
}

void pending_file_free(PendingFile *file)
{
    if (file->descriptor >= 0 && !is_standard_stream(file->path)) {
        close(file->descriptor);
    }
    if (file->temporary_path != NULL) {
        unlink(file->temporary_path);
    }
    forget_temporary(file);
    free(file->target);
    *file = (PendingFile){.descriptor = -1};
}

/* A new name is only safe once its folder is on the disk. Some file systems cannot do this. */
static void sync_folder_of(const char *path)
{
    Buffer folder = {0};
    buffer_printf(&folder, "%.*s.", folder_length(path), path);
    const int descriptor = open(buffer_text(&folder), O_RDONLY | O_CLOEXEC);
    if (descriptor >= 0) {
        (void)fsync(descriptor);
        close(descriptor);
    }
    buffer_free(&folder);
}

bool file_write(const char *path, const void *bytes, size_t length, Durability durability,
                PlatenError *error)
{
    PendingFile file;
    const bool done =
        pending_file_open(&file, path, error) && pending_file_write(&file, bytes, length, error) &&
        pending_file_close(&file, durability, error) && pending_file_commit(&file, error);
    if (done && durability == SURVIVES_POWER_CUT) {
        sync_folder_of(final_path(&file));
    }
    pending_file_free(&file);
    return done;
}

bool file_write_in_place(const char *path, const void *bytes, size_t length, PlatenError *error)
{
    PendingFile file = {.path = path,
                        .descriptor = open(path, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666)};
    const bool done = (file.descriptor >= 0 || write_error(&file, errno, error)) &&
                      pending_file_write(&file, bytes, length, error) &&
                      pending_file_close(&file, SURVIVES_KILL, error);
    pending_file_free(&file);
    return done;
}

bool folder_make(const char *path, PlatenError *error)
{
    char *part = strdup(path);
    if (part == NULL) {
        return error_out_of_memory(error);
    }
    for (char *slash = strpbrk(part, path_separators); slash != NULL;
         slash = strpbrk(slash + 1, path_separators)) {
        const char separator = *slash;
        *slash = '\0';
        (void)mkdir(part, 0777); /* If it matters, the last mkdir fails too and says why. */
        *slash = separator;
    }
    free(part);
    if (mkdir(path, 0777) == 0) {
        return true;
    }
    const int number = errno;
    struct stat facts;
    return (stat(path, &facts) == 0 && S_ISDIR(facts.st_mode)) ||
           file_error(error, path, "make this folder", number);
}

bool folder_make_for(const char *file_path, PlatenError *error)
{
    char *folder = strndup(file_path, (size_t)folder_length(file_path));
    const bool done =
        folder != NULL ? *folder == '\0' || folder_make(folder, error) : error_out_of_memory(error);
    free(folder);
    return done;
}

static bool write_to_file(void *context, const void *bytes, size_t length, PlatenError *error)
{
    return pending_file_write(context, bytes, length, error);
}

PlatenSink sink_to_file(PendingFile *file)
{
    return (PlatenSink){write_to_file, file};
}

bool pending_file_finish(PendingFile *file, bool is_written, PlatenError *error)
{
    const bool done = is_written && pending_file_close(file, SURVIVES_KILL, error) &&
                      pending_file_commit(file, error);
    pending_file_free(file);
    return done;
}
