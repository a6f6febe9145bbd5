#ifndef PLATEN_INPUT_MEANING_H
#define PLATEN_INPUT_MEANING_H

#include "base/buffer.h"
#include "emulator/command.h"

/* Appends the command's summary and, for the common ones, what its parameters ask for. The bytes
 * include the prefix, and may stop short of the command's end. */
void explain_command(const CommandSpec *spec, const uint8_t *bytes, size_t length,
                     const PlatenProfile *profile, Buffer *meaning);

#endif
