#ifndef PLATEN_APP_CLI_CHECK_CONFIG_H
#define PLATEN_APP_CLI_CHECK_CONFIG_H

#include "platen.h"

/* platen.ini: the profile and ignore rules for the goldens in a folder and below it. */

#define CONFIG_FILE_NAME "platen.ini"

/* One file, with all that it inherits from the folders above. NULL is no file at all. */
typedef struct Config Config;

/* Owns each file that has been read. Start it with the rules that hold everywhere, or NULL; those
 * stay the caller's. */
typedef struct ConfigSet {
    PlatenIgnore *common_rules;
    Config *newest;
} ConfigSet;

/* Finds what holds in a folder, given by its real path. Files count up to the top of the Git
 * repository. An error names the file and line. */
bool config_find(ConfigSet *set, const char *real_folder, const Config **config,
                 PlatenError *error);
void config_set_free(ConfigSet *set);

const PlatenIgnore *config_rules(const ConfigSet *set, const Config *config);
/* If a section names this golden, `*rules`, which starts as NULL, gets those above and its own, for
 * the caller to free. */
bool config_own_rules(const Config *config, const char *golden, PlatenIgnore **rules,
                      PlatenError *error);
/* Loads the profile `chosen` if it is not NULL, else the files' own, else the default, and applies
 * the files' settings. */
PlatenProfile *config_load_profile(const Config *config, const char *chosen, PlatenError *error);
bool config_names_profile(const Config *config);
/* Gives the files' settings to a checker that has no profile of its own. */
bool config_set_up_checker(const Config *config, PlatenChecker *checker, PlatenError *error);

#endif
