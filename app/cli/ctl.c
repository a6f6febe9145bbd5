#include <stdlib.h>
#include <string.h>

#include "app/cli/common/arguments.h"
#include "app/cli/common/message.h"
#include "app/server/client.h"
#include "app/server/common/parse.h"
#include "app/server/http/guard.h"
#include "base/array.h"
#include "base/json.h"
#include "base/utf8.h"

#define PRINTER_PATH "/printer"

static const Option options[] = {
    {0, "url", "URL", "The server. The default is $PLATEN_URL, or else http://127.0.0.1:9180."},
    {0, "token", "TOKEN", "The server's token. The default is $PLATEN_TOKEN."},
    {0, "printer", "NAME", "Which of the server's printers. The default is main."},
    {'f', "format", "FORMAT", "Print the state as text or json.", "text|json"},
    {0},
};

static const Example examples[] = {
    {"platen ctl paper=out", "Take the paper out."},
    {"platen ctl paper=ok cover=closed", "Let it print again."},
    {"platen ctl --printer kitchen cover=open", "Open the cover of another printer."},
    {"platen ctl track2=4111111111111111=2512", "Swipe a card through a model's reader."},
    {0},
};

/* The requests of one command line, in the order in which they are made. */
typedef enum CtlAction {
    ACTION_CHANGE,
    ACTION_FEED,
    ACTION_SWIPE,
    ACTION_CLEAR,
    ACTION_COUNT,
} CtlAction;

static const struct {
    enum evhttp_cmd_type method;
    const char *path;
} requests[ACTION_COUNT] = {
    [ACTION_CHANGE] = {EVHTTP_REQ_PATCH, PRINTER_PATH},
    [ACTION_FEED] = {EVHTTP_REQ_POST, PRINTER_PATH "/feed"},
    [ACTION_SWIPE] = {EVHTTP_REQ_POST, PRINTER_PATH "/card"},
    [ACTION_CLEAR] = {EVHTTP_REQ_DELETE, "/receipts"},
};

static bool starts_with(const char *text, const char *prefix)
{
    return strncmp(text, prefix, strlen(prefix)) == 0;
}

static bool classify(const char *word, CtlAction *action)
{
    if (strchr(word, '=') != NULL) {
        *action = starts_with(word, "track") ? ACTION_SWIPE : ACTION_CHANGE;
        return utf8_is_valid((const uint8_t *)word, strlen(word));
    }
    *action = strcmp(word, "feed") == 0 ? ACTION_FEED : ACTION_CLEAR;
    return *action == ACTION_FEED || strcmp(word, "clear") == 0;
}

/* The server judges names and values, so the two never disagree. False when memory runs out. */
static bool add_setting(json_t *body, const char *word)
{
    const char *equals = strchr(word, '=');
    uint64_t number = 0;
    if (equals == NULL) {
        return body != NULL;
    }
    const bool is_number = starts_with(word, "roll_mm=") && parse_whole_number(equals + 1, &number);
    return json_object_setn_new(body, word, (size_t)(equals - word),
                                is_number ? json_integer((json_int_t)number)
                                          : json_string(equals + 1)) == 0;
}

static bool read_words(const Arguments *arguments, json_t *bodies[ACTION_COUNT], PlatenError *error)
{
    for (size_t index = 0; index < arguments->operand_count; index++) {
        const char *word = arguments->operands[index];
        CtlAction action = ACTION_CHANGE;
        if (!classify(word, &action)) {
            return error_set(error, PLATEN_ERROR_INVALID,
                             "'%s' is not feed, clear or a setting such as paper=out", word);
        }
        if (bodies[action] == NULL) {
            bodies[action] = json_object();
        }
        if (!add_setting(bodies[action], word)) {
            return error_out_of_memory(error);
        }
    }
    return true;
}

