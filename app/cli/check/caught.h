#ifndef PLATEN_APP_CLI_CHECK_CAUGHT_H
#define PLATEN_APP_CLI_CHECK_CAUGHT_H

#include "app/cli/check/case.h"

/* Gives each caught receipt of the suite the golden that its content asks for, folder by folder.
 * One that has none gets a name that sorts into its place, such as 0002_1.png. With --update the
 * goldens are then renamed to make room; `said` gets a line about that. */
bool caught_pair(Checker *checker, bool any_order, size_t threads, Buffer *said,
                 PlatenError *error);

#endif
