/* Statements of pasted code. Each must add literals to the job, or pass on what an earlier one
 * made, so that the bytes are sent in the order in which they are written and once each. */
#include <string.h>

#include "base/numbers.h"
#include "formats/input/code_paste.h"

enum {
    MOST_WORDS_AROUND = 12, /* More words outside the quotes make it prose, not code. */
    MOST_WORDS_BETWEEN = 4,
    MOST_WORDS_OF_PROSE = 400, /* And then the rest need not be read. */
    MOST_SEARCHES = 256,
};

/* Where a shell sends it, or what a log says after it. */
static bool skip_tail(Paste *paste, Statement *statement, CodeToken token)
{
    TextSpan rest = {token.text.at, paste->cursor.rest.end};
    const bool is_redirected =
        paste_has_trait(paste, IS_SHELL) && span_is_one_of(token.text, "> |");
    const bool is_remark =
        !statement->assigns && statement->previous.kind != CODE_JOIN &&
        statement->previous.kind != CODE_COMMA &&
        (span_is_one_of(token.text, "from to") ||
         (span_is_one_of(token.text, "( =") && code_peek(paste->cursor).kind == CODE_NUMBER));
    if (statement->operands == 0 || statement->depth > 0 || !(is_redirected || is_remark)) {
        return false;
    }
    TextSpan tail = code_take_line(&rest);
    if (span_is_empty(tail) || span_has_one_of(tail, is_redirected ? ";&" : ",\"'")) {
        return false;
    }
    if (is_redirected) {
        const bool is_piped = *tail.at == '|';
        while (is_one_of(span_peek(tail, 0), ">| ")) {
            tail.at++;
        }
        statement->target = tail;
        statement->traits |= span_starts_with_one_of(tail, "base64 xxd") ? CALL_DECODES : 0;
        if (is_piped &&
            !span_starts_with_one_of(tail, "base64 lp nc netcat platen socat sudo tee xxd")) {
            paste_refuse_token(paste, tail);
        }
    }
    paste->cursor = (CodeCursor){rest};
    return true;
}

/* Such as [INFO] or [12:00:01], in the label of a log's line. */
static bool skip_label_group(Paste *paste, const Statement *statement, TextSpan opening)
{
    TextSpan rest = {opening.end,
                     opening.end + min_size(span_length(paste->cursor.rest), LONGEST_LABEL)};
    while (!span_is_empty(rest) && !is_one_of(*rest.at, "])([{,\"'\n")) {
        rest.at++;
    }
    const TextSpan inside = {opening.end, rest.at};
    const bool is_words =
        span_has_one_of(inside, ":-") || span_find(inside, " bytes") != NULL ||
        (*opening.at == '[' && is_letter(span_peek(inside, 0))) ||
        (statement->previous.kind == CODE_WORD && statement->previous.text.end == opening.at);
    if (!statement_is_in_label(statement) || *opening.at == '{' || !is_words ||
        !is_one_of(span_peek(rest, 0), "])") ||
        !is_one_of(span_peek((TextSpan){rest.at, paste->cursor.rest.end}, 1), " :[")) {
        return false;
    }
    paste->cursor.rest.at = rest.at;
    return code_take(&paste->cursor).kind == CODE_CLOSE;
}

