#include "storage/state.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/numbers.h"
#include "profiles/profile.h"
#include "storage/state_format.h"
#include "system/file.h"

enum {
    MAX_FILE_BYTES = 128 << 20 /* Twice the largest capacity that a profile can have. */
};

/* Bytes of the lock file. A keeper holds its byte for as long as it lives, and the turn only
 * while it starts, so that nobody ever waits for it. */
typedef enum LockByte {
    LOCK_TURN,
    LOCK_KEEPER,
} LockByte;

static bool set_lock(int descriptor, LockByte byte, short type, int command)
{
    struct flock lock = {.l_type = type, .l_whence = SEEK_SET, .l_start = byte, .l_len = 1};
    while (fcntl(descriptor, command, &lock) != 0) {
        if (errno != EINTR) {
            return false;
        }
    }
    return true;
}

static bool take_locks(int descriptor, const char *folder, StateAccess access, PlatenError *error)
{
    struct flock keeper = {
        .l_type = F_WRLCK, .l_whence = SEEK_SET, .l_start = LOCK_KEEPER, .l_len = 1};
    if (!set_lock(descriptor, LOCK_TURN, F_WRLCK, F_SETLKW) ||
        fcntl(descriptor, F_GETLK, &keeper) != 0) {
        return file_error(error, folder, "lock it", errno);
    }
    if (keeper.l_type != F_UNLCK) {
        return error_set(error, PLATEN_ERROR_FILE,
                         "%s: cannot change this state while a virtual printer (process %ld) "
                         "keeps it; stop that printer, or use another folder",
                         folder, (long)keeper.l_pid);
    }
    return access != STATE_KEEP ||
           (set_lock(descriptor, LOCK_KEEPER, F_WRLCK, F_SETLK) &&
            set_lock(descriptor, LOCK_TURN, F_UNLCK, F_SETLK)) ||
           file_error(error, folder, "lock it", errno);
}

static bool lock_folder(State *state, const char *folder, StateAccess access, PlatenError *error)
{
    Buffer path = {0};
    buffer_printf(&path, "%s/lock", folder);
    if (buffer_check(&path, error) && folder_make(folder, error)) {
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

static bool load(State *state, const PlatenProfile *profile, PlatenError *error)
{
    const char *path = buffer_text(&state->path);
    bool present = false;
    if (!read_if_present(path, &state->stored, &present, error)) {
        return false;
    }
    if (present &&
        (!state_decode(state->stored.data, state->stored.length, &state->memory, error) ||
         (profile != NULL && !state_check_capacity(&state->memory, profile, error)))) {
        error_prefix(error, "%s: ", path);
        return false;
    }
    state->memory.revision = 0;
    return true;
}

bool state_open(State *state, const char *folder, const PlatenProfile *profile, StateAccess access,
                PlatenError *error)
{
    *state = (State){0};
    if (folder[0] == '\0') {
        return error_set(error, PLATEN_ERROR_INVALID, "the state's folder has an empty name");
    }
    const bool has_slash = folder[strlen(folder) - 1] == '/';
    buffer_printf(&state->path, "%s%smemory.nv", folder, has_slash ? "" : "/");
    return buffer_check(&state->path, error) &&
           (access == STATE_READ || lock_folder(state, folder, access, error)) &&
           load(state, profile, error);
}

static bool same_bytes(const Buffer *first, const Buffer *second)
{
    return !first->failed && !second->failed && first->length == second->length &&
           memcmp(buffer_text(first), buffer_text(second), first->length) == 0;
}

bool state_found_the_same(const State *first, const State *second)
{
    return same_bytes(&first->stored, &second->stored);
}

/* Many clients store the same logo before every receipt, which changes only the revision. */
bool state_needs_saving(const State *state, const NvMemory *memory)
{
    if (memory->revision == state->stored_revision) {
        return false;
    }
    Buffer file = {0};
    state_encode(memory, &file);
    const bool differs = !same_bytes(&file, &state->stored);
    buffer_free(&file);
    return differs;
}

/* The lock keeps out other Platens, but not a person's copy or a failing disk. */
static bool check_untouched(const State *state, PlatenError *error)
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

static bool write_file(State *state, const NvMemory *memory, PlatenError *error)
{
    const char *path = buffer_text(&state->path);
    if (!state->locked) {
        return error_set(error, PLATEN_ERROR_INVALID, "%s: was opened only to be read", path);
    }
    Buffer file = {0};
    state_encode(memory, &file);
    const bool done = buffer_check(&file, error) && check_untouched(state, error) &&
                      file_write(path, file.data, file.length, SURVIVES_POWER_CUT, error);
    buffer_free(done ? &state->stored : &file);
    if (done) {
        state->stored = file;
    }
    return done;
}

bool state_save(State *state, const NvMemory *memory, PlatenError *error)
{
    if (state_needs_saving(state, memory) && !write_file(state, memory, error)) {
        return false;
    }
    state->stored_revision = memory->revision;
    return true;
}

void state_close(State *state)
{
    if (state->locked) {
        close(state->lock_descriptor);
    }
    nv_memory_free(&state->memory);
    buffer_free(&state->path);
    buffer_free(&state->stored);
    *state = (State){0};
}

size_t state_image_bytes(const NvMemory *memory, const PlatenProfile *profile)
{
    const size_t overhead = (size_t)profile->memory.image_overhead;
    return nv_memory_used(memory, NV_IMAGE, overhead) +
           nv_memory_used(memory, NV_GRAPHIC, overhead);
}

bool state_check_capacity(const NvMemory *memory, const PlatenProfile *profile, PlatenError *error)
{
    const size_t images = state_image_bytes(memory, profile);
    if (images > (size_t)profile->memory.image_bytes) {
        return error_set(error, PLATEN_ERROR_LIMIT,
                         "logos of %zu bytes pass the limit of %d that %s can store; remove one "
                         "with 'platen state remove', or raise memory.image_bytes",
                         images, profile->memory.image_bytes, profile->model.name);
    }
    /* A model with no user memory has no command that reads it, so there it does no harm. */
    const size_t capacity = (size_t)profile->memory.user_bytes;
    const size_t used = max_size(nv_memory_used(memory, NV_USER_RECORD, 0),
                                 nv_memory_used(memory, NV_USER_MEMORY, 0));
    return capacity == 0 || used <= capacity ||
           error_set(error, PLATEN_ERROR_LIMIT,
                     "user data of %zu bytes passes the limit of %zu that %s can store; use "
                     "another folder, or raise memory.user_bytes",
                     used, capacity, profile->model.name);
}
