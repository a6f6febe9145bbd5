#include "app/cli/common/subcommand.h"

#include "base/array.h"

typedef struct CommonOption {
    CommonOptions group;
    Option option;
} CommonOption;

static const CommonOption common_options[] = {
    {COMMON_PROFILE,
     {'p', "profile", "PROFILE",
      "The printer model: a name from 'platen profiles', or an .ini file. Default: default."}},
    {COMMON_PROFILE,
     {0, "set", "KEY=VALUE",
      "Change one key of the profile, such as paper.width=384. Repeatable."}},
    {COMMON_INPUT,
     {0, "input", "FORM",
      "How the job is written down: raw, hex, base64, listing and so on. Default: auto, which "
      "recognises it."}},
    {COMMON_INPUT,
     {0, "stream", "NAME",
      "Which stream of a capture is the job, by its number or name. Default: the only printer's."}},
    {COMMON_INPUT, {0, "max-input", "MEGABYTES", "The limit on one input file. Default: 256."}},
    {COMMON_STATE,
     {0, "state", "DIR",
      "Keep the printer's non-volatile memory, such as stored logos, in this folder."}},
    {COMMON_FINDINGS,
     {0, "disable", "CODES",
      "Leave out the diagnostics with these codes, such as line-wraps,quiet-zone. Repeatable."}},
};

static const Option help_option = {'h', "help", NULL, "Show this help."};

const Option *subcommand_option(const Subcommand *subcommand, size_t index)
{
    for (const Option *own = subcommand->options; own != NULL && own->name != NULL; own++) {
        if (index-- == 0) {
            return own;
        }
    }
    for (size_t at = 0; at < ARRAY_LENGTH(common_options); at++) {
        if ((subcommand->common & common_options[at].group) != 0 && index-- == 0) {
            return &common_options[at].option;
        }
    }
    return index == 0 ? &help_option : NULL;
}

/* Each is defined in the file of its name. The blank lines keep additions from clashing. */

extern const Subcommand render_subcommand;

extern const Subcommand show_subcommand;

/* check, review, diff */
extern const Subcommand check_subcommand;
extern const Subcommand review_subcommand;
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

    /* check, review, diff */
    &check_subcommand,
    &review_subcommand,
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
