#ifndef PLATEN_FORMATS_EPOS_EPOS_H
#define PLATEN_FORMATS_EPOS_EPOS_H

/* ePOS-Print XML, which tills in a browser post, translated to ESC/POS. */

#include "base/buffer.h"

#define SOAP_NAMESPACE "http://schemas.xmlsoap.org/soap/envelope/"
#define EPOS_NAMESPACE "http://www.epson-pos.com/schemas/2011/03/epos-print"

enum {
    EPOS_MAX_BYTES = 4 << 20,
    EPOS_PARAMETER_SIZE = 128,
};

/* What an envelope's header says. Each is empty if it is not there. */
typedef struct EposHeader {
    char device[EPOS_PARAMETER_SIZE];
    char timeout[EPOS_PARAMETER_SIZE];
    char job_id[EPOS_PARAMETER_SIZE];
} EposHeader;

typedef struct EposDocument {
    /* Gives the model to translate for, once the header is read. If NULL, that is `context`. */
    const PlatenProfile *(*choose_profile)(const void *context, const EposHeader *header);
    const void *context;
    bool needs_envelope;
    /* The results. The caller frees the buffers, also after a failure. */
    EposHeader header;
    Buffer job;   /* Empty if the document has no elements, and so only asks for the status. */
    Buffer notes; /* A line for each thing that is not followed. */
} EposDocument;

/* Whether a file's content is meant as such a document, whole or damaged. */
bool epos_is_document(const Buffer *content);
/* An error's message starts with its line. */
bool epos_translate(const Buffer *xml, EposDocument *document, PlatenError *error);

#endif
