#ifndef PLATEN_APP_CLI_SERVE_PRINTERS_H
#define PLATEN_APP_CLI_SERVE_PRINTERS_H

#include "app/cli/common/arguments.h"
#include "app/server/server.h"

/* Adds a station for each --printer. The caller frees the profiles, also after a failure. */
bool serve_read_printers(const Arguments *arguments, ServerOptions *server,
                         PlatenProfile *profiles[MAX_PRINTERS], PlatenError *error);

#endif
