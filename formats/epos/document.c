/* The envelope and the nesting of elements, as Expat reports them. */

/* Expat 2.9 prefers positions of 64 bits, which 2.5 does not have. */
#pragma GCC diagnostic ignored "-Wdeprecated-declarations"

#include <expat.h>
#include <stdlib.h>
#include <string.h>

#include "base/numbers.h"
#include "base/saved_text.h"
#include "base/spelling.h"
#include "base/utf8.h"
#include "formats/epos/translation.h"

enum {
    MAX_DEPTH = 16,
    GLANCE_BYTES = 4096,
    SEPARATOR = ' ', /* Between a namespace and a name. */
};

typedef enum NodeKind {
    NODE_TOP,
    NODE_ENVELOPE,
    NODE_HEADER, /* Or anything in it. */
    NODE_BODY,
    NODE_PRINT,
    NODE_ELEMENT,
} NodeKind;

typedef struct OpenNode {
    NodeKind kind;
    const EposElement *element; /* NODE_ELEMENT only. */
} OpenNode;

typedef struct DocumentReader {
    XML_Parser parser;
    EposDocument *document;
    Translation translation;
    size_t skipped_lines;
    OpenNode nodes[MAX_DEPTH + 1];
    size_t depth;
} DocumentReader;

static const char *local_name(const char *name)
{
    const char *separator = strrchr(name, SEPARATOR);
    return separator != NULL ? separator + 1 : name;
}

/* A name in no namespace passes too: browsers write xmlns="" on what a script has made. */
static bool is_named(const char *name, const char *space, const char *local)
{
    const size_t length = (size_t)(local_name(name) - name);
    return strcmp(name + length, local) == 0 &&
           (length == 0 || (length == strlen(space) + 1 && memcmp(name, space, length - 1) == 0));
}

static void note_line(DocumentReader *reader)
{
    reader->translation.line =
        reader->skipped_lines + (size_t)XML_GetCurrentLineNumber(reader->parser);
}

static bool has_failed(DocumentReader *reader)
{
    Translation *translation = &reader->translation;
    if (translation->job->failed || translation->notes->failed || translation->content.failed ||
        translation->attributes.failed) {
        error_out_of_memory(&translation->fault);
    }
    return translation->fault.status != PLATEN_OK;
}

static void stop_on_failure(DocumentReader *reader)
{
    if (has_failed(reader)) {
        XML_StopParser(reader->parser, XML_FALSE);
    }
}

static const EposElement *find_element(Translation *translation, const char *name)
{
    Spelling spelling = spelling_start(local_name(name));
    const EposElement *element = NULL;
    for (size_t index = 0; (element = epos_element_at(index)) != NULL; index++) {
        if (is_named(name, EPOS_NAMESPACE, element->name)) {
            return element;
        }
    }
    for (size_t index = 0; (element = epos_element_at(index)) != NULL; index++) {
        spelling_consider(&spelling, element->name);
    }
    if (spelling.nearest != NULL && strcmp(spelling.nearest, spelling.word) == 0) {
        epos_fault(translation, "<%s> is in another namespace; use " EPOS_NAMESPACE, spelling.word);
    } else if (spelling.nearest != NULL) {
        epos_fault(translation, "there is no element <%.40s>; did you mean <%s>?", spelling.word,
                   spelling.nearest);
    } else {
        epos_fault(translation, "there is no element <%.40s>; take it out", spelling.word);
    }
    return NULL;
}

static OpenNode open_element(Translation *translation, const char *name, const char **attributes)
{
    const EposElement *element = find_element(translation, name);
    if (element == NULL) {
        return (OpenNode){0};
    }
    if (element->place == (translation->is_in_page ? PLACE_OUTSIDE_PAGE : PLACE_IN_PAGE)) {
        epos_fault(translation, "<%s> belongs %s <page>; move it there", element->name,
                   translation->is_in_page ? "outside" : "inside");
    }
    if (translation->job->length == 0) {
        epos_begin_job(translation);
    }
    buffer_truncate(&translation->attributes, 0);
    for (; *attributes != NULL; attributes++) {
        buffer_append(&translation->attributes, *attributes, strlen(*attributes) + 1);
    }
    translation->read_attributes = 0;
    if (element->open != NULL) {
        element->open(translation);
    }
    return (OpenNode){NODE_ELEMENT, element};
}

static OpenNode open_print(DocumentReader *reader, const char *name)
{
    Translation *translation = &reader->translation;
    const EposDocument *document = reader->document;
    if (!is_named(name, EPOS_NAMESPACE, "epos-print")) {
        epos_fault(translation,
                   "<%.40s> is not expected here; use <epos-print xmlns=\"" EPOS_NAMESPACE "\">",
                   local_name(name));
    } else if (translation->printer != NULL) {
        epos_fault(translation, "there is a second <epos-print>; send one in each envelope");
    } else {
        translation->profile = document->choose_profile != NULL
                                   ? document->choose_profile(document->context, &document->header)
                                   : document->context;
        translation->printer = platen_printer_new(translation->profile, &translation->fault);
    }
    return (OpenNode){NODE_PRINT};
}

