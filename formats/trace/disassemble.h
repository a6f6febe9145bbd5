#ifndef PLATEN_FORMATS_TRACE_DISASSEMBLE_H
#define PLATEN_FORMATS_TRACE_DISASSEMBLE_H

/* Each writes, into an empty buffer, ASCII notation that listing_assemble turns back into the
 * same bytes. Long data goes on over indented lines. */

#include "base/buffer.h"
#include "emulator/state/command.h"

/* The bytes may stop short of the command's end. */
void disassemble_command(const CommandSpec *spec, const uint8_t *bytes, size_t length,
                         Buffer *notation);
void disassemble_text(const uint8_t *bytes, size_t length, Buffer *notation);
/* For bytes of which nothing is known. */
void disassemble_bytes(const uint8_t *bytes, size_t length, Buffer *notation);

/* Appends the command's summary and, for the common ones, what its parameters ask for. The bytes
 * include the prefix, and may stop short of the command's end. */
void explain_command(const CommandSpec *spec, const uint8_t *bytes, size_t length,
                     const PlatenProfile *profile, Buffer *meaning);

#endif
