/* The formats that platen.h offers. */

#include <stdlib.h>

#include "output/png.h"
#include "output/report.h"
#include "output/transcript.h"

static char *encode(OutputWriter *write, const PlatenReceipt *receipt, size_t *length,
                    PlatenError *error)
{
    Buffer encoded = {0};
    char *result = NULL;
    *length = 0;
    if (write(receipt, &(OutputOptions){0}, sink_to_buffer(&encoded), error)) {
        const size_t written = encoded.length;
        result = buffer_take_text(&encoded);
        if (result != NULL) {
            *length = written;
        } else {
            error_out_of_memory(error);
        }
    }
    buffer_free(&encoded);
    return result;
}

char *platen_receipt_text(const PlatenReceipt *receipt, PlatenError *error)
{
    return encode(transcript_write, receipt, &(size_t){0}, error);
}

char *platen_receipt_json(const PlatenReceipt *receipt, PlatenError *error)
{
    return encode(report_write, receipt, &(size_t){0}, error);
}

void platen_text_free(char *text)
{
    free(text);
}

uint8_t *platen_receipt_png(const PlatenReceipt *receipt, size_t *length, PlatenError *error)
{
    return (uint8_t *)encode(png_write_dots, receipt, length, error);
}

void platen_bytes_free(uint8_t *bytes)
{
    free(bytes);
}

bool platen_receipt_write_png(const PlatenReceipt *receipt, const char *path, PlatenError *error)
{
    PendingFile file;
    const bool done = pending_file_open(&file, path, error) &&
                      png_write_dots(receipt, &(OutputOptions){0}, sink_to_file(&file), error) &&
                      pending_file_close(&file, SURVIVES_KILL, error) &&
                      pending_file_commit(&file, error);
    pending_file_free(&file);
    return done;
}