static void read_punctuation(Paste *paste, Statement *statement, CodeToken token)
{
    const CodeTokenKind before = statement->previous.kind;
    const bool is_label = statement_is_in_label(statement);
    if (token.kind == CODE_ASSIGN || token.kind == CODE_APPEND) {
        const bool is_stream = span_equals(token.text, "<<") && statement->appends;
        if (!is_label && !is_stream) {
            paste_refuse_token(paste, token.text);
        }
        statement->assigns |= token.kind == CODE_ASSIGN;
        statement->appends |= token.kind == CODE_APPEND;
    } else if (token.kind == CODE_OPEN && !skip_label_group(paste, statement, token.text)) {
        /* After data, it would be an index. */
        if (statement->operands > 0 && !statement->is_after_comma &&
            (before == CODE_WORD || before == CODE_STRING || before == CODE_CLOSE) &&
            !span_is_one_of(statement->previous.text, "] byte")) {
            paste_refuse_token(paste, token.text);
        }
        paste_open_bracket(paste, statement, (Bracket){.is_list = true});
    } else if (token.kind == CODE_CLOSE) {
        paste_close_bracket(paste, statement, token.text);
    } else if (token.kind == CODE_COMMA) {
        statement->is_after_comma = true;
    } else if (token.kind == CODE_JOIN && is_label && before == CODE_NUMBER &&
               code_peek(paste->cursor).kind != CODE_NUMBER) {
        paste_refuse_token(paste, statement->previous.text);
    } else if (token.kind == CODE_MARK && !is_label &&
               reading_finds_ellipsis(paste->strings.reading,
                                      (TextSpan){token.text.at, paste->cursor.rest.end})) {
        span_take_line(&paste->cursor.rest);
    } else if (token.kind == CODE_MARK && (!is_label || span_equals(token.text, "?")) &&
               !(statement->operands == 0 && span_is_one_of(token.text, "! * < >")) &&
               !(span_equals(token.text, "?") && code_peek(paste->cursor).kind == CODE_END)) {
        code_refuse(&paste->strings, token.text.at, "'%s' computes bytes, and code is not run",
                    span_excerpt(token.text).text);
    }
}

/* What its calls do to its bytes. */
static void check_calls(Paste *paste, Statement *statement)
{
    Buffer *bytes = paste_bytes(paste);
    const size_t start = statement->holders_used > 0
                             ? paste->holders[statement->first_holder].offset
                             : statement->offset;
    const TextSpan data = {buffer_text(bytes) + start,
                           buffer_text(bytes) + start + paste_data_length(paste, statement)};
    /* Or a long string could be passed on, and searched, any number of times. */
    paste->searches +=
        statement->holders_used > 0 && (statement->traits & (CALL_FORMATS | CALL_PRINTS)) != 0;
    if (paste->searches > MOST_SEARCHES) {
        code_refuse(&paste->strings, statement->start, "too many variables are printed");
        return;
    }
    if ((statement->traits & CALL_FORMATS) != 0 && span_has_one_of(data, "%{")) {
        code_refuse(&paste->strings, statement->start,
                    "the string is a format, and may hold a placeholder");
    }
    if ((statement->traits & CALL_PRINTS) != 0 && paste_has_trait(paste, ENDS_AT_NUL) &&
        memchr(data.at, 0, span_length(data)) != NULL) {
        code_refuse(&paste->strings, statement->start,
                    "a string of C ends at its first zero byte, so the rest is never sent; send it "
                    "with write or fwrite, and its length");
    }
    buffer_append(bytes, "\n", statement->ends_line);
    paste->assigns |= statement->assigns;
    paste->sends |= (statement->traits & CALL_SENDS) != 0;
    paste->encodes |= (statement->traits & CALL_ENCODES) != 0 && !statement->names_latin_1;
    paste->names_latin_1 |= statement->names_latin_1;
    paste->decoded += (statement->traits & CALL_DECODES) != 0;
    paste->statements += statement->literals > 0;
}

/* The holders that it used, and its literals, become one holder. */
static void hand_to_target(Paste *paste, const Statement *statement)
{
    size_t first = statement->holders_used > 0 ? statement->first_holder : paste->holder_count;
    const size_t end = first + statement->holders_used;
    const size_t old = paste_find_holder(paste, statement->target);
    first -= !statement->assigns && old + 1 == first;
    if ((old < paste->holder_count &&
         (old < first || old >= end || (!statement->assigns && old > first))) ||
        (old < paste->holder_count && !statement->assigns && statement->holders_used > 0 &&
         old == statement->first_holder) ||
        (statement->literals > 0 && end != paste->holder_count) || first == MOST_HOLDERS) {
        code_refuse(
            &paste->strings, statement->start,
            "the bytes are not sent in the order in which they are written, and code is not run");
        return;
    }
    const Holder holder = {statement->target,
                           first < end ? paste->holders[first].offset : statement->offset};
    memmove(&paste->holders[first + 1], &paste->holders[end],
            (paste->holder_count - end) * sizeof holder);
    paste->holder_count = paste->holder_count - (end - first) + 1;
    paste->holders[first] = holder;
}

