/* What is known of programming languages: how to tell them, and what their common words do. */
#include <string.h>

#include "base/array.h"
#include "base/numbers.h"
#include "formats/input/code.h"

enum {
    OUTLINE_BYTES = 2048
};

/* The one with the most marks wins, and then the first. */
static const CodeLanguage languages[] = {
    {""},
    {"the shell", IS_SHELL | INTERPOLATES | SOURCE_IS_UTF8,
     " printf '| printf \"| echo -| echo '| echo $'|> /dev/", "COMMAND | xxd"},
    {"Pascal", NO_ESCAPES, "#27|#29|#$1", "for C in Job do Write(IntToHex(Ord(C), 2));"},
    {"Perl", RAW_SINGLE_QUOTES | INTERPOLATES | SOURCE_IS_UTF8,
     " my $v|my $v =| use strict| print $v \"", "print unpack('H*', $job);"},
    {"PHP", RAW_SINGLE_QUOTES | INTERPOLATES | SOURCE_IS_UTF8,
     "?php|$v| echo \"|\" . |' . |) . |).\"|\".chr(|\".\"", "echo bin2hex($job);"},
    {"Visual Basic", NO_ESCAPES | SENDS_TEXT, " Dim | vbCr| vbLf|) & |\" & |)&\"|CHR$|Chr$|ChrW",
     "Console.WriteLine(BitConverter.ToString(job))"},
    {"C", GREEDY_HEX | SOURCE_IS_UTF8 | ENDS_AT_NUL,
     " char |char *|char*|uint8_t|std::|printf(|fputs(|fwrite(|Serial.|sizeof|strlen(|NSString",
     "for (size_t i = 0; i < length; i++) printf(\"%02x\", (unsigned char)job[i]);"},
    {"Go", SOURCE_IS_UTF8, " := |[]byte| func |fmt.", "fmt.Printf(\"%x\\n\", job)"},
    {"Kotlin", NO_OCTAL | INTERPOLATES | SENDS_TEXT, " val | fun |byteArrayOf|\".toByteArray",
     "println(job.contentToString())"},
    {"JavaScript", SENDS_TEXT,
     " const | let |Buffer.|Uint8Array|require(|console.|qz.|: string|.push(",
     "console.log(Buffer.from(job).toString('hex'))"},
    {"Python", 0, " b'| b\"|(b'|(b\"|f\"|f'|.encode(| def |bytearray|bytes(|._raw(| print(",
     "print(job.hex())"},
    {"C#", GREEDY_HEX | NO_OCTAL | SENDS_TEXT,
     " string |const string|Encoding.|GetBytes|.Write|.Append|.Send|Console.|using System",
     "Console.WriteLine(BitConverter.ToString(job));"},
    {"Java", SENDS_TEXT, " String |getBytes|out.print|out.write|OutputStream| final |byte[]|(byte)",
     "System.out.println(Arrays.toString(job));"},
    {"Lua", NO_OCTAL | SOURCE_IS_UTF8, " local ", "print(table.concat({job:byte(1, -1)}, ','))"},
    {"Ruby", RAW_SINGLE_QUOTES | SOURCE_IS_UTF8, " puts |TCPSocket|File.open| require '",
     "puts job.unpack1('H*')"},
};

/* The start of the code, with each string as its opening quote and each $name as $v. */
static void make_outline(TextSpan text, char outline[OUTLINE_BYTES])
{
    CodeCursor cursor = {text};
    size_t used = 0;
    while (!span_is_empty(cursor.rest)) {
        const CodeCursor before = cursor;
        const CodeToken token = code_take(&cursor);
        TextSpan shown = {token.text.at, cursor.rest.at};
        if (token.kind == CODE_STRING) {
            TextSpan rest = token.text;
            shown.end = span_take_word(&rest, "\"'`").end + 1;
        } else if (token.kind == CODE_WORD && *shown.at == '$' && span_length(shown) > 1) {
            shown = span_of("$v");
        }
        if (used + span_length(shown) + 2 > OUTLINE_BYTES) {
            break;
        }
        outline[used] = ' ';
        used += before.last.kind == CODE_END || token.text.at != before.rest.at;
        memcpy(outline + used, shown.at, span_length(shown));
        used += span_length(shown);
    }
    outline[used] = '\0';
}

