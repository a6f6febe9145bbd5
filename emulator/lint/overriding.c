/* ESC ! sets four styles at once, which surprises those who have just set one of them. */

#include "emulator/lint/lint.h"
#include "emulator/state/state.h"

/* In the order of their roles. */
static const char mode_names[OVERRIDABLE_MODES][10] = {"emphasis", "underline", "font", "size"};

/* 0 for the plain style. */
static int mode_value(const Modes *modes, size_t index)
{
    const int values[OVERRIDABLE_MODES] = {
        modes->emphasis, modes->single.underline, (int)modes->font,
        (modes->single.width_factor - 1) * 8 + modes->single.height_factor - 1};
    return values[index];
}

void lint_mode(Printer *printer, const Step *step, bool starts_afresh)
{
    for (size_t index = 0; index < OVERRIDABLE_MODES; index++) {
        UnusedMode *mode = &printer->lint.unused_modes[index];
        if (step_role(step) == ROLE_EMPHASIS + index) {
            *mode = (UnusedMode){mode_value(&printer->modes, index), step->command.spec};
            continue;
        }
        if (mode->value == 0) {
            continue;
        }
        const bool is_lost = mode_value(&printer->modes, index) == 0;
        if (step_role(step) == ROLE_PRINT_MODE) {
            mode->overridden_by = span_of(&step->command);
        } else if (step->kind == STEP_TEXT && is_lost && mode->overridden_by.length > 0) {
            report(printer, DIAGNOSTIC_MODE_OVERRIDDEN, mode->overridden_by,
                   "ESC ! cancelled the %s that %s had just set, so the text prints without it\n"
                   "ESC ! sets font, emphasis, size and underline together. Send it before %s.",
                   mode_names[index], mode->set_by->name, mode->set_by->name);
        }
        /* After anything else has printed, a reset is a fresh start and not a slip. */
        if (step->kind == STEP_TEXT || starts_afresh) {
            *mode = (UnusedMode){0};
        }
    }
}
