#include "base/array.h"
#include "cli/subcommand.h"

/* Each is defined in the file of its name. The blank lines keep additions from clashing. */

extern const Subcommand render_subcommand;

extern const Subcommand show_subcommand;

/* check, diff */
extern const Subcommand check_subcommand;
extern const Subcommand diff_subcommand;

extern const Subcommand lint_subcommand;

/* trace */
extern const Subcommand trace_subcommand;

extern const Subcommand serve_subcommand;
extern const Subcommand ctl_subcommand;

/* profiles, state */
extern const Subcommand profiles_subcommand;
extern const Subcommand state_subcommand;

static const Subcommand *const subcommands[] = {
    &render_subcommand,

    &show_subcommand,

    /* check, diff */
    &check_subcommand,
    &diff_subcommand,

    &lint_subcommand,

    /* trace */
    &trace_subcommand,

    &serve_subcommand,
    &ctl_subcommand,

    /* profiles, state */
    &profiles_subcommand,
    &state_subcommand,

    NULL,
};

const Subcommand *subcommand_at(size_t index)
{
    return index < ARRAY_LENGTH(subcommands) ? subcommands[index] : NULL;
}
