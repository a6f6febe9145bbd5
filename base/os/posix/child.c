#include "base/os/child.h"

#include <errno.h>
#include <signal.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/os/file.h"

extern char **environ;

const int child_signal = SIGCHLD;

bool child_start(Child *child, char *const *command, PlatenError *error)
{
    sigset_t ignored;
    sigemptyset(&ignored);
    sigaddset(&ignored, SIGPIPE);
    sigaddset(&ignored, SIGXFSZ);
    pid_t id = 0;
    posix_spawnattr_t attributes;
    int failure = posix_spawnattr_init(&attributes);
    if (failure == 0) {
        posix_spawnattr_setsigdefault(&attributes, &ignored);
        posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGDEF);
        failure = posix_spawnp(&id, command[0], NULL, &attributes, command, environ);
        posix_spawnattr_destroy(&attributes);
    }
    if (failure != 0) {
        *child = (Child){.status = failure == ENOENT ? STATUS_NOT_FOUND : STATUS_NOT_RUNNABLE};
        return file_error(error, command[0], "run it", failure);
    }
    child->id = id;
    return true;
}

void child_forward(const Child *child, int signal_number)
{
    /* A terminal sends Ctrl-C to both, and a second one makes test runners skip their clean-up. */
    const bool came_by_itself = signal_number == SIGINT && tcgetpgrp(STDIN_FILENO) == getpgrp();
    if (child->id > 0 && !came_by_itself) {
        kill((pid_t)child->id, signal_number);
    }
}

bool child_reap(Child *child)
{
    int status = 0;
    if (child->id == 0 || waitpid((pid_t)child->id, &status, WNOHANG) != child->id) {
        return false;
    }
    *child = (Child){.status = WIFSIGNALED(status) ? STATUS_SIGNALLED + WTERMSIG(status)
                                                   : WEXITSTATUS(status)};
    return true;
}