static void read_statement(Paste *paste)
{
    const char *start = code_peek(paste->cursor).text.at;
    Statement statement = {.start = start,
                           .previous.text = {start, start},
                           .target = {start, start},
                           .offset = paste_bytes(paste)->length,
                           .brackets[0] = {.is_list = true}};
    Reading *reading = paste->strings.reading;
    for (CodeToken token = code_take(&paste->cursor);
         token.kind != CODE_END && reading_goes_on(reading) && !skip_tail(paste, &statement, token);
         statement.previous = paste->cursor.last, token = code_take(&paste->cursor)) {
        if (token.kind == CODE_WORD) {
            paste_read_name(paste, &statement, token.text);
        } else if (token.kind == CODE_STRING) {
            paste_read_quoted(paste, &statement, token.text);
        } else if (token.kind == CODE_CHARACTER) {
            paste_add_character(paste, &statement, (TextSpan){token.text.at + 1, token.text.end});
        } else if (token.kind != CODE_NUMBER) {
            read_punctuation(paste, &statement, token);
        } else if (!statement_is_in_label(&statement)) {
            paste_read_number(paste, &statement, token.text);
        }
    }
    if (statement.depth > 0) {
        code_refuse(&paste->strings, statement.previous.text.at,
                    "there is no closing bracket, so it may have been shortened; copy all of it");
    } else if (statement.previous.kind == CODE_JOIN || statement.operands == 0) {
        code_refuse(&paste->strings, start, "this statement may send bytes that are not certain");
    } else if (paste->functions > 0 && paste->statements > 0 && start[-1] == '\n') {
        code_refuse(&paste->strings, start,
                    "this is outside the function, which may run at any time");
    } else if (!span_is_empty(paste->prose)) {
        paste_refuse_token(paste, paste->prose);
    }
    check_calls(paste, &statement);
    hand_to_target(paste, &statement);
}

/* A title, a remark after the job, or a prompt above what it printed. */
static bool skip_prose(Paste *paste)
{
    TextSpan rest = {code_peek(paste->cursor).text.at, paste->cursor.rest.end};
    const bool starts_line =
        rest.at == paste->strings.reading->text || is_one_of(rest.at[-1], "\n \t");
    const TextSpan line = starts_line ? code_take_line(&rest) : (TextSpan){rest.at, rest.at};
    const bool is_prompt = (span_starts_with(line, ">>>") || span_starts_with(line, "$ ")) &&
                           paste->statements == 0 && !span_has_one_of(line, "\"'[") &&
                           !span_starts_with(rest, ">>>");
    if (!is_prompt && !code_is_prose(line)) {
        return false;
    }
    size_t words = 0;
    for (TextSpan each = line; !span_is_empty(each); span_skip_blanks(&each), words++) {
        span_take_word(&each, "");
    }
    paste->words += words;
    if (paste->statements > 0 && ((words < 3 && !is_one_of(line.end[-1], ".!?")) ||
                                  span_starts_with_one_of(line, "return") > 0)) {
        return false;
    }
    paste->prose = paste->statements > 0 ? line : paste->prose;
    paste->cursor = (CodeCursor){rest};
    return true;
}

/* Python's print(job) and print(job.hex()) show bytes, and send none. */
static bool skip_showing(Paste *paste)
{
    TextSpan rest = {code_peek(paste->cursor).text.at, paste->cursor.rest.end};
    TextSpan line = code_take_line(&rest);
    if (paste->strings.has_text || strcmp(paste->strings.language->name, "Python") != 0 ||
        !span_take(&line, "print(") || !paste_is_holder(paste, span_take_word(&line, ".)")) ||
        !span_is_one_of(line, ") .hex())")) {
        return false;
    }
    paste->cursor = (CodeCursor){rest};
    return true;
}

