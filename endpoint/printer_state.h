#ifndef PLATEN_ENDPOINT_PRINTER_STATE_H
#define PLATEN_ENDPOINT_PRINTER_STATE_H

#include "endpoint/request.h"

/* The printer as the API shows it. NULL when memory runs out. */
json_t *printer_state_json(const Api *api);

#endif
