/* A job in another printer language, or a request that was meant for a web server. All else that
 * goes wrong follows from that. */

#include <string.h>

#include "base/array.h"
#include "base/numbers.h"
#include "base/utf8.h"
#include "emulator/lint/review.h"

enum {
    BYTES_TO_JUDGE = 2048,
    SURE = 3, /* The weight of marks that names a language. */
    LONGEST_REQUEST_LINE = 1024,
};

typedef enum Dialect {
    DIALECT_HTTP,
    DIALECT_TLS,
    DIALECT_EPOS,
    DIALECT_DOCUMENT,
    DIALECT_TSPL,
    DIALECT_CPCL,
    DIALECT_ZPL,
    DIALECT_EPL,
    DIALECT_OPOS,
    DIALECT_PCL,
    DIALECT_STAR,
    DIALECT_ESC_P,
    DIALECT_COUNT,
} Dialect;

#define LABEL_CURE                                                                                 \
    "Set the client or its library to ESC/POS, often called receipt mode, or send the job to a "   \
    "label printer."
#define DRIVER_CURE "Print through a raw queue, or install the receipt printer's own driver."

static const struct {
    char name[48];
    char cure[168];
} dialects[DIALECT_COUNT] = {
    [DIALECT_HTTP] = {"an HTTP request",
                      "This port takes bare bytes: write them to a TCP socket. A browser cannot, "
                      "and needs ePOS-Print or a program in between."},
    [DIALECT_TLS] = {"the start of an HTTPS or TLS connection",
                     "This port takes bare bytes: write them to a plain TCP socket."},
    [DIALECT_EPOS] = {"ePOS-Print XML", "Post it to the printer's ePOS service over HTTP, and not "
                                        "to the raw port."},
    [DIALECT_DOCUMENT] = {"a PDF or PostScript document", DRIVER_CURE},
    [DIALECT_TSPL] = {"TSPL, the language of TSC label printers", LABEL_CURE},
    [DIALECT_CPCL] = {"CPCL, a language of mobile label printers", LABEL_CURE},
    [DIALECT_ZPL] = {"ZPL, the language of Zebra label printers", LABEL_CURE},
    [DIALECT_EPL] = {"EPL, the language of Eltron label printers", LABEL_CURE},
    [DIALECT_OPOS] = {"OPOS markup, such as ESC |cA",
                      "Only an OPOS, JavaPOS or POS for .NET driver reads it. Print through that, "
                      "or send the ESC/POS commands, such as ESC a 1 for ESC |cA."},
    [DIALECT_PCL] = {"PCL, the language of office printers", DRIVER_CURE},
    [DIALECT_STAR] = {"in a language of Star printers",
                      "Set the client's printer type to Epson or ESC/POS. A Star printer takes "
                      "that once it is switched to its ESC/POS emulation."},
    [DIALECT_ESC_P] = {"ESC/P, the language of dot matrix printers",
                       "ESC/P and ESC/POS share only a few commands. Choose an ESC/POS driver or "
                       "library, and take the commands from the receipt printer's manual."},
};

/* Something that one language writes and receipts do not. In a pattern, # is a number, ~ any
 * spaces, $ a line's end, ? a byte of 0 to 5 or its digit, _ any small letters and = a capital. */
typedef struct DialectMark {
    char pattern[24];
    uint8_t dialect;
    uint8_t weight;
} DialectMark;

/* At the start of the job. */
static const DialectMark openings[] = {
    {"\026\003?", DIALECT_TLS, 3},
    {"%PDF-#", DIALECT_DOCUMENT, 3},
    {"%!PS", DIALECT_DOCUMENT, 3},
    {"\033%-12345X", DIALECT_PCL, 3},
};

/* At the start of a line. */
static const DialectMark line_marks[] = {
    {"SIZE ~#~_~,~#", DIALECT_TSPL, 2},
    {"GAP ~#~_~,~#", DIALECT_TSPL, 1},
    {"CLS~$", DIALECT_TSPL, 1},
    {"PRINT ~#", DIALECT_TSPL, 1},
    {"DIRECTION ~#", DIALECT_TSPL, 1},
    {"TEXT ~#~,~#~,~\"", DIALECT_TSPL, 3},
    {"BARCODE ~#~,~#~,~\"", DIALECT_TSPL, 3},
    {"QRCODE ~#~,~#~,~=~,", DIALECT_TSPL, 3},
    {"BITMAP ~#,~#,~#,~#,~#,", DIALECT_TSPL, 3},
    {"! ~# ~# ~# ~# ~#~$", DIALECT_CPCL, 3},
    {"! U1 ==", DIALECT_CPCL, 3},
    {"! UTILITIES", DIALECT_CPCL, 3},
    {"TEXT # # # # ", DIALECT_CPCL, 2},
    {"PRINT~$", DIALECT_CPCL, 1},
    {"N~$", DIALECT_EPL, 1},
    {"P#~$", DIALECT_EPL, 1},
    {"=#,#,#,#,#,#,=,", DIALECT_EPL, 3},
    {"B#,#,#,#,#,#,#,=,", DIALECT_EPL, 3},
    {"B#,#,#,#=,#,#,#,=,", DIALECT_EPL, 3},
    {"B#,#,#,=#,#,#,#,=,", DIALECT_EPL, 3},
    {"GW#,#,#,#", DIALECT_EPL, 2},
    {"@PJL ", DIALECT_PCL, 3},
};

