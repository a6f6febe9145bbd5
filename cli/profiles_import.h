#ifndef PLATEN_CLI_PROFILES_IMPORT_H
#define PLATEN_CLI_PROFILES_IMPORT_H

#include "cli/arguments.h"

/* Runs `platen profiles import FILE [MODEL...]`, and returns the exit status. */
int profiles_import(const Arguments *arguments);

#endif