static OpenNode open_node(DocumentReader *reader, const char *name, const char **attributes)
{
    Translation *translation = &reader->translation;
    const OpenNode *parent = &reader->nodes[reader->depth];
    switch (parent->kind) {
    case NODE_TOP:
        if (is_named(name, SOAP_NAMESPACE, "Envelope")) {
            return (OpenNode){NODE_ENVELOPE};
        }
        if (reader->document->needs_envelope || strcmp(local_name(name), "Envelope") == 0) {
            epos_fault(translation, "the root is not <Envelope xmlns=\"" SOAP_NAMESPACE
                                    "\">; put <epos-print> in the <Body> of one");
        }
        return open_print(reader, name);
    case NODE_ENVELOPE:
        if (is_named(name, SOAP_NAMESPACE, "Header") && translation->printer == NULL) {
            return (OpenNode){NODE_HEADER};
        }
        if (!is_named(name, SOAP_NAMESPACE, "Body")) {
            epos_fault(translation,
                       "<%.40s> is out of place; give the envelope <Header> and then <Body>",
                       local_name(name));
        }
        return (OpenNode){NODE_BODY};
    case NODE_HEADER:
        return *parent;
    case NODE_BODY:
        return open_print(reader, name);
    case NODE_ELEMENT:
        if (parent->element->open == NULL) {
            epos_fault(translation, "<%.40s> stands inside <%s>; close that first",
                       local_name(name), parent->element->name);
        }
        break;
    case NODE_PRINT:
        break;
    }
    return open_element(translation, name, attributes);
}

static void on_start(void *context, const char *name, const char **attributes)
{
    DocumentReader *reader = context;
    if (has_failed(reader)) {
        return;
    }
    note_line(reader);
    buffer_truncate(&reader->translation.content, 0);
    if (reader->depth == MAX_DEPTH) {
        epos_fault(&reader->translation,
                   "elements are nested past the limit of %d; close them sooner", MAX_DEPTH);
    } else {
        const OpenNode node = open_node(reader, name, attributes);
        reader->nodes[++reader->depth] = node;
    }
    stop_on_failure(reader);
}

static void keep_parameter(DocumentReader *reader, const char *name)
{
    EposHeader *header = &reader->document->header;
    Translation *translation = &reader->translation;
    char *place = strcmp(name, "devid") == 0        ? header->device
                  : strcmp(name, "timeout") == 0    ? header->timeout
                  : strcmp(name, "printjobid") == 0 ? header->job_id
                                                    : NULL;
    const char *text = buffer_text(&translation->content);
    text += strspn(text, XML_SPACE);
    size_t length = strlen(text);
    while (length > 0 && strchr(XML_SPACE, text[length - 1]) != NULL) {
        length--;
    }
    if (place != NULL && length >= EPOS_PARAMETER_SIZE) {
        epos_fault(translation, "<%s> is past the limit of %d bytes; shorten it", name,
                   EPOS_PARAMETER_SIZE - 1);
    } else if (place != NULL) {
        memcpy(place, text, length);
        place[length] = '\0';
    }
}

static void close_element(Translation *translation, const EposElement *element)
{
    translation->element = element->name;
    if (element->write == NULL) {
        epos_note(translation, "<%s> is accepted and not followed", element->name);
        return;
    }
    element->write(translation);
    if (element->open == NULL) {
        epos_note_unread_attributes(translation);
    }
}

static void on_end(void *context, const char *name)
{
    DocumentReader *reader = context;
    if (has_failed(reader)) {
        return;
    }
    const OpenNode *node = &reader->nodes[reader->depth--];
    if (node->kind == NODE_ELEMENT) {
        close_element(&reader->translation, node->element);
    } else if (node->kind == NODE_HEADER) {
        keep_parameter(reader, local_name(name));
    } else if (node->kind == NODE_PRINT) {
        epos_hand_over(&reader->translation);
    }
    stop_on_failure(reader);
}

static void on_text(void *context, const char *text, int length)
{
    DocumentReader *reader = context;
    const OpenNode *node = &reader->nodes[reader->depth];
    if (node->kind == NODE_HEADER || (node->element != NULL && node->element->has_content)) {
        buffer_append(&reader->translation.content, text, (size_t)length);
        return;
    }
    for (int at = 0; at < length; at++) {
        if (strchr(XML_SPACE, text[at]) == NULL) {
            note_line(reader);
            epos_fault(&reader->translation, "\"%.*s\" stands between elements; put it in <text>",
                       min_int(length - at, 20), text + at);
            stop_on_failure(reader);
            return;
        }
    }
}

/* Before anything in it is read, so no entity is ever declared, expanded or fetched. */
static void on_doctype(void *context, const char *name, const char *system, const char *public_id,
                       int has_subset)
{
    (void)name;
    (void)system;
    (void)public_id;
    (void)has_subset;
    DocumentReader *reader = context;
    note_line(reader);
    epos_fault(&reader->translation,
               "document types and entities are refused; take <!DOCTYPE> out");
    stop_on_failure(reader);
}

