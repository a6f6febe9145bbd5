/* Literals: in code, in an object of JSON, or as escapes with no quotes around them. */
#include "formats/input/code.h"

#define QUOTES "\"'`"

/* Reads the string or the list that the cursor has just entered, or passes over another token. */
static bool read_value(CodeCursor *cursor, CodeToken token, Reading *value)
{
    static const CodeLanguage json = {""};
    const CodeToken next = code_peek(*cursor);
    if (token.kind == CODE_STRING && !span_equals(next.text, ":")) {
        code_read_string(&(CodeStrings){value, &json}, token.text, false);
        return true;
    }
    if (!span_equals(token.text, "[") || span_equals(next.text, "{") || next.kind == CODE_CLOSE) {
        return false;
    }
    for (const size_t depth = cursor->depth;
         cursor->depth >= depth && !span_is_empty(cursor->rest);) {
        code_take(cursor);
    }
    read_code((TextSpan){token.text.at, cursor->rest.at}, value);
    return true;
}

/* In an object the job is the value with commands in it, or else the longest. */
static void read_object(TextSpan text, Reading *reading)
{
    Reading best = *reading;
    bool best_has_commands = false;
    bool best_is_content = false;
    TextSpan key = {text.at, text.at};
    const char *rival = NULL; /* Something else that may be part of the job. */
    for (CodeCursor cursor = {text}; !span_is_empty(cursor.rest) && !best.bytes.failed;) {
        const CodeToken before = cursor.last;
        const CodeToken token = code_take(&cursor);
        Reading value = *reading;
        if (token.kind == CODE_JOIN ||
            (span_equals(token.text, "{") && before.kind == CODE_COMMA)) {
            rival = token.text.at;
        }
        key = span_equals(token.text, ":") ? before.text : key;
        if (!read_value(&cursor, token, &value)) {
            continue;
        }
        const bool has_commands = holds_command(&value.bytes);
        bool is_content = span_holds_one_of(key, "text line body");
        const bool failed = value.bytes.failed;
        if (!best_has_commands && (has_commands || value.bytes.length > best.bytes.length)) {
            const Reading beaten = best;
            best = value;
            value = beaten;
            best_has_commands = has_commands;
            const bool was_content = best_is_content;
            best_is_content = is_content;
            is_content = was_content;
        }
        if (is_content || holds_command(&value.bytes) ||
            span_has_one_of(span_of(buffer_text(&value.bytes)), "\n")) {
            rival = token.text.at;
        }
        best.bytes.failed |= failed;
        buffer_free(&value.bytes);
    }
    *reading = best;
    reading->likeness = LIKENESS_CERTAIN;
    if (rival != NULL) {
        reading_fault(reading, rival,
                      "a second string may be part of the job; keep only the job, in one string");
    }
}

/* Where feeds are escapes, a line end is only a fold, and a first line with none is a title. */
static void read_bare(TextSpan text, const char *first_escape, Reading *reading)
{
    const bool is_folded = span_find(text, "\\n") || span_find(text, "\\x0a") ||
                           span_find(text, "\\x0A") || span_find(text, "\\012") ||
                           span_find(text, "\\u000a") || span_find(text, "\\u000A");
    reading->description = "backslash escapes";
    for (bool is_first = true; !span_is_empty(text) && reading_goes_on(reading);) {
        TextSpan line = span_take_line(&text);
        const bool is_blank = span_is_empty(span_trim(line));
        if (line.end < first_escape && (is_blank || *line.at == '#' || (is_folded && is_first))) {
            is_first &= is_blank || *line.at == '#';
            continue;
        }
        is_first = false;
        while (!span_is_empty(line) && !span_equals(line, "\\") && reading_goes_on(reading)) {
            read_literal_character(&line, reading);
        }
        if (!is_folded && span_is_empty(line) && line.end < text.end) {
            buffer_append_byte(&reading->bytes, '\n');
        }
    }
}

static bool is_in_quotes(TextSpan text, const char *place)
{
    TextSpan line = {place, place};
    while (line.at > text.at && line.at[-1] != '\n') {
        line.at--;
    }
    const TextSpan before = {text.at, place};
    return span_has_one_of(line, QUOTES) || span_find(before, "\"\"\"") || span_find(before, "'''");
}

/* The first backslash that begins a byte, and not a path, a name or the fold of a line. */
static const char *find_escape(TextSpan text)
{
    while ((text.at = span_find(text, "\\")) != NULL &&
           !is_one_of(span_peek(text, 1), "xu0123enrt")) {
        text.at++;
    }
    return text.at;
}

static bool starts_object(TextSpan text)
{
    CodeCursor cursor = {text};
    return span_equals(code_take(&cursor).text, "{") && code_take(&cursor).kind != CODE_NUMBER &&
           span_equals(code_take(&cursor).text, ":");
}

void read_string(TextSpan text, Reading *reading)
{
    reading->description = "a string literal";
    reading->likeness = LIKENESS_STRONG;
    TextSpan start = text;
    span_skip_comments(&start);
    const char *escape = find_escape(start);
    if (escape != NULL && !is_in_quotes(text, escape)) {
        read_bare(text, escape, reading);
        if (span_starts_with(start, "echo ") || span_starts_with(start, "printf ")) {
            reading_fault(
                reading, start.at,
                "the shell takes these backslashes away; put the string in single quotes");
        }
    } else if (starts_object(start)) {
        read_object(start, reading);
    } else {
        read_code(text, reading);
    }
}
