#ifndef PLATEN_BASE_OS_FILE_H
#define PLATEN_BASE_OS_FILE_H

#include <stdbool.h>
#include <stddef.h>

#include "base/buffer.h"
#include "base/os/system.h"
#include "platen.h"

/* In all of these "-" is standard input or output, and an error's message starts with the path. */

/* Appends a whole file. One of more than `max_bytes` is a limit error. */
bool file_read(const char *path, size_t max_bytes, Buffer *content, PlatenError *error);

/* A file that takes its name only once it is whole. Devices and pipes are written directly. */
typedef struct PendingFile {
    const char *path;     /* The caller's; it must outlive this. */
    char *target;         /* Where `path` leads, if it is a symbolic link. */
    char *temporary_path; /* NULL when writing directly. */
    int descriptor;
} PendingFile;

typedef enum Durability {
    SURVIVES_KILL,
    SURVIVES_POWER_CUT, /* Costs a wait for the disk. */
} Durability;

bool pending_file_open(PendingFile *file, const char *path, PlatenError *error);
bool pending_file_write(PendingFile *file, const void *bytes, size_t length, PlatenError *error);
/* Frees the descriptor, so that any number of files can wait to be committed together. */
bool pending_file_close(PendingFile *file, Durability durability, PlatenError *error);
/* Gives a closed file its name. */
bool pending_file_commit(PendingFile *file, PlatenError *error);
/* Ends every use, also after a failure. Unless it was committed, the file leaves no trace. */
void pending_file_free(PendingFile *file);

PlatenSink sink_to_file(PendingFile *file);
/* Closes and commits the file if it is written, and frees it. */
bool pending_file_finish(PendingFile *file, bool is_written, PlatenError *error);

/* Writes a file whole or not at all. */
bool file_write(const char *path, const void *bytes, size_t length, Durability durability,
                PlatenError *error);

/* Faster, but a failure or a kill leaves part of the file. */
bool file_write_in_place(const char *path, const void *bytes, size_t length, PlatenError *error);

/* Makes a folder and its parents, unless they exist. */
bool folder_make(const char *path, PlatenError *error);
/* Likewise for the folder that is to hold a file. */
bool folder_make_for(const char *file_path, PlatenError *error);

/* A broken link exists too. */
bool path_exists(const char *path);
/* What follows the last slash, or on Windows the last backslash or drive. */
const char *path_name(const char *path);
/* From the last dot of the file's name; the string's end if it has none. */
const char *path_extension(const char *path);

/* Sets "PATH: cannot ACTION: reason" from an errno value, and returns false. */
bool file_error(PlatenError *error, const char *path, const char *action, int number);

#endif
