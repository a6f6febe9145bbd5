/* One page that a CI run can keep. It has no script and asks for nothing outside itself, so it also
 * works where an artefact viewer forbids both. */

#include <string.h>

#include "app/cli/check/report.h"
#include "base/base64.h"
#include "base/markup.h"

static const char head[] =
    "<!doctype html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n"
    "<meta http-equiv=\"Content-Security-Policy\" "
    "content=\"default-src 'none'; img-src data:; style-src 'unsafe-inline'\">\n"
    "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
    "<link rel=\"icon\" href=\"data:,\">\n<style>\n"
    ":root{color-scheme:light dark;--desk:#e6e3dc;--card:#faf9f6;--line:#c6c2b6;--text:#26241f;"
    "--muted:#66625a;--bad:#ba2d25;--good:#1c6b3a;--warn:#8a5200;--chosen:#dfe9f9;--dim:1}\n"
    "@media(prefers-color-scheme:dark){:root{--desk:#151514;--card:#1f1f1d;--line:#4b4a45;"
    "--text:#e9e7e0;--muted:#a5a298;--bad:#f58f86;--good:#6cc890;--warn:#edb459;--chosen:#253750;"
    "--dim:.9}}\n"
    "body{max-width:1232px;margin:0 auto;padding:8px 16px 32px;background:var(--desk);"
    "color:var(--text);font:15px/1.45 system-ui,sans-serif}\n"
    "h1{font-size:22px;margin-bottom:4px}h1+p{margin-top:0}\n"
    "p,figcaption{color:var(--muted)}\n"
    "section{margin:16px 0;padding:4px 20px 20px;background:var(--card);"
    "border:1px solid var(--line);border-radius:8px}\n"
    "h2{font-size:16px;overflow-wrap:anywhere}h2 b{margin-right:6px;color:var(--warn)}\n"
    "pre{font:13px/1.5 ui-monospace,Menlo,Consolas,monospace;white-space:pre-wrap;"
    "overflow-wrap:anywhere}\n"
    "del,.FAIL b,.ERROR b{color:var(--bad)}ins,.CREATED b,.UPDATED b{color:var(--good)}\n"
    "del,ins{text-decoration:none}.warning{color:var(--warn)}\n"
    "label{display:inline-block;margin:0 6px 10px 0;padding:4px 12px;cursor:pointer;"
    "border:1px solid var(--line);border-radius:6px}\n"
    "label:has(:checked){background:var(--chosen)}label input{margin:0 6px 0 0}\n"
    "form:has([value=side]:checked) .overlay,form:has([value=overlay]:checked) .side"
    "{display:none}\n"
    "figure{margin:0;width:fit-content}figcaption{margin-bottom:4px;font-size:13px}\n"
    ".side figcaption{display:grid;grid-template-columns:1fr 1fr}\n"
    "img{display:block;max-width:100%;filter:brightness(var(--dim))}\n"
    ".alone img{box-sizing:border-box;border:8px solid #fff;outline:1px solid var(--line)}\n"
    "</style>\n";

static void append_lines(Buffer *html, const Buffer *lines, const char *attributes)
{
    html->failed |= lines->failed;
    if (lines->length == 0) {
        return;
    }
    buffer_printf(html, "<pre%s>", attributes);
    for (const char *line = buffer_text(lines); *line != '\0';) {
        const size_t length = strcspn(line, "\n");
        const char *tag = *line == '-' ? "del" : *line == '+' ? "ins" : "span";
        buffer_printf(html, "<%s>", tag);
        markup_append_text(html, line, length);
        buffer_printf(html, "</%s>\n", tag);
        line += length + (line[length] != '\0');
    }
    buffer_append_text(html, "</pre>\n");
}

static void append_figure(Buffer *html, const char *kind, const char *caption, const char *alt,
                          const Buffer *png)
{
    buffer_printf(html,
                  "<figure class=\"%s\"><figcaption>%s</figcaption>"
                  "<img alt=\"%s\" src=\"data:image/png;base64,",
                  kind, caption, alt);
    append_base64(html, png->data, png->length);
    buffer_append_text(html, "\"></figure>\n");
}

static void append_pictures(Buffer *html, const GoldenCase *test, const CaseOutcome *outcome)
{
    if (outcome->diff_png.length > 0) {
        buffer_append_text(
            html, "<form><label><input type=\"radio\" name=\"view\" value=\"side\" checked>"
                  "Side by side</label><label><input type=\"radio\" name=\"view\" "
                  "value=\"overlay\">Overlay</label>\n");
        append_figure(html, "side",
                      "<span>Golden, with lost dots in red</span><span>New receipt, with new dots "
                      "in green</span>",
                      "The golden beside the new receipt", &outcome->diff_png);
        append_figure(html, "overlay", "Lost dots in red, new dots in green",
                      "The new receipt over the golden", &outcome->overlay_png);
        buffer_append_text(html, "</form>\n");
    } else if (outcome->receipt_png.length > 0) {
        const char *caption = test->kind == CASE_ORPHAN ? "Golden" : "New receipt";
        append_figure(html, "alone", caption, caption, &outcome->receipt_png);
    }
}

static void append_case(Buffer *cases, const GoldenCase *test, const CaseOutcome *outcome)
{
    if (outcome->verdict == VERDICT_PASSED && outcome->warnings.length == 0) {
        return;
    }
    const char *label = outcome_label(outcome->verdict);
    buffer_printf(cases, "<section><h2 class=\"%s\"><b>%s</b> ", label, label);
    markup_append_name(cases, outcome_name(test));
    buffer_append_text(cases, "</h2>\n");
    append_lines(cases, &outcome->words, "");
    append_lines(cases, &outcome->warnings, " class=\"warning\"");
    append_lines(cases, &outcome->findings, " class=\"warning\"");
    append_pictures(cases, test, outcome);
    buffer_append_text(cases, "</section>\n");
}

static void append_document(Buffer *html, const Buffer *cases, const RunTotals *totals)
{
    buffer_printf(html, "%s<title>platen check: ", head);
    outcome_append_summary(html, totals->counts);
    buffer_append_text(html, "</title>\n<h1>platen check: ");
    outcome_append_summary(html, totals->counts);
    buffer_append_text(html, "</h1>\n");
    if (totals->counts[VERDICT_FAILED] > 0) {
        buffer_append_text(html, "<p>Blue is ignored, a dashed line is a cut, and hatching stands "
                                 "where one side has no such rows. To accept a change, run the "
                                 "check on your own machine, and then <code>platen review</code>."
                                 "</p>\n");
    }
    buffer_append(html, cases->data, cases->length);
    buffer_append_text(html, "</html>\n");
}

const ReportFormat report_as_html = {append_case, append_document};
