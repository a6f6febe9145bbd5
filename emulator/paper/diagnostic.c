#include "emulator/paper/diagnostic.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/array.h"

/* When two findings of one code have the same cause. */
typedef enum Cause {
    SAME_MESSAGE,
    SAME_CURE,
    SAME_CODE,
} Cause;

typedef struct CodeInfo {
    const char *name;
    PlatenSeverity severity;
    Cause cause;
} CodeInfo;

/* An error loses something that the job meant to print. */
static const CodeInfo codes[DIAGNOSTIC_CODE_COUNT] = {
    [DIAGNOSTIC_UNKNOWN_COMMAND] = {"unknown-command", PLATEN_SEVERITY_WARNING},
    [DIAGNOSTIC_UNSUPPORTED_COMMAND] = {"unsupported-command", PLATEN_SEVERITY_WARNING},
    [DIAGNOSTIC_BAD_PARAMETER] = {"bad-parameter", PLATEN_SEVERITY_WARNING, SAME_CURE},
    [DIAGNOSTIC_TRUNCATED_COMMAND] = {"truncated-command", PLATEN_SEVERITY_ERROR},
    [DIAGNOSTIC_SWALLOWED_COMMAND] = {"swallowed-command", PLATEN_SEVERITY_ERROR},
    [DIAGNOSTIC_LENGTH_MISMATCH] = {"length-mismatch", PLATEN_SEVERITY_ERROR, SAME_CURE},
    [DIAGNOSTIC_IGNORED_MID_LINE] = {"ignored-mid-line", PLATEN_SEVERITY_WARNING, SAME_CURE},
    [DIAGNOSTIC_MODE_OVERRIDDEN] = {"mode-overridden", PLATEN_SEVERITY_WARNING},
    [DIAGNOSTIC_UNPRINTED_TEXT] = {"unprinted-text", PLATEN_SEVERITY_ERROR},
    [DIAGNOSTIC_NOTHING_PRINTED] = {"nothing-printed", PLATEN_SEVERITY_WARNING},
    [DIAGNOSTIC_LINE_WRAPS] = {"line-wraps", PLATEN_SEVERITY_WARNING, SAME_CODE},
    [DIAGNOSTIC_CUT_THROUGH_PRINT] = {"cut-through-print", PLATEN_SEVERITY_WARNING, SAME_CODE},
    [DIAGNOSTIC_UNREACHED_CUT] = {"unreached-cut", PLATEN_SEVERITY_WARNING},
    [DIAGNOSTIC_UTF8_TEXT] = {"utf8-text", PLATEN_SEVERITY_WARNING, SAME_CODE},
    [DIAGNOSTIC_KANJI_MODE] = {"kanji-mode", PLATEN_SEVERITY_WARNING, SAME_CURE},
    [DIAGNOSTIC_MISSING_GLYPH] = {"missing-glyph", PLATEN_SEVERITY_WARNING, SAME_CURE},
    [DIAGNOSTIC_UTF8_MANGLED] = {"utf8-mangled", PLATEN_SEVERITY_ERROR, SAME_CODE},
    [DIAGNOSTIC_CRLF_MANGLED] = {"crlf-mangled", PLATEN_SEVERITY_ERROR},
    [DIAGNOSTIC_BAD_BARCODE_DATA] = {"bad-barcode-data", PLATEN_SEVERITY_ERROR},
    [DIAGNOSTIC_BAD_CHECK_DIGIT] = {"bad-check-digit", PLATEN_SEVERITY_ERROR},
    [DIAGNOSTIC_CODE128_ASCII_DIGITS] = {"code128-ascii-digits", PLATEN_SEVERITY_WARNING},
    [DIAGNOSTIC_SYMBOL_TOO_WIDE] = {"symbol-too-wide", PLATEN_SEVERITY_ERROR},
    [DIAGNOSTIC_QUIET_ZONE] = {"quiet-zone", PLATEN_SEVERITY_WARNING, SAME_CODE},
    [DIAGNOSTIC_IMAGE_TOO_WIDE] = {"image-too-wide", PLATEN_SEVERITY_WARNING, SAME_CURE},
    [DIAGNOSTIC_IMAGE_STRIPES] = {"image-stripes", PLATEN_SEVERITY_WARNING, SAME_CURE},
    [DIAGNOSTIC_REALTIME_IN_DATA] = {"realtime-in-data", PLATEN_SEVERITY_WARNING, SAME_CODE},
    [DIAGNOSTIC_MISSING_IMAGE] = {"missing-image", PLATEN_SEVERITY_WARNING},
    [DIAGNOSTIC_MEMORY_FULL] = {"memory-full", PLATEN_SEVERITY_ERROR},
    [DIAGNOSTIC_WRONG_MODE] = {"wrong-mode", PLATEN_SEVERITY_WARNING},
    [DIAGNOSTIC_APPROXIMATED] = {"approximated", PLATEN_SEVERITY_NOTE},
    [DIAGNOSTIC_OTHER_LANGUAGE] = {"other-language", PLATEN_SEVERITY_ERROR, SAME_CODE},
    [DIAGNOSTIC_SPELLED_COMMANDS] = {"spelled-commands", PLATEN_SEVERITY_WARNING, SAME_CODE},
    [DIAGNOSTIC_WRONG_CODE_PAGE] = {"wrong-code-page", PLATEN_SEVERITY_WARNING, SAME_CODE},
    [DIAGNOSTIC_ASCII_MANGLED] = {"ascii-mangled", PLATEN_SEVERITY_ERROR, SAME_CODE},
};

