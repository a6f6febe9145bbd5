#include "formats/trace/disassemble.h"

#include <string.h>

#include "emulator/commands/symbol_encode.h"
#include "emulator/commands/table.h"
#include "formats/input/notation.h"
#include "profiles/profile.h"

typedef struct Explainer {
    uint8_t first; /* Of the parameters. */
    const uint8_t *params;
    size_t count;
    bool is_short; /* The phrase read past the last parameter. */
    const PlatenProfile *profile;
    Buffer *meaning;
} Explainer;

static unsigned take(Explainer *explainer, size_t width)
{
    if (width > explainer->count) {
        explainer->is_short = true;
        return 0;
    }
    explainer->params += width;
    explainer->count -= width;
    return read_low_first(explainer->params - width, width);
}

/* Empty if there is no such choice. */
static TextSpan choice_at(TextSpan choices, unsigned index)
{
    for (;; index--) {
        const char *bar = span_find(choices, "|");
        if (index == 0) {
            return (TextSpan){choices.at, bar != NULL ? bar : choices.end};
        }
        if (bar == NULL) {
            return (TextSpan){choices.end, choices.end};
        }
        choices.at = bar + 1;
    }
}

static void append_choice(Buffer *meaning, TextSpan choices, unsigned index, unsigned value)
{
    const TextSpan choice = choice_at(choices, index);
    if (span_is_empty(choice)) {
        buffer_printf(meaning, "value %u", value);
    }
    buffer_append(meaning, choice.at, span_length(choice));
}

static void append_name(Buffer *meaning, const char *name, unsigned type)
{
    if (name != NULL) {
        buffer_append_text(meaning, name);
    } else {
        buffer_printf(meaning, "type %u", type);
    }
}

static void append_bits(Buffer *meaning, TextSpan names, unsigned value)
{
    const size_t start = meaning->length;
    for (unsigned bit = 0; bit < 8; bit++) {
        const TextSpan name = choice_at(names, bit);
        if ((value >> bit & 1) != 0 && !span_is_empty(name)) {
            buffer_append_text(meaning, meaning->length > start ? ", " : "");
            buffer_append(meaning, name.at, span_length(name));
        }
    }
    buffer_append_text(meaning, meaning->length > start ? "" : "none");
}

static void append_code_page(const Explainer *explainer, unsigned number)
{
    const PageSlot *slot = &explainer->profile->code_pages[number];
    buffer_printf(explainer->meaning, "%u", number);
    if (slot->kind == PAGE_SINGLE_BYTE) {
        buffer_printf(explainer->meaning, " (%s)", slot->table->name);
    } else if (slot->kind == PAGE_ABSENT) {
        buffer_append_text(explainer->meaning, " (not on this model)");
    }
}

/* The fields that give one byte a name. */
static void append_named(const Explainer *explainer, char field, TextSpan choices, unsigned value)
{
    Buffer *meaning = explainer->meaning;
    if (field == '(') {
        append_choice(meaning, choices, (unsigned)small_number((uint8_t)value), value);
    } else if (field == '<') {
        append_choice(meaning, choices, value & 1, value);
    } else if (field == '[') {
        append_bits(meaning, choices, value);
    } else if (field == 'k') {
        append_name(meaning, barcode_type_name((uint8_t)value), value);
    } else if (field == 'p') {
        append_code_page(explainer, value);
    } else if (field == 'r' && value < NATIONAL_SET_COUNT) {
        buffer_append_text(meaning, national_set_name((int)value));
    } else if (field == 'z' && (value & 0x88) == 0) {
        buffer_printf(meaning, "width x%u, height x%u", (value >> 4) + 1, (value & 7) + 1);
    } else if (field != '_') {
        buffer_printf(meaning, "value %u", value);
    }
}

/* Returns where the phrase goes on. */
static const char *append_field(Explainer *explainer, const char *phrase)
{
    const char field = *phrase++;
    if (field == 'n') {
        buffer_printf(explainer->meaning, "%zu", explainer->count);
    } else if (field == 'c') {
        buffer_append_text(explainer->meaning, cut_name(explainer->profile, explainer->first));
    } else if (field == 'y') {
        const unsigned kind = explainer->first - (unsigned)'0';
        append_name(explainer->meaning,
                    kind < KIND_COUNT ? symbol_kind_name((SymbolKind)kind) : NULL,
                    explainer->first);
    } else if (field == 't') {
        const uint8_t on = (uint8_t)take(explainer, 1);
        const PulseTimes times = pulse_times(on, (uint8_t)take(explainer, 1));
        buffer_printf(explainer->meaning, "on %d ms, off %d ms", times.on_ms, times.off_ms);
    } else if (is_one_of(field, "bBwWs")) {
        const long value = take(explainer, is_one_of(field, "wWs") ? 2 : 1);
        const long factor = is_one_of(field, "BW") ? 8 : 1;
        buffer_printf(explainer->meaning, "%ld",
                      field == 's' && value > INT16_MAX ? value - 0x10000 : value * factor);
    } else if (is_one_of(field, "(<[")) {
        const TextSpan choices = {phrase, phrase + strcspn(phrase, ")>]")};
        append_named(explainer, field, choices, take(explainer, 1));
        return choices.end + 1;
    } else {
        append_named(explainer, field, span_of(""), take(explainer, 1));
    }
    return phrase;
}

void explain_command(const CommandSpec *spec, const uint8_t *bytes, size_t length,
                     const PlatenProfile *profile, Buffer *meaning)
{
    buffer_append_text(meaning, spec->summary);
    const size_t summary_end = meaning->length;
    Explainer explainer = {0, bytes, length, false, profile, meaning};
    take(&explainer, spec->prefix_length);
    const CommandForm *form = command_form(spec, explainer.params, explainer.count);
    take(&explainer, command_length_field(spec));
    explainer.first = explainer.count > 0 ? explainer.params[0] : 0;
    take(&explainer, form == NULL ? 0 : form->key[1] != ANY ? 2 : form->key[0] != ANY);
    const char *at = form != NULL ? form->meaning : spec->meaning;
    buffer_append_text(meaning, at != NULL ? ": " : "");
    while (at != NULL && *at != '\0') {
        if (*at == '%') {
            at = append_field(&explainer, at + 1);
        } else {
            buffer_append_byte(meaning, (uint8_t)*at++);
        }
    }
    if (explainer.is_short || length == spec->prefix_length) {
        buffer_truncate(meaning, summary_end);
    }
}
