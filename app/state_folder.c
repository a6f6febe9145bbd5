#include "app/state_folder.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/numbers.h"
#include "base/os/file.h"
#include "base/os/lock.h"

enum {
    MAX_FILE_BYTES = 128 << 20 /* Twice the largest capacity that a profile can have. */
};

/* Bytes of the lock file. A keeper holds its byte for as long as it lives, and the turn only
 * while it starts, so that nobody ever waits for it. */
typedef enum LockByte {
    LOCK_TURN,
    LOCK_KEEPER,
} LockByte;

static bool refuse_kept(const char *folder, long keeper, PlatenError *error)
{
    char process[48] = "";
    if (keeper > 0) {
        (void)snprintf(process, sizeof process, " (process %ld)", keeper);
    }
    return error_set(error, PLATEN_ERROR_FILE,
                     "%s: cannot change this state while a virtual printer%s keeps it; stop that "
                     "printer, or use another folder",
                     folder, process);
}

static bool take_locks(int descriptor, const char *folder, FolderAccess access, PlatenError *error)
{
    if (!lock_take(descriptor, LOCK_TURN, true) || !lock_take(descriptor, LOCK_KEEPER, false)) {
        return errno == EAGAIN ? refuse_kept(folder, lock_holder(descriptor, LOCK_KEEPER), error)
                               : file_error(error, folder, "lock it", errno);
    }
    return lock_release(descriptor, access == FOLDER_KEEP ? LOCK_TURN : LOCK_KEEPER) ||
           file_error(error, folder, "lock it", errno);
}

static bool lock_folder(StateFolder *state, const char *folder, FolderAccess access,
                        PlatenError *error)
{
    Buffer path = {0};
    buffer_printf(&path, "%s/lock", folder);
    if (buffer_ok(&path, error) && folder_make(folder, error)) {
        state->lock_descriptor = open(buffer_text(&path), O_RDWR | O_CREAT | O_CLOEXEC, 0666);
        state->locked = state->lock_descriptor >= 0 || file_error(error, folder, "lock it", errno);
    }
    buffer_free(&path);
    return state->locked && take_locks(state->lock_descriptor, folder, access, error);
}

static bool read_if_present(const char *path, Buffer *content, bool *present, PlatenError *error)
{
    struct stat status;
    *present = stat(path, &status) == 0;
    if (!*present) {
        return errno == ENOENT || file_error(error, path, "read it", errno);
    }
    if (!S_ISREG(status.st_mode)) {
        return error_set(error, PLATEN_ERROR_FILE,
                         "%s: is not a plain file; move it away, or use another folder", path);
    }
    return file_read(path, MAX_FILE_BYTES, content, error);
}

static bool load(StateFolder *state, const PlatenProfile *profile, PlatenError *error)
{
    const char *path = buffer_text(&state->path);
    bool present = false;
    if (!read_if_present(path, &state->stored, &present, error)) {
        return false;
    }
    state->memory = present ? platen_memory_load(state->stored.data, state->stored.length, error)
                            : platen_memory_new(NULL, error);
    if (state->memory == NULL ||
        (profile != NULL && !platen_memory_fits(state->memory, profile, error))) {
        error_prefix(error, "%s: ", path);
        return false;
    }
    return true;
}

bool state_folder_open(StateFolder *state, const char *folder, const PlatenProfile *profile,
                       FolderAccess access, PlatenError *error)
{
    *state = (StateFolder){0};
    if (folder[0] == '\0') {
        return error_set(error, PLATEN_ERROR_INVALID, "the state's folder has an empty name");
    }
    const bool has_slash = folder[strlen(folder) - 1] == '/';
    buffer_printf(&state->path, "%s%smemory.nv", folder, has_slash ? "" : "/");
    return buffer_ok(&state->path, error) &&
           (access == FOLDER_READ || lock_folder(state, folder, access, error)) &&
           load(state, profile, error);
}

static bool same_bytes(const Buffer *first, const Buffer *second)
{
    return !first->failed && !second->failed && first->length == second->length &&
           memcmp(buffer_text(first), buffer_text(second), first->length) == 0;
}

bool state_folder_found_the_same(const StateFolder *first, const StateFolder *second)
{
    return same_bytes(&first->stored, &second->stored);
}

/* Many clients store the same logo before every receipt. */
bool state_folder_needs_saving(const StateFolder *state, const PlatenMemory *memory)
{
    if (state->stored.length == 0 && platen_memory_record(memory, 0) == NULL) {
        return false;
    }
    Buffer file = {0};
    platen_memory_save(memory, &file);
    const bool differs = !same_bytes(&file, &state->stored);
    buffer_free(&file);
    return differs;
}

/* The lock keeps out other Platens, but not a person's copy or a failing disk. */
static bool require_untouched(const StateFolder *state, PlatenError *error)
{
    const char *path = buffer_text(&state->path);
    Buffer found = {0};
    bool present = false;
    const bool untouched = read_if_present(path, &found, &present, error) &&
                           (!present || same_bytes(&found, &state->stored) ||
                            error_set(error, PLATEN_ERROR_FILE,
                                      "%s: was changed or damaged while in use, and was left as "
                                      "it is; start again to read it",
                                      path));
    buffer_free(&found);
    return untouched;
}

static bool write_file(StateFolder *state, const PlatenMemory *memory, PlatenError *error)
{
    const char *path = buffer_text(&state->path);
    if (!state->locked) {
        return error_set(error, PLATEN_ERROR_INVALID, "%s: was opened only to be read", path);
    }
    Buffer file = {0};
    platen_memory_save(memory, &file);
    const bool done = buffer_ok(&file, error) && require_untouched(state, error) &&
                      file_write(path, file.data, file.length, SURVIVES_POWER_CUT, error);
    buffer_free(done ? &state->stored : &file);
    if (done) {
        state->stored = file;
    }
    return done;
}

bool state_folder_save(StateFolder *state, const PlatenMemory *memory, PlatenError *error)
{
    return !state_folder_needs_saving(state, memory) || write_file(state, memory, error);
}

void state_folder_close(StateFolder *state)
{
    if (state->locked) {
        close(state->lock_descriptor);
    }
    platen_memory_free(state->memory);
    buffer_free(&state->path);
    buffer_free(&state->stored);
    *state = (StateFolder){0};
}
