#include "emulator/macro.h"

#include <string.h>

#include "base/numbers.h"
#include "emulator/state.h"

void macro_record(Printer *printer, const Command *command)
{
    Macro *macro = &printer->decoder.macro;
    const size_t count = min_size(command->byte_count, MACRO_MAX_BYTES - macro->length);
    memcpy(macro->bytes + macro->length, command->bytes, count);
    macro->length += count;
    if (count < command->byte_count && !macro->overflowed) {
        macro->overflowed = true;
        report(printer, DIAGNOSTIC_MEMORY_FULL, (Span){command->offset + count, 1},
               "the macro is past its limit of %d bytes, so the rest will not be replayed\n"
               "End it with GS : sooner, and keep logos in the printer's image memory.",
               MACRO_MAX_BYTES);
    }
}

void macro_abandon_recording(Printer *printer)
{
    Macro *macro = &printer->decoder.macro;
    if (macro->recording) {
        macro->recording = false;
        macro->length = 0;
    }
}

void macro_begin_run(Printer *printer)
{
    Macro *macro = &printer->decoder.macro;
    macro->position = 0;
    if (macro->runs_left > 0) {
        mechanism_take_time(printer, macro->wait_us);
        macro->waits_for_button = macro->uses_button && mechanism_is_paced(printer);
    }
}