static void explain_bad_xml(DocumentReader *reader)
{
    const enum XML_Error code = XML_GetErrorCode(reader->parser);
    const EposElement *element = reader->nodes[reader->depth].element;
    Translation *translation = &reader->translation;
    note_line(reader);
    if (code == XML_ERROR_NO_MEMORY) {
        error_out_of_memory(&translation->fault);
    } else if (code == XML_ERROR_TAG_MISMATCH && element != NULL) {
        epos_fault(translation, "<%s> is still open; close it first", element->name);
    } else if (code == XML_ERROR_NO_ELEMENTS || code == XML_ERROR_UNCLOSED_TOKEN) {
        epos_fault(translation, "the XML ends too soon; send all of it");
    } else {
        epos_fault(translation,
                   "bad XML at column %lu: %s; in text, write & as &amp; and < as &lt;, and send "
                   "control bytes with <command>",
                   (unsigned long)XML_GetCurrentColumnNumber(reader->parser) + 1,
                   XML_ErrorString(code));
    }
}

static void parse(DocumentReader *reader, const Buffer *text)
{
    /* XML allows nothing before its declaration, and clients' templates have white space there. */
    const char *start = buffer_text(text);
    const size_t skipped = strspn(start, XML_SPACE);
    for (size_t at = 0; at < skipped; at++) {
        reader->skipped_lines += start[at] == '\n';
    }
    XML_SetUserData(reader->parser, reader);
    XML_SetElementHandler(reader->parser, on_start, on_end);
    XML_SetCharacterDataHandler(reader->parser, on_text);
    XML_SetStartDoctypeDeclHandler(reader->parser, on_doctype);
    if (XML_Parse(reader->parser, start + skipped, (int)(text->length - skipped), XML_TRUE) !=
        XML_STATUS_OK) {
        explain_bad_xml(reader);
    } else if (reader->translation.printer == NULL) {
        epos_fault(&reader->translation, "the envelope has no <epos-print>; put one in its <Body>");
    }
}

bool epos_translate(const Buffer *xml, EposDocument *document, PlatenError *error)
{
    if (xml->length > EPOS_MAX_BYTES) {
        return error_set(error, PLATEN_ERROR_LIMIT,
                         "the document is past the limit of %d MB for ePOS-Print XML; split it",
                         EPOS_MAX_BYTES >> 20);
    }
    Buffer text = {0};
    saved_text_decode(xml->data, xml->length, &text);
    /* What was UTF-16 still says so in its declaration. */
    const char *encoding = utf8_is_valid(text.data, text.length) ? "UTF-8" : NULL;
    DocumentReader reader = {.parser = text.failed ? NULL : XML_ParserCreateNS(encoding, SEPARATOR),
                             .document = document,
                             .translation = {.job = &document->job, .notes = &document->notes}};
    Translation *translation = &reader.translation;
    if (reader.parser != NULL) {
        parse(&reader, &text);
        XML_ParserFree(reader.parser);
    } else {
        error_out_of_memory(&translation->fault);
    }
    const bool done = !has_failed(&reader) ||
                      error_set(error, translation->fault.status, "%s", translation->fault.message);
    platen_printer_free(translation->printer);
    buffer_free(&translation->attributes);
    buffer_free(&translation->content);
    free(translation->pages);
    free(translation->pairs);
    buffer_free(&text);
    return done;
}

/* As a file */

bool epos_is_document(const Buffer *content)
{
    char glance[GLANCE_BYTES + 1];
    size_t length = 0;
    /* What is left of UTF-16 and byte-order marks without these bytes is ASCII. */
    for (size_t at = 0; at < min_size(content->length, GLANCE_BYTES); at++) {
        const uint8_t byte = content->data[at];
        if (length == 0 && byte > 0 && byte < 0x80 && byte != '<' &&
            strchr(XML_SPACE, byte) == NULL) {
            return false;
        }
        if (byte == '<' || (length > 0 && byte > 0)) {
            glance[length++] = (char)byte;
        }
    }
    glance[length] = '\0';
    return strstr(glance, "<epos-print") != NULL || strstr(glance, EPOS_NAMESPACE) != NULL;
}

bool platen_epos_translate(PlatenBuffer *content, const PlatenProfile *profile, PlatenBuffer *notes,
                           PlatenError *error)
{
    PlatenProfile *own = profile == NULL ? platen_profile_load("default", error) : NULL;
    EposDocument document = {.context = profile != NULL ? profile : own};
    const bool done = document.context != NULL && epos_translate(content, &document, error);
    if (done) {
        buffer_free(content);
        *content = document.job;
    } else {
        buffer_free(&document.job);
    }
    if (done && notes != NULL) {
        buffer_append(notes, document.notes.data, document.notes.length);
    }
    buffer_free(&document.notes);
    platen_profile_free(own);
    return done;
}