/* Anywhere between ESC/POS commands. */
static const DialectMark inline_marks[] = {
    {"^XA", DIALECT_ZPL, 2},
    {"^XZ", DIALECT_ZPL, 1},
    {"^xa^", DIALECT_ZPL, 3},
    {"^FO#,", DIALECT_ZPL, 1},
    {"^FT#,", DIALECT_ZPL, 1},
    {"^FD", DIALECT_ZPL, 1},
    {"~DG=", DIALECT_ZPL, 2},
    {"<epos-print", DIALECT_EPOS, 3},
    {"\033|_=", DIALECT_OPOS, 9},
    {"\033|#_=", DIALECT_OPOS, 9},
    {"\033|!_=", DIALECT_OPOS, 9},
    {"\033%-12345X", DIALECT_PCL, 9},
    {"\033E\033", DIALECT_PCL, 1},
    {"\033&l#", DIALECT_PCL, 3},
    {"\033&_#", DIALECT_PCL, 2},
    {"\033*b#", DIALECT_PCL, 3},
    {"\033*p#", DIALECT_PCL, 3},
    {"\033*r#", DIALECT_PCL, 2},
    {"\033*t#R", DIALECT_PCL, 3},
    {"\033(s#", DIALECT_PCL, 3},
    {"\033(#=", DIALECT_PCL, 2},
    {"\033*rA", DIALECT_STAR, 3},
    {"\033*rR", DIALECT_STAR, 3},
    {"\033\035a?", DIALECT_STAR, 3},
    {"\033\035t", DIALECT_STAR, 3},
    {"\033\035y=", DIALECT_STAR, 3},
    {"\033\035x=", DIALECT_STAR, 3},
    {"\033\035=", DIALECT_STAR, 2},
    {"\033\035S\001", DIALECT_STAR, 1},
    {"\033\035\003", DIALECT_STAR, 2},
    {"\033\036F", DIALECT_STAR, 3},
    {"\033\036_?", DIALECT_STAR, 2},
    {"\033i??", DIALECT_STAR, 2},
    {"\033b", DIALECT_STAR, 2},
    {"\033h?", DIALECT_STAR, 2},
    {"\033z?", DIALECT_STAR, 1},
    {"\033d?", DIALECT_STAR, 1},
    {"\033\007", DIALECT_STAR, 2},
    {"\033E=", DIALECT_STAR, 1},
    {"\033F", DIALECT_STAR, 1},
    {"\0334", DIALECT_STAR, 1},
    {"\033\001@EJL", DIALECT_ESC_P, 9},
    {"\033(U\001", DIALECT_ESC_P, 3},
    {"\033(G\001", DIALECT_ESC_P, 3},
    {"\033(C\002", DIALECT_ESC_P, 3},
    {"\033ia?", DIALECT_ESC_P, 3},
    {"\033x?", DIALECT_ESC_P, 2},
    {"\033k?", DIALECT_ESC_P, 2},
    {"\033\017", DIALECT_ESC_P, 2},
    {"\033P", DIALECT_ESC_P, 1},
    {"\033g", DIALECT_ESC_P, 1},
    {"\033l", DIALECT_ESC_P, 1},
    {"\033Q", DIALECT_ESC_P, 1},
    {"\033C", DIALECT_ESC_P, 1},
    {"\033H", DIALECT_ESC_P, 1},
    {"\0330", DIALECT_ESC_P, 1},
    {"\033E=", DIALECT_ESC_P, 1},
    {"\033F", DIALECT_ESC_P, 1},
    {"\0334", DIALECT_ESC_P, 1},
    {"\f", DIALECT_ESC_P, 1},
};

typedef struct Evidence {
    int weights[DIALECT_COUNT];
    bool line_seen[ARRAY_LENGTH(line_marks)], inline_seen[ARRAY_LENGTH(inline_marks)];
    int native; /* Commands that begin with GS or FS, which only ESC/POS has. */
} Evidence;

static const uint8_t *pass(const uint8_t *at, const uint8_t *end, const char *set)
{
    while (at < end && *at != NUL && strchr(set, *at) != NULL) {
        at++;
    }
    return at;
}

