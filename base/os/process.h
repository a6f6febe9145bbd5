#ifndef PLATEN_BASE_OS_PROCESS_H
#define PLATEN_BASE_OS_PROCESS_H

#include <pthread.h>
#include <stdbool.h>
#include <stddef.h>

#include "base/buffer.h"

/* This process as the program sees it. The library uses none of this. */

/* Call it first. Standard streams carry bytes and colours, a closed pipe or a file size limit is a
 * write error, and Ctrl-C leaves no temporary file. */
void process_start(void);

/* Appends the files that an argument stands for, each with a NUL after it. That is the argument
 * itself, unless it has wildcards that match and this system's shells leave those to programs. */
void process_expand_argument(const char *argument, Buffer *names);

/* A value of NULL removes it. False when memory runs out. */
bool process_set_variable(const char *name, const char *value);

/* The signals that ask for an orderly end. The list ends with 0. */
extern const int stop_signals[];
/* Whether a signal is a hang-up that must stay ignored, as under nohup. */
bool process_ignores_hang_up(int number);
/* A process inherits what its parent had blocked. */
void process_unblock_signal(int number);
/* As thread_start, for a thread that gets no signals. */
int thread_start_undisturbed(pthread_t *thread, void *(*run)(void *), void *argument);

/* How many files and sockets may be open once the limit is raised; at most `wanted`. */
size_t process_descriptor_limit(size_t wanted);
void process_raise_descriptor_limit(size_t wanted);

#endif