const CodeLanguage *code_language(TextSpan text)
{
    char outline[OUTLINE_BYTES];
    make_outline(text, outline);
    const CodeLanguage *best = &languages[0];
    size_t most = 0;
    for (size_t index = 1; index < ARRAY_LENGTH(languages); index++) {
        size_t count = 0;
        for (const char *marks = languages[index].marks; *marks != '\0'; marks += *marks == '|') {
            char mark[16] = {0};
            const size_t length = strcspn(marks, "|");
            memcpy(mark, marks, min_size(length, sizeof mark - 1));
            count += strstr(outline, mark) != NULL;
            marks += length;
        }
        best = count > most ? &languages[index] : best;
        most = max_size(count, most);
    }
    return best;
}

/* A function is known if its name is made of these alone, as SendStringToPrinter is. */
static const struct {
    char parts[160];
    unsigned traits;
} vocabulary[] = {
    {"all async array buffer builder byte bytes cmd command contents data file from get io new "
     "output printer range socket stream string sync to u8 uint8 unwrap _",
     0},
    {"raw send transmit write", CALL_SENDS},
    {"fputs fwrite", CALL_SENDS | CALL_TAKES_FILE},
    {"echo lprint print", CALL_SENDS | CALL_PRINTS},
    {"fprintf printf", CALL_SENDS | CALL_PRINTS | CALL_FORMATS},
    {"puts", CALL_SENDS | CALL_ADDS_LINE},
    {"line lines ln log", CALL_ADDS_LINE},
    {"add extend put", CALL_APPENDS},
    {"append concat push", CALL_APPENDS | CALL_TAKES_LIST},
    {"list of", CALL_TAKES_LIST},
    {"encode getbytes tobytearray", CALL_ENCODES},
    {"atob b64decode base64 base64_decode decodehex fromhex hex hex2bin unhexlify", CALL_DECODES},
    {"! format sprintf", CALL_FORMATS},
};

unsigned code_call_traits(TextSpan name)
{
    unsigned traits = 0;
    while (!span_is_empty(name)) {
        size_t longest = 0;
        unsigned found = CALL_UNKNOWN;
        for (size_t row = 0; row < ARRAY_LENGTH(vocabulary); row++) {
            const size_t length = span_starts_with_one_of(name, vocabulary[row].parts);
            found = length > longest ? vocabulary[row].traits : found;
            longest = max_size(length, longest);
        }
        if (longest == 0) {
            const TextSpan tail = {name.end - min_size(span_length(name), 4), name.end};
            return CALL_UNKNOWN | (span_holds_one_of(tail, "ln line log") ? CALL_ADDS_LINE : 0);
        }
        traits |= found;
        name.at += longest;
    }
    return traits;
}

bool code_is_control_word(TextSpan word)
{
    return span_is_one_of(word, "case do elif else elseif for foreach if loop repeat switch unless "
                                "until when while");
}

bool code_is_prose(TextSpan line)
{
    TextSpan start = line;
    const TextSpan first = span_take_word(&start, ":");
    if (span_is_empty(line) || span_has_one_of(line, "\"`[]{}()=;+&$<>|#\\") ||
        (code_is_control_word(first) && line.end[-1] != '.' && line.end[-1] != '?')) {
        return false;
    }
    for (const char *at = line.at; at < line.end; at++) {
        const bool is_inside = at > line.at && at + 1 < line.end && is_letter(at[1]);
        if ((*at == '\'' && !(is_inside && at > line.at + 1 && is_letter(at[-2]))) ||
            (*at == '.' && is_inside && line.end[-1] != ':')) {
            return false;
        }
    }
    return line.end[-1] == ':' || (code_call_traits(first) & CALL_SENDS) == 0;
}

