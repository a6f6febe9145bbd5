#include "app/server/station.h"

#include "app/server/common/log.h"

static bool is_main(const Station *station)
{
    return station->api.shop->printers[0] == &station->api;
}

/* The main printer has the folder itself, and each other a folder in it. */
static bool name_folder(const Station *station, const char *parent, Buffer *path,
                        PlatenError *error)
{
    buffer_append_text(path, parent);
    if (!is_main(station)) {
        buffer_printf(path, "/%s", station->options.name);
    }
    return buffer_ok(path, error);
}

static bool load_memory(Station *station, const char *parent, PlatenError *error)
{
    Buffer folder = {0};
    const bool done = name_folder(station, parent, &folder, error) &&
                      state_folder_open(&station->state, buffer_text(&folder),
                                        station->options.profile, FOLDER_KEEP, error) &&
                      platen_printer_load_memory(station->printer, station->state.memory, error);
    buffer_free(&folder);
    return done;
}

static bool open_printer(Station *station, const ServerOptions *server, PlatenError *error)
{
    station->printer = platen_printer_new(station->options.profile, error);
    if (station->printer == NULL ||
        (server->state_folder != NULL && !load_memory(station, server->state_folder, error))) {
        return false;
    }
    printer_set_speed(station->printer, station->options.speed_mm_per_second);
    printer_set_roll(station->printer, station->options.roll_mm);
    return true;
}

static Store *open_store(Station *station, const ServerOptions *server, PlatenError *error)
{
    if (server->out_folder == NULL) {
        return memory_store_open(server->kept_receipts, server->kept_bytes, error);
    }
    return name_folder(station, server->out_folder, &station->out_folder, error)
               ? folder_store_open(buffer_text(&station->out_folder), error)
               : NULL;
}

static bool open_spooler(Station *station, const ServerOptions *server, PlatenError *error)
{
    Api *api = &station->api;
    api->store = open_store(station, server, error);
    api->writer = api->store != NULL ? worker_new(api->base, error) : NULL;
    const ArchiveOptions archive = {.printer_name = is_main(station) ? NULL : api->name,
                                    .profile = api->profile,
                                    .store = api->store,
                                    .writer = api->writer,
                                    .state = server->state_folder != NULL ? &station->state : NULL,
                                    .quiet = server->spooler.quiet};
    station->archive = api->writer != NULL ? archive_new(api->base, &archive, error) : NULL;
    if (station->archive != NULL) {
        SpoolerOptions spooler = server->spooler;
        spooler.baud = station->options.baud;
        api->spooler = spooler_new(api->base, station->printer, station->archive, &spooler, error);
    }
    return api->spooler != NULL;
}

static bool open_tcp(Station *station, const ServerOptions *server, size_t max_connections,
                     PlatenError *error)
{
    const TcpOptions tcp = {
        .option = is_main(station) ? "--listen" : "--printer",
        .real_printer = is_main(station) ? station->api.shop->real_address : NULL,
        .quiet = server->spooler.quiet,
        .max_connections = max_connections,
        .kernel_buffer_bytes =
            server->shrinks_kernel_buffer ? (int)server->spooler.buffer_bytes : 0,
    };
    station->tcp =
        tcp_open(station->api.base, station->api.spooler, &station->options.address, &tcp, error);
    return station->tcp != NULL;
}

static bool open_workers(Api *api, PlatenError *error)
{
    api->reader = worker_new(api->base, error);
    api->renderer = api->reader != NULL ? worker_new(api->base, error) : NULL;
    return api->renderer != NULL;
}

static bool open_pty(Station *station, const ServerOptions *server, PlatenError *error)
{
    if (!is_main(station) || (server->pty_link == NULL && server->command == NULL)) {
        return true;
    }
    station->pty = pty_open(station->api.base, station->api.spooler, server->pty_link,
                            server->xon_xoff, error);
    station->api.serial_path = station->pty != NULL ? pty_path(station->pty) : NULL;
    /* Some sandboxes have no pseudo-terminals, and most commands need none. */
    return station->pty != NULL ||
           (server->pty_link == NULL && error->status != PLATEN_ERROR_MEMORY);
}

static bool open_serial(Station *station, const ServerOptions *server, PlatenError *error)
{
    if (!is_main(station) || server->serial_device == NULL) {
        return true;
    }
    const SerialOptions options = {server->serial_device, station->options.baud, server->xon_xoff};
    station->serial = serial_open(station->api.base, station->api.spooler, options, error);
    station->serial_device = options.path;
    return station->serial != NULL;
}

bool station_open(Station *station, Shop *shop, const ServerOptions *server, size_t max_connections,
                  PlatenError *error)
{
    station->options = server->stations[shop->printer_count];
    station->api = (Api){.shop = shop,
                         .base = shop->base,
                         .name = station->options.name,
                         .profile = station->options.profile,
                         .printer_address = &station->options.address};
    shop->printers[shop->printer_count++] = &station->api;
    return open_printer(station, server, error) && open_spooler(station, server, error) &&
           open_tcp(station, server, max_connections, error) &&
           ((!server->has_http && !server->has_epos) || open_workers(&station->api, error)) &&
           open_pty(station, server, error) && open_serial(station, server, error);
}

void station_announce(const Station *station)
{
    char address[ADDRESS_TEXT_SIZE];
    address_format(&station->options.address, address);
    log_line("printer %s%son %s (%s)", is_main(station) ? "" : station->options.name,
             is_main(station) ? "" : " ", address, station->options.profile->model.name);
    if (is_main(station) && station->api.shop->real_address != NULL) {
        address_format(station->api.shop->real_address, address);
        log_line("forwarding to the real printer at %s", address);
    }
    if (station->pty != NULL) {
        log_line("serial port at %s", pty_path(station->pty));
    }
    if (station->serial != NULL) {
        log_line("serial line on %s", station->serial_device);
    }
    if (station->out_folder.length > 0) {
        log_line("receipts in %s", buffer_text(&station->out_folder));
    }
}

static void take_latecomers(void *context)
{
    const Station *station = context;
    tcp_take_waiting(station->tcp);
    if (station->pty != NULL) {
        pty_stop(station->pty);
    }
}

static void on_stopped(void *context)
{
    Shop *shop = ((Station *)context)->api.shop;
    if (++shop->stopped_count == shop->printer_count) {
        event_base_loopbreak(shop->base);
    }
}

void station_stop(Station *station)
{
    tcp_stop(station->tcp);
    serial_stop(station->serial);
    take_latecomers(station);
    spooler_stop(station->api.spooler, (StopHooks){take_latecomers, on_stopped, station});
}

/* Tasks may still finish into the spooler and the API, and clients into their endpoints. */
void station_finish(Station *station)
{
    Api *api = &station->api;
    if (station->tcp != NULL) {
        tcp_stop(station->tcp);
    }
    serial_stop(station->serial);
    worker_free(api->renderer);
    worker_free(api->writer);
    worker_free(api->reader);
    spooler_free(api->spooler);
    pty_close(station->pty);
    serial_close(station->serial);
    archive_free(station->archive);
}

void station_close(Station *station)
{
    tcp_close(station->tcp);
    if (station->api.store != NULL) {
        station->api.store->close(station->api.store);
    }
    state_folder_close(&station->state);
    platen_printer_free(station->printer);
    buffer_free(&station->out_folder);
}
