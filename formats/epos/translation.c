/* Reading an element's attributes, and writing commands. */

#include "formats/epos/translation.h"

#include <stdio.h>
#include <string.h>

#include "base/numbers.h"
#include "base/utf8.h"
#include "emulator/commands/table.h"
#include "emulator/printer.h"

enum {
    MAX_NOTES = 8,
    MAX_DIGITS = 9,
    TRACKED_ATTRIBUTES = 64,
};

void epos_fault(Translation *translation, const char *format, ...)
{
    if (translation->fault.status != PLATEN_OK) {
        return;
    }
    char words[sizeof translation->fault.message];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(words, sizeof words, format, arguments);
    va_end(arguments);
    error_format(&translation->fault, PLATEN_ERROR_INVALID, "line %zu: %s", translation->line,
                 words);
}

void epos_note(Translation *translation, const char *format, ...)
{
    if (translation->note_count++ >= MAX_NOTES) {
        buffer_append_text(translation->notes, translation->note_count == MAX_NOTES + 1
                                                   ? "more notes are left out\n"
                                                   : "");
        return;
    }
    char words[256];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(words, sizeof words, format, arguments);
    va_end(arguments);
    buffer_printf(translation->notes, "line %zu: ", translation->line);
    utf8_append_printable(translation->notes, words, strlen(words));
    buffer_append_byte(translation->notes, '\n');
}

/* Attributes */

static const char *after(const char *text)
{
    return text + strlen(text) + 1;
}

const char *epos_attribute(Translation *translation, const char *name)
{
    const char *at = buffer_text(&translation->attributes);
    const char *end = at + translation->attributes.length;
    for (size_t index = 0; at < end; at = after(after(at)), index++) {
        if (strcmp(at, name) == 0) {
            translation->read_attributes |= index < TRACKED_ATTRIBUTES ? UINT64_C(1) << index : 0;
            return after(at);
        }
    }
    return NULL;
}

void epos_note_unread_attributes(Translation *translation)
{
    const char *at = buffer_text(&translation->attributes);
    const char *end = at + translation->attributes.length;
    for (size_t index = 0; at < end && index < TRACKED_ATTRIBUTES; at = after(after(at)), index++) {
        if ((translation->read_attributes >> index & 1) == 0) {
            epos_note(translation, "the attribute %.40s of <%s> is not followed", at,
                      translation->element);
        }
    }
}

int epos_number(Translation *translation, const char *name, int least, int most, int otherwise)
{
    const char *text = epos_attribute(translation, name);
    if (text == NULL) {
        return otherwise;
    }
    const char *at = text + strspn(text, XML_SPACE);
    const size_t digits = strspn(at, "0123456789");
    int number = 0;
    for (size_t index = 0; index < min_size(digits, MAX_DIGITS); index++) {
        number = number * 10 + (*at++ - '0');
    }
    if (digits == 0 || at[strspn(at, XML_SPACE)] != '\0' || number < least || number > most) {
        epos_fault(translation, "%s of <%s> is \"%.40s\"; give a whole number from %d to %d", name,
                   translation->element, text, least, most);
        return least;
    }
    return number;
}

int epos_choice(Translation *translation, const char *name, const char *words, int otherwise)
{
    const char *text = epos_attribute(translation, name);
    if (text == NULL) {
        return otherwise;
    }
    int index = 0;
    for (const char *word = words; *word != '\0'; index++) {
        const size_t length = strcspn(word, " ");
        if (strlen(text) == length && memcmp(text, word, length) == 0) {
            return index;
        }
        word += length + (word[length] == ' ');
    }
    epos_fault(translation, "%s of <%s> is \"%.40s\"; use one of: %s", name, translation->element,
               text, words);
    return 0;
}

int epos_switch(Translation *translation, const char *name, int otherwise)
{
    const int index = epos_choice(translation, name, "false true 0 1", ABSENT);
    return index != ABSENT ? index % 2 : otherwise;
}

