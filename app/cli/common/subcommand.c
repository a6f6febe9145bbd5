#include "app/cli/common/subcommand.h"

#include "base/array.h"

typedef struct CommonOption {
    CommonOptions group;
    Option option;
} CommonOption;

static const CommonOption common_options[] = {
    {COMMON_IGNORE,
     {0, "ignore", "REGEX",
      "Let text that matches change, such as '\\d\\d:\\d\\d'. A regular expression, tried on each "
      "line. Repeatable."}},
    {COMMON_IGNORE,
     {0, "ignore-code", "REGEX",
      "Let a barcode or QR code whose data matches change its data and size; '.' matches all. "
      "Repeatable."}},
    {COMMON_IGNORE,
     {0, "ignore-area", "X,Y,W,H",
      "Let the dots in this rectangle change. A negative Y counts from the bottom. Repeatable."}},
    {COMMON_GRAPHICS,
     {'g', "graphics", "KIND", "How to draw. Default: auto, which asks the terminal.",
      "auto|kitty|sixel|blocks"}},
    {COMMON_FLUSH,
     {0, "flush", NULL, "Also print text that has no feed after it, which a printer would keep."}},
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

/* Each is defined in the file of its name. */
extern const Subcommand render_subcommand, show_subcommand, check_subcommand, review_subcommand,
    diff_subcommand, lint_subcommand, trace_subcommand, serve_subcommand, ctl_subcommand,
    profiles_subcommand, state_subcommand;

static const Subcommand *const subcommands[] = {
    &render_subcommand, &show_subcommand,     &check_subcommand, &review_subcommand,
    &diff_subcommand,   &lint_subcommand,     &trace_subcommand, &serve_subcommand,
    &ctl_subcommand,    &profiles_subcommand, &state_subcommand,
};

const Subcommand *subcommand_at(size_t index)
{
    return index < ARRAY_LENGTH(subcommands) ? subcommands[index] : NULL;
}
