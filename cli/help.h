#ifndef PLATEN_CLI_HELP_H
#define PLATEN_CLI_HELP_H

#include "base/buffer.h"
#include "cli/subcommand.h"

void help_append_overview(Buffer *text);
void help_append_subcommand(Buffer *text, const Subcommand *subcommand);

#endif
