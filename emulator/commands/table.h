#ifndef PLATEN_EMULATOR_COMMANDS_TABLE_H
#define PLATEN_EMULATOR_COMMANDS_TABLE_H

#include "emulator/state/command.h"
#include "emulator/state/command_set.h"

/* The command table is the rows of all families. Each file of this folder holds the rows of one
 * family, beside their handlers. */
extern const CommandFamily feed_commands;
extern const CommandFamily position_commands;
extern const CommandFamily text_commands;
extern const CommandFamily charset_commands;
extern const CommandFamily kanji_commands;
extern const CommandFamily image_commands;
extern const CommandFamily stored_image_commands;
extern const CommandFamily graphics_commands;
extern const CommandFamily logo_commands;
extern const CommandFamily drawing_commands;
extern const CommandFamily counter_commands;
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
extern const CommandFamily maker_commands;

/* NULL past the last. */
const CommandFamily *command_family_at(size_t index);

/* Looks a command up by its exact name. NULL if there is none. */
const CommandSpec *command_find(const char *name);

/* The row with the longest prefix that the bytes start with, or NULL. */
const CommandSpec *command_starting(const uint8_t *bytes, size_t length);

/* Fills a set that is all zeros. Fails if the profile names a command that the table lacks. */
bool command_set_init(CommandSet *set, const PlatenProfile *profile, PlatenError *error);

/* What handlers make of their parameters, so that the trace tells the same. */

typedef struct PulseTimes {
    int on_ms, off_ms;
} PulseTimes;

PulseTimes pulse_times(uint8_t on, uint8_t off);
/* "full" or "partial" for the m of GS V, as the model cuts; else "no cut". */
const char *cut_name(const PlatenProfile *profile, uint8_t mode);
/* For the m of GS k. NULL if it names no barcode. */
const char *barcode_type_name(uint8_t type);

#endif
