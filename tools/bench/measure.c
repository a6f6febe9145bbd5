/* Runs a command and prints its wall seconds, processor seconds and peak bytes. This is a program
 * of its own because a child's peak memory starts from its parent's, and Python's is large. */

#include <fcntl.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

extern char **environ;

static double seconds_now(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

static double seconds_of(struct timeval time)
{
    return (double)time.tv_sec + (double)time.tv_usec / 1e6;
}

int main(int argc, char **argv)
{
    if (argc < 3) {
        fputs("usage: measure OUTPUT COMMAND...\n", stderr);
        return EXIT_FAILURE;
    }
    posix_spawn_file_actions_t actions;
    const int output = open(argv[1], O_WRONLY | O_CREAT | O_TRUNC, 0666);
    if (output < 0 || posix_spawn_file_actions_init(&actions) != 0 ||
        posix_spawn_file_actions_adddup2(&actions, output, STDOUT_FILENO) != 0) {
        perror(argv[1]);
        return EXIT_FAILURE;
    }
    pid_t child = 0;
    int status = 0;
    struct rusage usage;
    const double start = seconds_now();
    if (posix_spawn(&child, argv[2], &actions, NULL, argv + 2, environ) != 0 ||
        waitpid(child, &status, 0) != child) {
        fprintf(stderr, "measure: cannot run %s\n", argv[2]);
        return EXIT_FAILURE;
    }
    const double wall = seconds_now() - start;
    getrusage(RUSAGE_CHILDREN, &usage);
    printf("%f %f %ld %d\n", wall, seconds_of(usage.ru_utime) + seconds_of(usage.ru_stime),
           usage.ru_maxrss * 1024, WIFEXITED(status) ? WEXITSTATUS(status) : -1);
    return EXIT_SUCCESS;
}
