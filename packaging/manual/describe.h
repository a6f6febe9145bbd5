#ifndef PLATEN_PACKAGING_MANUAL_DESCRIBE_H
#define PLATEN_PACKAGING_MANUAL_DESCRIBE_H

/* The subcommands, in the languages of man and of three shells. */

#include "app/cli/common/subcommand.h"
#include "base/buffer.h"

void man_append_overview(Buffer *page);
void man_append_subcommand(Buffer *page, const Subcommand *subcommand);

void bash_append_completion(Buffer *script);
void fish_append_completion(Buffer *script);
void zsh_append_completion(Buffer *script);

#endif
