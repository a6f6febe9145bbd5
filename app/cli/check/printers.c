#include "app/cli/check/printers.h"

#include <stdlib.h>

static bool add_rules(Printers *printers, const char *option, PlatenIgnoreTarget target,
                      PlatenError *error)
{
    size_t cursor = 0;
    const char *pattern = NULL;
    while ((pattern = arguments_next(printers->arguments, option, &cursor)) != NULL) {
        if (!platen_ignore_add(printers->rules, target, pattern, error)) {
            error_prefix(error, "--%s: ", option);
            return false;
        }
    }
    return true;
}

bool printers_open(Printers *printers, const Arguments *arguments, PlatenError *error)
{
    *printers = (Printers){.arguments = arguments, .lock = PTHREAD_MUTEX_INITIALIZER};
    const char *state_folder = arguments_value(arguments, "state");
    printers->rules = platen_ignore_new(NULL, error);
    return printers->rules != NULL && setup_load(&printers->setup, arguments, error) &&
           add_rules(printers, "ignore", PLATEN_IGNORE_TEXT, error) &&
           add_rules(printers, "ignore-code", PLATEN_IGNORE_CODE, error) &&
           add_rules(printers, "ignore-area", PLATEN_IGNORE_AREA, error) &&
           (state_folder == NULL ||
            state_folder_open(&printers->state, state_folder, NULL, FOLDER_READ, error));
}

static void lent_printer_free(LentPrinter *printer)
{
    platen_checker_free(printer->checker);
    platen_profile_free(printer->profile);
    free(printer);
}

void printers_close(Printers *printers)
{
    while (printers->idle != NULL) {
        LentPrinter *printer = printers->idle;
        printers->idle = printer->next;
        lent_printer_free(printer);
    }
    pthread_mutex_destroy(&printers->lock);
    platen_ignore_free(printers->rules);
    state_folder_close(&printers->state);
    setup_free(&printers->setup);
}

static bool set_up(const Printers *printers, LentPrinter *printer, PlatenError *error)
{
    const Arguments *arguments = printers->arguments;
    const char *chosen = arguments_value(arguments, "profile");
    const bool is_named = chosen != NULL || config_names_profile(printer->config);
    printer->profile = config_load_profile(printer->config, chosen, error);
    if (printer->profile == NULL ||
        !setup_apply_settings(arguments, printer->profile, NULL, error)) {
        return false;
    }
    printer->checker = platen_checker_new(is_named ? printer->profile : NULL,
                                          printers->state.memory, printers->setup.flags, error);
    return printer->checker != NULL &&
           (is_named || (config_set_up_checker(printer->config, printer->checker, error) &&
                         setup_apply_settings(arguments, NULL, printer->checker, error)));
}

LentPrinter *printers_lend(Printers *printers, const Config *config, PlatenError *error)
{
    pthread_mutex_lock(&printers->lock);
    LentPrinter **link = &printers->idle;
    while (*link != NULL && (*link)->config != config) {
        link = &(*link)->next;
    }
    LentPrinter *printer = *link;
    if (printer != NULL) {
        *link = printer->next;
    }
    pthread_mutex_unlock(&printers->lock);
    if (printer != NULL) {
        return printer;
    }
    printer = malloc(sizeof *printer);
    if (printer == NULL) {
        error_out_of_memory(error);
        return NULL;
    }
    *printer = (LentPrinter){.config = config};
    if (!set_up(printers, printer, error)) {
        lent_printer_free(printer);
        return NULL;
    }
    return printer;
}

void printers_take_back(Printers *printers, LentPrinter *printer)
{
    if (printer != NULL) {
        pthread_mutex_lock(&printers->lock);
        printer->next = printers->idle;
        printers->idle = printer;
        pthread_mutex_unlock(&printers->lock);
    }
}

bool printers_decode(const Printers *printers, const char *path, Buffer *content, Buffer *notes,
                     PlatenError *error)
{
    Setup setup = printers->setup;
    /* A listing is not guessed, so there is nothing to announce for each of a thousand tests. */
    setup.form = setup.form != NULL ? setup.form : platen_input_form_of_path(path);
    /* The checker translates ePOS, as only it knows the golden's model. */
    return (platen_input_is_epos(content, setup.form) && platen_input_is_epos(content, NULL)) ||
           setup_decode_job(&setup, path, content, notes, error);
}
