/* ESC ! sets four styles at once, which surprises those who have just set one of them. */

#include "emulator/checks/checks.h"
#include "emulator/state.h"

typedef struct ModeInfo {
    uint8_t prefix[2];
    const char *command;
    const char *name;
} ModeInfo;

static const ModeInfo mode_info[OVERRIDABLE_MODES] = {
    {{ESC, 'E'}, "ESC E", "emphasis"},
    {{ESC, '-'}, "ESC -", "underline"},
    {{ESC, 'M'}, "ESC M", "font"},
    {{GS, '!'}, "GS !", "size"},
};

/* 0 for the plain style. */
static int mode_value(const Modes *modes, size_t index)
{
    const int values[OVERRIDABLE_MODES] = {
        modes->emphasis, modes->single.underline, (int)modes->font,
        (modes->single.width_factor - 1) * 8 + modes->single.height_factor - 1};
    return values[index];
}

void mode_check_step(Printer *printer, const Step *step, bool ends_line)
{
    for (size_t index = 0; index < OVERRIDABLE_MODES; index++) {
        const ModeInfo *info = &mode_info[index];
        UnusedMode *mode = &printer->checks.unused_modes[index];
        if (step_is(step, info->prefix[0], info->prefix[1])) {
            *mode = (UnusedMode){.value = mode_value(&printer->modes, index)};
            continue;
        }
        if (mode->value == 0) {
            continue;
        }
        const bool is_lost = mode_value(&printer->modes, index) == 0;
        if (step_is(step, ESC, '!')) {
            mode->overridden_by = span_of(&step->command);
        } else if (step->kind == STEP_TEXT && is_lost && mode->overridden_by.length > 0) {
            report(printer, DIAGNOSTIC_MODE_OVERRIDDEN, mode->overridden_by,
                   "ESC ! cancelled the %s that %s had just set, so the text prints without it\n"
                   "ESC ! sets font, emphasis, size and underline together. Send it before %s.",
                   info->name, info->command, info->command);
        }
        /* After anything else has printed, a reset is a fresh start and not a slip. */
        const bool printed = step->kind == STEP_COMMAND && step->command.spec->length != NULL;
        if (step->kind == STEP_TEXT || ends_line || printed) {
            *mode = (UnusedMode){0};
        }
    }
}