static json_t *make_requests(const ApiClient *client, json_t *const bodies[ACTION_COUNT],
                             PlatenError *error)
{
    for (size_t action = 0; action < ACTION_COUNT; action++) {
        if (bodies[action] != NULL) {
            json_t *reply = api_client_call(client, requests[action].method, requests[action].path,
                                            bodies[action], error);
            if (reply == NULL) {
                return NULL;
            }
            json_decref(reply);
        }
    }
    return api_client_call(client, EVHTTP_REQ_GET, PRINTER_PATH, NULL, error);
}

static void append_words(Buffer *text, const json_t *state)
{
    Buffer line = {0};
    buffer_append_text(&line,
                       json_is_true(json_object_get(state, "online")) ? "online" : "offline");
    const char *part = NULL;
    for (size_t index = 0; (part = platen_printer_part(index)) != NULL; index++) {
        const char *value = json_string_value(json_object_get(state, part));
        buffer_printf(&line, " %s=%s", part, value != NULL ? value : "unknown");
    }
    const json_t *roll = json_object_get(state, "roll_left_mm");
    if (json_is_integer(roll)) {
        buffer_printf(&line, " roll_mm=%lld", (long long)json_integer_value(roll));
    }
    const json_int_t waiting = json_integer_value(json_object_get(state, "waiting_bytes"));
    if (waiting > 0) {
        buffer_printf(&line, " waiting_bytes=%lld", (long long)waiting);
    }
    message_append(text, "%s", buffer_text(&line));
    text->failed |= line.failed;
    buffer_free(&line);
    const char *fault = json_string_value(json_object_get(state, "fault"));
    if (fault != NULL) {
        message_append(text, "%s", fault);
    }
}

static int print_state(const Arguments *arguments, const json_t *state)
{
    Buffer text = {0};
    if (arguments_is(arguments, "format", "json")) {
        append_json_as(&text, state, JSON_INDENT(2) | JSON_ENSURE_ASCII);
        buffer_append_byte(&text, '\n');
    } else {
        append_words(&text, state);
    }
    const bool done = message_print(&text, stdout);
    buffer_free(&text);
    return done ? EXIT_DONE : EXIT_TROUBLE;
}

static const char *choose_url(const Arguments *arguments)
{
    const char *url = arguments_value(arguments, "url");
    url = url != NULL ? url : getenv("PLATEN_URL");
    return url != NULL && *url != '\0' ? url : "http://127.0.0.1:9180";
}

static int run(const Arguments *arguments)
{
    const ApiClient client = {choose_url(arguments),
                              guard_choose_token(arguments_value(arguments, "token")),
                              arguments_value(arguments, "printer")};
    json_t *bodies[ACTION_COUNT] = {0};
    PlatenError error;
    int status = EXIT_TROUBLE;
    if (read_words(arguments, bodies, &error)) {
        json_t *state = make_requests(&client, bodies, &error);
        status = state != NULL ? print_state(arguments, state) : message_error(&error);
        json_decref(state);
    } else {
        message_usage(arguments->subcommand, "%s", error.message);
    }
    for (size_t action = 0; action < ARRAY_LENGTH(bodies); action++) {
        json_decref(bodies[action]);
    }
    return status;
}

const Subcommand ctl_subcommand = {
    .name = "ctl",
    .summary = "Cause and clear faults in a running virtual printer",
    .usage = "[PART=STATE...] [feed] [clear] [OPTION...]",
    .description = "Changes the printer of platen serve, and prints its state.\n"
                   "\n"
                   "  paper=ok|low|out           cover=closed|open\n"
                   "  cutter=ok|jammed           drawer=closed|open\n"
                   "  head=ok|hot                button=released|pressed\n"
                   "  roll_mm=LENGTH             load a roll; 0 is endless\n"
                   "  track1= track2= track3=    swipe a card\n"
                   "  feed                       press the feed button once\n"
                   "  clear                      delete all receipts",
    .options = options,
    .examples = examples,
    .max_operands = SIZE_MAX,
    .run = run,
};
