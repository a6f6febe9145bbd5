#ifndef PLATEN_ENDPOINT_HTTP_PRINTER_STATE_H
#define PLATEN_ENDPOINT_HTTP_PRINTER_STATE_H

#include "endpoint/http/request.h"

/* The printer as the API shows it. NULL when memory runs out. */
json_t *printer_state_json(const Api *api);

#endif
