#ifndef PLATEN_EMULATOR_COMMANDS_FAMILIES_H
#define PLATEN_EMULATOR_COMMANDS_FAMILIES_H

#include "emulator/command.h"

/* Each file of this folder holds the rows of one family, beside their handlers. */
extern const CommandFamily feed_commands;
extern const CommandFamily position_commands;
extern const CommandFamily text_commands;
extern const CommandFamily charset_commands;
extern const CommandFamily kanji_commands;
extern const CommandFamily image_commands;
extern const CommandFamily stored_image_commands;
extern const CommandFamily graphics_commands;
extern const CommandFamily barcode_commands;
extern const CommandFamily symbol_commands;
extern const CommandFamily page_commands;
extern const CommandFamily cut_commands;
extern const CommandFamily mark_commands;
extern const CommandFamily device_commands;
extern const CommandFamily status_commands;
extern const CommandFamily realtime_commands;
extern const CommandFamily macro_commands;
extern const CommandFamily memory_commands;
extern const CommandFamily setup_commands;

#endif