/* Whether a call opens, closes or waits. */
static bool is_plumbing_call(TextSpan name, TextSpan rest)
{
    return span_is_one_of(name,
                          "BufferedOutputStream DataOutputStream OutputStreamWriter PrintStream "
                          "PrintWriter StreamWriter "
                          "accept close connect create_connection createConnection Dial Dispose "
                          "fclose fflush File FileOutputStream flush fopen fsockopen "
                          "getOutputStream GetStream Network open printStackTrace require Serial "
                          "SerialPort settimeout shutdown sleep Socket TcpClient Usb") ||
           (span_is_one_of(name, "begin destroy end main") &&
            (span_starts_with(rest, "()") || is_digit(span_peek(rest, 1))));
}

/* Whether the rest of a statement has nothing that could be data, as far as any block. */
static bool skip_harmless_rest(CodeCursor *cursor)
{
    for (CodeToken last = cursor->last; last.kind != CODE_END;) {
        const CodeToken token = code_take(cursor);
        if (token.kind == CODE_OPEN && *token.text.at == '{' &&
            (cursor->depth == 1 || last.kind == CODE_CLOSE || last.kind == CODE_MARK)) {
            cursor->depth = 0;
            cursor->last.kind = CODE_END;
            return true;
        }
        if ((token.kind == CODE_STRING && span_holds_one_of(token.text, "\\x \\u00 \\0 \\n \\e")) ||
            (token.kind == CODE_WORD && span_peek(cursor->rest, 0) == '(' &&
             (code_call_traits(code_last_name(token.text)) & (CALL_SENDS | CALL_APPENDS)) != 0)) {
            return false;
        }
        last = token;
    }
    return true;
}

/* Such as "def print_job():" and "public void print() throws IOException {". */
static bool skip_function_head(CodeCursor *cursor)
{
    TextSpan rest = cursor->rest;
    const TextSpan line = code_take_line(&rest);
    if (span_is_empty(line) || !is_one_of(line.end[-1], ":{)") || !span_has_one_of(line, "(") ||
        span_has_one_of(line, "=\"';")) {
        return false;
    }
    *cursor = (CodeCursor){rest};
    return true;
}

static bool skip_statement(CodeCursor *cursor, size_t *functions)
{
    CodeToken token = code_take(cursor);
    if (token.kind == CODE_CLOSE || span_is_one_of(token.text, "<")) {
        span_take(&cursor->rest, "?php");
        cursor->last.kind = CODE_END;
        return token.kind == CODE_CLOSE || cursor->rest.at > token.text.end;
    }
    if (span_is_one_of(token.text, "async def fn fun func function int private protected public "
                                   "static sub void") &&
        skip_function_head(cursor)) {
        return ++*functions == 1; /* Two could be called in any order. */
    }
    if (span_is_one_of(token.text, "begin catch class end except finally from import namespace "
                                   "package try use") ||
        span_equals(code_peek(*cursor).text, "class") ||
        (span_equals(token.text, "using") && code_peek(*cursor).kind == CODE_WORD)) {
        return skip_harmless_rest(cursor);
    }
    for (CodeTokenKind before = CODE_END; token.kind != CODE_END; token = code_take(cursor)) {
        if (token.kind == CODE_WORD && span_peek(cursor->rest, 0) == '(') {
            const bool flushes =
                span_equals(token.text, "qz.print") && span_starts_with(cursor->rest, "()");
            return (flushes || is_plumbing_call(code_last_name(token.text), cursor->rest)) &&
                   skip_harmless_rest(cursor);
        }
        if (token.kind == CODE_NUMBER) { /* As in "port = 9100" and "return 0". */
            return (before == CODE_ASSIGN || span_equals(token.text, "0")) &&
                   code_take(cursor).kind == CODE_END;
        }
        if (token.kind == CODE_STRING || token.kind == CODE_APPEND ||
            code_is_control_word(token.text)) {
            return false;
        }
        before = token.kind;
    }
    return false;
}

bool code_skip_plumbing(CodeCursor *cursor, size_t *functions)
{
    CodeCursor ahead = *cursor;
    if (!skip_statement(&ahead, functions)) {
        return false;
    }
    /* A block may open on a line of its own. */
    TextSpan next = span_trim(ahead.rest);
    if (span_take(&next, "{\n") && !is_digit(span_peek(span_trim(next), 0))) {
        ahead.rest.at = next.at;
    }
    *cursor = ahead;
    return true;
}
