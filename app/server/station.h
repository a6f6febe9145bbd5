#ifndef PLATEN_APP_SERVER_STATION_H
#define PLATEN_APP_SERVER_STATION_H

#include "app/server/http/request.h"
#include "app/server/server.h"
#include "app/server/spooler/pty.h"
#include "app/server/spooler/serial.h"
#include "app/server/spooler/tcp.h"

/* One printer of the shop, with its ports, receipts and threads. Stations share only the loop, so
 * none waits for another's disk or queue. `{0}` may be finished and closed. */
typedef struct Station {
    StationOptions options;
    Api api; /* Also holds the store, the workers and the spooler. */
    Buffer out_folder;
    StateFolder state;
    Printer *printer;
    Archive *archive;
    TcpPort *tcp;
    SerialPort *pty;
    SerialLine *serial;
    const char *serial_device;
} Station;

/* Adds the server's next printer to the shop. */
bool station_open(Station *station, Shop *shop, const ServerOptions *server, size_t max_connections,
                  PlatenError *error);
void station_announce(const Station *station);
/* Prints what has arrived. The last of a shop to be done ends the loop. */
void station_stop(Station *station);
/* Ends its tasks and clients, which may still answer HTTP requests. Then close HTTP, then this. */
void station_finish(Station *station);
void station_close(Station *station);

#endif
