/* Runs a printer out of paper and back, then saves what it printed.
 *
 *     cc print.c $(pkg-config --cflags --libs platen) -o print */

#include <platen.h>
#include <stdio.h>

static bool print_sale(PlatenPrinter *printer, PlatenError *error)
{
    static const char sale[] = "\x1b@Tea 2.50\n\x1dVB\0";
    static const char ask_for_paper[] = "\x10\x04\x04"; /* DLE EOT 4 */
    uint8_t status = 0;
    if (!platen_printer_set(printer, "paper", "out", error) ||
        !platen_printer_feed(printer, sale, sizeof sale - 1, error) ||
        !platen_printer_feed(printer, ask_for_paper, sizeof ask_for_paper - 1, error)) {
        return false;
    }
    if (platen_printer_read(printer, &status, 1) == 1 && (status & 0x60) != 0) {
        puts("The paper is out.");
    }
    return platen_printer_set(printer, "paper", "ok", error); /* The sale has waited for this. */
}

static bool show(const PlatenReceipt *receipt, PlatenError *error)
{
    const PlatenItem *item = NULL;
    for (size_t index = 0; (item = platen_receipt_item(receipt, index)) != NULL; index++) {
        printf("\"%s\" is %d dots wide.\n", item->data, item->width);
    }
    const PlatenDiagnostic *found = NULL;
    for (size_t index = 0; (found = platen_receipt_diagnostic(receipt, index)) != NULL; index++) {
        printf("Byte %zu: %s\n", found->offset, found->message);
    }
    return platen_receipt_write_png(receipt, "sale.png", error);
}

int main(void)
{
    PlatenError error;
    PlatenProfile *profile = platen_profile_load("default", &error);
    PlatenPrinter *printer = profile != NULL ? platen_printer_new(profile, &error) : NULL;
    const bool printed = printer != NULL && print_sale(printer, &error);
    PlatenReceipt *receipt = printed ? platen_printer_take_receipt(printer, &error) : NULL;
    const bool done = receipt != NULL && show(receipt, &error);
    if (!done) {
        fprintf(stderr, "%s\n", error.message);
    }
    platen_receipt_free(receipt);
    platen_printer_free(printer);
    platen_profile_free(profile);
    return done ? 0 : 1;
}
