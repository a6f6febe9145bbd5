#ifndef PLATEN_APP_SERVER_SERVER_H
#define PLATEN_APP_SERVER_SERVER_H

#include "app/server/common/address.h"
#include "app/server/spooler/options.h"

enum {
    DEFAULT_PRINTER_PORT = 9100,
    DEFAULT_HTTP_PORT = 9180,
    DEFAULT_EPOS_PORT = 8008,
};

#define MAIN_PRINTER_NAME "main"

/* What differs between the printers of one server. */
typedef struct StationOptions {
    char name[PRINTER_NAME_SIZE];
    const PlatenProfile *profile;
    Address address;
    int speed_mm_per_second;
    int roll_mm;
    int baud;
} StationOptions;

/* Each pointer may be NULL. The serial port is that of the first printer, the main one. */
typedef struct ServerOptions {
    StationOptions stations[MAX_PRINTERS];
    size_t station_count;
    const char *state_folder;
    SpoolerOptions spooler;

    bool shrinks_kernel_buffer; /* To the size of the printer's, so that a client blocks soon. */
    bool has_http;
    Address http_address;
    bool has_epos;
    Address epos_address;
    const char *epos_origins; /* With commas between them. */
    bool forwards;
    Address real_address;
    const char *token;
    const char *pty_link;
    const char *serial_device;
    bool xon_xoff;

    const char *out_folder;
    size_t kept_receipts, kept_bytes; /* Without that folder. */

    char *const *command; /* Ends with NULL. */
} ServerOptions;

/* Serves until a signal comes or the command ends. `*command_status` is 0 without a command, and is
 * set also after a failure. Takes over the process's signals and, for a command, its environment;
 * SIGPIPE and SIGXFSZ must be ignored. `error` must not be NULL. */
bool server_run(const ServerOptions *options, int *command_status, PlatenError *error);

#endif