static bool is_capital(uint8_t byte)
{
    return byte >= 'A' && byte <= 'Z';
}

static bool fits(char wanted, uint8_t byte)
{
    switch (wanted) {
    case '#':
        return is_ascii_digit(byte);
    case '$':
        return byte == CR || byte == LF;
    case '?':
        return small_number(byte) <= 5;
    case '=':
        return is_capital(byte);
    default:
        return byte == (uint8_t)wanted;
    }
}

/* A pattern's first character stands for itself, unless it is =. */
static bool matches(const char *pattern, const uint8_t *at, const uint8_t *end)
{
    if (!fits(*pattern++, *at++)) {
        return false;
    }
    for (; *pattern != '\0'; pattern++) {
        if (*pattern == '~' || *pattern == '_') {
            at = pass(at, end, *pattern == '~' ? " " : "abcdefghijklmnopqrstuvwxyz");
        } else if (at == end ? *pattern != '$' : !fits(*pattern, *at)) {
            return false;
        } else {
            at = *pattern == '#' ? pass(at, end, "0123456789.") : at + (at < end);
        }
    }
    return true;
}

/* Each mark counts once. True if one of ESC and more stands here, which ESC/POS would misread. */
static bool weigh(const DialectMark *marks, size_t count, bool *seen, const uint8_t *at,
                  const uint8_t *end, Evidence *evidence)
{
    bool found = false;
    for (size_t index = 0; index < count; index++) {
        if (matches(marks[index].pattern, at, end)) {
            evidence->weights[marks[index].dialect] += seen[index] ? 0 : marks[index].weight;
            found = seen[index] = true;
        }
    }
    return found;
}

static bool is_http_request(const uint8_t *at, const uint8_t *end)
{
    const uint8_t *target = pass(at, end, "ABCDEFGHIJKLMNOPQRSTUVWXYZ");
    if (target == at || end - target < 2 || *target++ != SP) {
        return false;
    }
    const uint8_t *version =
        memchr(target, SP, min_size((size_t)(end - target), LONGEST_REQUEST_LINE));
    return version != NULL && matches(" HTTP/#$", version, end);
}

/* Reads as far as the first ESC/POS command with data, in which anything may stand. */
static void gather(const Review *review, Evidence *evidence)
{
    const uint8_t *bytes = review->bytes;
    const uint8_t *end = bytes + review->length;
    /* Marks with an ESC in them always upset the printer, so a quiet job has none. */
    const bool is_upset = review->receipt->diagnostics.count > 0;
    bool starts_line = true;
    for (size_t at = 0; at < min_size(review->length, BYTES_TO_JUDGE);) {
        const uint8_t byte = bytes[at];
        if (starts_line && byte > SP && byte <= 'T') {
            weigh(line_marks, ARRAY_LENGTH(line_marks), evidence->line_seen, bytes + at, end,
                  evidence);
        }
        const bool is_foreign =
            (byte == '^' || byte == '~' || byte == '<' || (is_upset && byte < SP && byte != LF)) &&
            weigh(inline_marks, ARRAY_LENGTH(inline_marks), evidence->inline_seen, bytes + at, end,
                  evidence);
        const CommandSpec *spec = byte < SP && !is_foreign ? review_command_at(review, at) : NULL;
        evidence->native += spec != NULL && (byte == GS || byte == FS);
        if (spec != NULL && spec->length != NULL && spec->role != ROLE_CUT) {
            return;
        }
        starts_line = byte < SP || (starts_line && byte == SP);
        const bool takes_next = byte == ESC && at + 1 < review->length && bytes[at + 1] != ESC;
        at = spec != NULL ? review_command_end(review, spec, at) : at + 1 + takes_next;
    }
}

bool review_language(Review *review)
{
    if (review->length == 0) {
        return false;
    }
    const uint8_t *end = review->bytes + review->length;
    Evidence evidence = {0};
    bool seen[ARRAY_LENGTH(openings)] = {0};
    if (is_http_request(review->bytes, end)) {
        evidence.weights[DIALECT_HTTP] = SURE;
    } else if (!weigh(openings, ARRAY_LENGTH(openings), seen, review->bytes, end, &evidence)) {
        gather(review, &evidence);
    }
    size_t best = 0;
    for (size_t dialect = 0; dialect < DIALECT_COUNT; dialect++) {
        best = evidence.weights[dialect] > evidence.weights[best] ? dialect : best;
    }
    if (evidence.weights[best] < SURE + 2 * evidence.native) {
        return false;
    }
    review_explain(review, 0, SIZE_MAX);
    review_add(review, DIAGNOSTIC_OTHER_LANGUAGE, (Span){0, review->length},
               "the job is %s, and not ESC/POS, so it prints as stray text or not at all\n%s",
               dialects[best].name, dialects[best].cure);
    return true;
}