/* xxd -i ends with "job_len = 102;". Other plumbing must leave the job's variables alone. */
static bool skip_plumbing(Paste *paste)
{
    CodeCursor before = paste->cursor;
    if (!code_skip_plumbing(&paste->cursor, &paste->functions)) {
        return false;
    }
    while (before.rest.at < paste->cursor.rest.at) {
        const CodeToken token = code_take(&before);
        int64_t length = 0;
        TextSpan rest = before.rest;
        if (token.kind != CODE_WORD) {
            continue;
        }
        if (paste_is_holder(paste, token.text) && code_peek(before).kind == CODE_ASSIGN) {
            paste_refuse_token(paste, token.text);
        } else if (span_find(token.text, "_len") != NULL && span_take(&rest, " = ") &&
                   span_to_number(span_take_digits(&rest, 10, 15), 10, 15, &length) &&
                   (size_t)length != paste_bytes(paste)->length) {
            code_refuse(&paste->strings, rest.at,
                        "the length is given as %lld, and the array has %zu bytes; copy the job "
                        "again, or correct the length",
                        (long long)length, paste_bytes(paste)->length);
        }
    }
    return true;
}

static void check_whole(Paste *paste, TextSpan text)
{
    CodeStrings *strings = &paste->strings;
    if (paste->holder_count > 1) {
        code_refuse(
            strings, paste->holders[1].name.at,
            "a second list or string is here, and the code does not send both to one place");
    } else if (paste->statements > 1 && !span_is_empty(paste->unknown_call)) {
        paste_refuse_token(paste, paste->unknown_call);
    } else if (paste->statements == 0) {
        code_refuse(strings, text.at, "there is no string or list here; put the job in quotes");
    } else if (paste->decoded > 0 &&
               (paste->decoded < paste->statements || holds_command(paste_bytes(paste)))) {
        code_refuse(strings, text.at, "hex or base64 is mixed with other strings");
    }
    const bool leaves_as_text = paste->sends && !paste->names_latin_1;
    const char *uncertain = paste->encodes || (leaves_as_text && paste_has_trait(paste, SENDS_TEXT))
                                ? strings->first_high
                            : leaves_as_text || paste_has_trait(paste, SOURCE_IS_UTF8)
                                ? strings->first_wide
                                : NULL;
    if (uncertain != NULL) {
        code_refuse(strings, uncertain,
                    "a character above 127 is here, and the bytes that it becomes depend on an "
                    "encoding");
    }
}

/* More than `most` words, beside those that come with each string. */
static bool is_mostly_words(const Paste *paste, size_t most)
{
    return paste->strings.language->name[0] == '\0' && !paste->assigns && !paste->sends &&
           paste->words > most + MOST_WORDS_BETWEEN * paste->strings_read;
}

void read_code(TextSpan text, Reading *reading)
{
    Paste paste = {.strings = {reading, code_language(text),
                               span_holds_one_of(text, "\\u001b \\u001d") &&
                                   !span_holds_one_of(text, "\\033 \\035")},
                   .cursor = {text}};
    while (!span_is_empty(paste.cursor.rest) && reading_goes_on(reading)) {
        if (is_mostly_words(&paste, MOST_WORDS_OF_PROSE) && !reading->is_asked_for &&
            (reading->faults > 0 || paste.statements == 0)) {
            reading->likeness = LIKENESS_NONE;
            return;
        }
        if (code_peek(paste.cursor).kind == CODE_END) {
            code_take(&paste.cursor);
        } else if (!skip_plumbing(&paste) && !skip_showing(&paste) && !skip_prose(&paste)) {
            read_statement(&paste);
        }
    }
    if (reading->faults == 0) {
        check_whole(&paste, text);
    }
    const bool is_code = paste.strings.language->name[0] != '\0' || paste.assigns || paste.sends;
    reading->description = paste.strings_read > 0 ? "a string literal" : "an array of bytes";
    reading->description =
        paste.statements > 1 || paste.sends ? "source code" : reading->description;
    reading->likeness =
        is_code || (paste.strings_read > 0 && !is_mostly_words(&paste, MOST_WORDS_AROUND))
            ? LIKENESS_CERTAIN
            : LIKENESS_FAIR;
}
