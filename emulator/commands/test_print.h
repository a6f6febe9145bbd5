#ifndef PLATEN_EMULATOR_COMMANDS_TEST_PRINT_H
#define PLATEN_EMULATOR_COMMANDS_TEST_PRINT_H

/* Pages that the printer makes up itself. Guess: all of their layout; no manual shows one. */

#include "emulator/state/command.h"

/* These two end with a cut and a restart. */
void test_print_status(Printer *printer, const Command *command);
void test_print_pattern(Printer *printer, const Command *command);

/* From here to the end of the job, bytes are printed in hexadecimal instead of being obeyed. */
void test_print_begin_dump(Printer *printer, const Command *command);
void test_print_dump_byte(Printer *printer, const Command *command);
void test_print_end_dump(Printer *printer);

#endif
