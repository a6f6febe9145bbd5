#include "base/os/process.h"

#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>

#include "base/os/interruption.h"
#include "base/os/parallel.h"

const int stop_signals[] = {SIGINT, SIGTERM, SIGHUP, 0};

static bool is_ignored(int number)
{
    struct sigaction action;
    return sigaction(number, NULL, &action) == 0 && action.sa_handler == SIG_IGN;
}

void process_start(void)
{
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
    const struct sigaction tidy = {.sa_handler = interrupt_tidily};
    for (const int *number = stop_signals; *number != 0; number++) {
        if (!is_ignored(*number)) {
            sigaction(*number, &tidy, NULL);
        }
    }
}

void process_expand_argument(const char *argument, Buffer *names)
{
    buffer_append(names, argument, strlen(argument) + 1);
}

bool process_set_variable(const char *name, const char *value)
{
    return (value != NULL ? setenv(name, value, 1) : unsetenv(name)) == 0;
}

bool process_ignores_hang_up(int number)
{
    return number == SIGHUP && is_ignored(number);
}

void process_unblock_signal(int number)
{
    sigset_t only;
    sigemptyset(&only);
    sigaddset(&only, number);
    pthread_sigmask(SIG_UNBLOCK, &only, NULL);
}

int thread_start_undisturbed(pthread_t *thread, void *(*run)(void *), void *argument)
{
    sigset_t all;
    sigset_t before;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    const int failure = thread_start(thread, run, argument);
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    return failure;
}

static struct rlimit descriptor_limits(void)
{
    struct rlimit limits = {0};
    (void)getrlimit(RLIMIT_NOFILE, &limits); /* Only a bad argument fails it. */
    return limits;
}

size_t process_descriptor_limit(size_t wanted)
{
    const rlim_t most = descriptor_limits().rlim_max;
    return most < wanted ? (size_t)most : wanted;
}

void process_raise_descriptor_limit(size_t wanted)
{
    struct rlimit limits = descriptor_limits();
    if (limits.rlim_cur < process_descriptor_limit(wanted)) {
        limits.rlim_cur = process_descriptor_limit(wanted);
        (void)setrlimit(RLIMIT_NOFILE, &limits);
    }
}