const char *platen_diagnostic_code(size_t index)
{
    return index < DIAGNOSTIC_CODE_COUNT ? codes[index].name : NULL;
}

bool diagnostic_find(const char *name, DiagnosticCode *code)
{
    for (size_t index = 0; index < ARRAY_LENGTH(codes); index++) {
        if (strcmp(codes[index].name, name) == 0) {
            *code = (DiagnosticCode)index;
            return true;
        }
    }
    return false;
}

const char *platen_severity_name(PlatenSeverity severity)
{
    static const char *const names[] = {"note", "warning", "error"};
    return names[severity];
}

static bool has_same_cause(const PlatenDiagnostic *entry, const Finding *finding)
{
    const Cause cause = codes[finding->code].cause;
    return cause == SAME_CODE ||
           (cause == SAME_CURE ? strcmp(entry->cure, finding->cure)
                               : strcmp(entry->message, finding->message)) == 0;
}

static PlatenDiagnostic *find_fold(const DiagnosticList *list, const Finding *finding,
                                   size_t most_per_code)
{
    size_t same_code = 0;
    for (size_t index = 0; index < list->count; index++) {
        PlatenDiagnostic *entry = &list->entries[index];
        if (entry->code == codes[finding->code].name &&
            (++same_code >= most_per_code || has_same_cause(entry, finding))) {
            return entry;
        }
    }
    return NULL;
}

bool diagnostic_list_add(DiagnosticList *list, const Finding *finding, size_t most_per_code)
{
    PlatenDiagnostic *earlier = find_fold(list, finding, most_per_code);
    if (earlier != NULL) {
        earlier->repeats++;
        return true;
    }
    PlatenDiagnostic *entries =
        array_grow(list->entries, &list->capacity, list->count + 1, sizeof *entries);
    if (entries == NULL) {
        return false;
    }
    list->entries = entries;
    char *message = strdup(finding->message);
    char *cure = strdup(finding->cure);
    if (message == NULL || cure == NULL) {
        free(message);
        free(cure);
        return false;
    }
    size_t place = list->count++;
    for (; place > 0 && entries[place - 1].offset > finding->offset; place--) {
        entries[place] = entries[place - 1];
    }
    entries[place] = (PlatenDiagnostic){.code = codes[finding->code].name,
                                        .severity = codes[finding->code].severity,
                                        .offset = finding->offset,
                                        .length = finding->length,
                                        .message = message,
                                        .cure = cure};
    return true;
}

bool diagnostic_list_format(DiagnosticList *list, Finding finding, size_t most_per_code,
                            const char *format, va_list arguments)
{
    char text[1024];
    vsnprintf(text, sizeof text, format, arguments);
    char *cure = text + strcspn(text, "\n");
    if (*cure != '\0') {
        *cure++ = '\0';
    }
    finding.message = text;
    finding.cure = cure;
    return diagnostic_list_add(list, &finding, most_per_code);
}

void diagnostic_list_remove(DiagnosticList *list, size_t index)
{
    PlatenDiagnostic *entry = &list->entries[index];
    free((void *)entry->message);
    free((void *)entry->cure);
    memmove(entry, entry + 1, (--list->count - index) * sizeof *entry);
}

void diagnostic_list_free(DiagnosticList *list)
{
    for (size_t index = 0; index < list->count; index++) {
        free((void *)list->entries[index].message);
        free((void *)list->entries[index].cure);
    }
    free(list->entries);
    *list = (DiagnosticList){0};
}