int epos_required_number(Translation *translation, const char *name, int least, int most)
{
    if (epos_attribute(translation, name) == NULL) {
        epos_fault(translation, "<%s> has no %s; give a whole number from %d to %d",
                   translation->element, name, least, most);
    }
    return epos_number(translation, name, least, most, least);
}

int epos_required_choice(Translation *translation, const char *name, const char *words)
{
    if (epos_attribute(translation, name) == NULL) {
        epos_fault(translation, "<%s> has no %s; use one of: %s", translation->element, name,
                   words);
    }
    return epos_choice(translation, name, words, 0);
}

/* Commands */

void epos_send(Translation *translation, const char *prefix, const int *values, size_t count)
{
    buffer_append_text(translation->job, prefix);
    for (size_t index = 0; index < count; index++) {
        buffer_append_byte(translation->job, (uint8_t)values[index]);
    }
}

void epos_send_counted(Translation *translation, const char *prefix, size_t data_length,
                       const int *values, size_t count)
{
    const int length = (int)(count + data_length);
    epos_send(translation, prefix, VALUES(LOW_HIGH(length)));
    epos_send(translation, "", values, count);
}

void epos_set_mode(Translation *translation, EposMode mode, int value)
{
    static const char prefixes[EPOS_MODE_COUNT][4] = {
        [EPOS_ALIGN] = "\033a",    [EPOS_UPSIDE_DOWN] = "\033{", [EPOS_FONT] = "\033M",
        [EPOS_SIZE] = "\035!",     [EPOS_EMPHASIS] = "\033E",    [EPOS_UNDERLINE] = "\033-",
        [EPOS_REVERSE] = "\035B",  [EPOS_SMOOTH] = "\035b",      [EPOS_COLOUR] = "\035(N",
        [EPOS_CODE_PAGE] = "\033t"};
    if (value == ABSENT || value == translation->modes[mode]) {
        return;
    }
    translation->modes[mode] = value;
    if (mode == EPOS_COLOUR) {
        epos_send_counted(translation, prefixes[mode], 0, VALUES('0', '0' + value));
    } else {
        epos_send(translation, prefixes[mode], VALUES(value));
    }
}

bool epos_model_has(const Translation *translation, const char *command)
{
    const CommandSpec *spec = command_find(command);
    return spec != NULL && printer_supports(translation->printer, spec);
}

static int to_units(Translation *translation, int dots, int units_per_inch)
{
    const int dpi = translation->profile->paper.dpi;
    if (!translation->counts_dots && dpi <= MAX_BYTE && epos_model_has(translation, "GS P")) {
        epos_send(translation, "\035P", VALUES(dpi, dpi));
        translation->counts_dots = true;
    }
    const int64_t units = ((int64_t)dots * units_per_inch + dpi - 1) / dpi;
    return translation->counts_dots ? dots : (int)(units < MAX_WORD ? units : MAX_WORD);
}

int epos_across(Translation *translation, int dots)
{
    return to_units(translation, dots, translation->profile->units.horizontal);
}

int epos_down(Translation *translation, int dots)
{
    return to_units(translation, dots, translation->profile->units.vertical);
}

/* Guess: a printer does not lose the text, or the element that follows it. */
void epos_end_line(Translation *translation)
{
    if (translation->is_mid_line && !translation->is_in_page) {
        buffer_append_byte(translation->job, '\n');
    }
    translation->is_mid_line = false;
}

/* The printer ignores it in mid-line, so it must be sent again when it is next asked for. */
static void set_line_mode(Translation *translation, EposMode mode, int value)
{
    const int before = translation->modes[mode];
    epos_set_mode(translation, mode, value);
    if (translation->is_mid_line && !translation->is_in_page) {
        translation->modes[mode] = before;
    }
}

void epos_place(Translation *translation)
{
    set_line_mode(translation, EPOS_ALIGN,
                  epos_choice(translation, "align", "left center right", ABSENT));
    set_line_mode(translation, EPOS_UPSIDE_DOWN, epos_switch(translation, "rotate", ABSENT));
}
