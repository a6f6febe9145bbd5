/* Prints the median seconds of a status round trip on loopback: to the printer on a port, or with
 * port 0 to a bare echo server of its own. */

#include <arpa/inet.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/socket.h>
#include <time.h>
#include <unistd.h>

enum {
    TRIPS = 2000
};

static void require(bool holds, const char *what)
{
    if (!holds) {
        perror(what);
        exit(EXIT_FAILURE);
    }
}

static void send_at_once(int link)
{
    const int on = 1;
    require(setsockopt(link, IPPROTO_TCP, TCP_NODELAY, &on, sizeof on) == 0, "setsockopt");
}

/* The server ends with its one connection. */
static void start_echo_server(struct sockaddr_in *address)
{
    socklen_t size = sizeof *address;
    const int listener = socket(AF_INET, SOCK_STREAM, 0);
    require(listener >= 0 && bind(listener, (struct sockaddr *)address, size) == 0 &&
                listen(listener, 1) == 0 &&
                getsockname(listener, (struct sockaddr *)address, &size) == 0,
            "listen");
    if (fork() == 0) {
        char bytes[16];
        const int link = accept(listener, NULL, NULL);
        send_at_once(link);
        while (read(link, bytes, sizeof bytes) > 0 && write(link, bytes, 1) == 1) {
        }
        _exit(EXIT_SUCCESS);
    }
}

static int compare_times(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

int main(int argc, char **argv)
{
    require(argc == 2, "usage: ping PORT");
    struct sockaddr_in address = {.sin_family = AF_INET,
                                  .sin_port = htons((uint16_t)strtol(argv[1], NULL, 10)),
                                  .sin_addr = {htonl(INADDR_LOOPBACK)}};
    if (address.sin_port == 0) {
        start_echo_server(&address);
    }
    const int link = socket(AF_INET, SOCK_STREAM, 0);
    require(link >= 0 && connect(link, (struct sockaddr *)&address, sizeof address) == 0,
            "connect");
    send_at_once(link);
    static double times[TRIPS];
    for (int trip = 0; trip < TRIPS; trip++) {
        struct timespec start;
        struct timespec end;
        char reply = 0;
        clock_gettime(CLOCK_MONOTONIC, &start);
        require(write(link, "\x10\x04\x01", 3) == 3 && read(link, &reply, 1) == 1, "status");
        clock_gettime(CLOCK_MONOTONIC, &end);
        times[trip] =
            (double)(end.tv_sec - start.tv_sec) + (double)(end.tv_nsec - start.tv_nsec) / 1e9;
    }
    qsort(times, TRIPS, sizeof *times, compare_times);
    printf("%.9f\n", times[TRIPS / 2]);
    return EXIT_SUCCESS;
}
