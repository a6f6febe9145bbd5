/* The serial number that older Epsons count and print by themselves. */

#include <stdio.h>

#include "base/numbers.h"
#include "emulator/commands/table.h"
#include "emulator/layout/characters.h"
#include "emulator/state/state.h"

enum {
    FIELD_COUNT = 5,
    MAX_DIGITS = 5,
    PAD_WITH_ZEROS = 1,
    PAD_AT_RIGHT = 2,
};

/* The five numbers of GS C ;. Each may be empty, and ends with a semicolon. */
typedef struct Fields {
    int values[FIELD_COUNT]; /* -1 where it is empty. */
    size_t length;           /* As a LengthRule gives it. A bad byte ends the command. */
    bool valid;
} Fields;

static Fields read_fields(const uint8_t *params, size_t available)
{
    Fields fields = {{-1, -1, -1, -1, -1}};
    for (int field = 0, digits = 0; field < FIELD_COUNT;) {
        const uint8_t byte = fields.length++ < available ? params[fields.length - 1] : NUL;
        if (byte == ';') {
            field++;
            digits = 0;
        } else if (byte >= '0' && byte <= '9' && digits++ < MAX_DIGITS) {
            fields.values[field] = 10 * max_int(fields.values[field], 0) + byte - '0';
        } else {
            return fields;
        }
    }
    fields.valid = true;
    return fields;
}

static size_t fields_length(const Printer *printer, const uint8_t *params, size_t available)
{
    (void)printer;
    return read_fields(params, available).length;
}

static void set_in_digits(Printer *printer, const Command *command)
{
    static const int most[FIELD_COUNT] = {UINT16_MAX, UINT16_MAX, UINT8_MAX, UINT8_MAX, UINT16_MAX};
    SerialCounter counter = printer->modes.counter;
    int *const places[FIELD_COUNT] = {&counter.first, &counter.last, &counter.step,
                                      &counter.repeats, &counter.value};
    Fields fields = read_fields(command->params, command->param_count);
    for (int field = 0; field < FIELD_COUNT; field++) {
        fields.valid = fields.valid && fields.values[field] <= most[field];
        *places[field] = fields.values[field] >= 0 ? fields.values[field] : *places[field];
    }
    if (!fields.valid) {
        report_bad_parameter(printer, command,
                             "the first and last number, step, repeats and value in digits, each "
                             "ended by a semicolon");
        return;
    }
    counter.printed = 0;
    printer->modes.counter = counter;
}

static void set_format(Printer *printer, const Command *command)
{
    const int padding = small_number(command->params[1]);
    if (command->params[0] > MAX_DIGITS || padding > PAD_AT_RIGHT) {
        report_bad_parameter(printer, command, "0 to 5 digits, and a padding of 0 to 2");
        return;
    }
    printer->modes.counter.digits = command->params[0];
    printer->modes.counter.padding = padding;
}

static void set_range(Printer *printer, const Command *command)
{
    SerialCounter *counter = &printer->modes.counter;
    counter->first = read_word(command->params);
    counter->last = read_word(command->params + 2);
    counter->step = command->params[4];
    counter->repeats = command->params[5];
    counter->printed = 0;
}

static void set_value(Printer *printer, const Command *command)
{
    printer->modes.counter.value = read_word(command->params);
    printer->modes.counter.printed = 0;
}

static void print_counter(Printer *printer, const Command *command)
{
    SerialCounter *counter = &printer->modes.counter;
    const bool counts =
        counter->first != counter->last && counter->step > 0 && counter->repeats > 0;
    if (counts && (counter->value < min_int(counter->first, counter->last) ||
                   counter->value > max_int(counter->first, counter->last))) {
        counter->value = counter->first;
    }
    char text[32];
    const int length = snprintf(text, sizeof text,
                                counter->padding == PAD_WITH_ZEROS ? "%0*d"
                                : counter->padding == PAD_AT_RIGHT ? "%-*d"
                                                                   : "%*d",
                                counter->digits, counter->value);
    /* A number that is too long loses its first digits. */
    characters_print_own(printer, text + (counter->digits > 0 ? length - counter->digits : 0),
                         span_of(command));
    if (counts && ++counter->printed >= counter->repeats) {
        const int next =
            counter->value + (counter->first < counter->last ? counter->step : -counter->step);
        counter->value = next >= 0 && next <= UINT16_MAX ? next : counter->first;
        counter->printed = 0;
    }
}

static const CommandSpec rows[] = {
    {"GS C 0", PREFIX(GS, 'C', '0'), "bb", "Select how the counter prints", set_format,
     .meaning = "%b digits, %(spaces before|zeros before|spaces after)"},
    {"GS C 1", PREFIX(GS, 'C', '1'), "wwbb", "Set the counter's range", set_range,
     .traits = MAY_TAKE_TEN, .meaning = "from %w to %w in steps of %b, each %b times"},
    {"GS C 2", PREFIX(GS, 'C', '2'), "w", "Set the counter", set_value, .traits = MAY_TAKE_TEN,
     .meaning = "%w"},
    /* In a profile, a semicolon would open a comment. */
    {"GS C 0x3B", PREFIX(GS, 'C', ';'), "", "Set the counter and its range in digits",
     set_in_digits, fields_length},
    {"GS c", PREFIX(GS, 'c'), "", "Put the counter in the line, and count on", print_counter,
     .traits = TOUCHES_PAPER},
};

const CommandFamily counter_commands = COMMAND_FAMILY("Counter", rows);
