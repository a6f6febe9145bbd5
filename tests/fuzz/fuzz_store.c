/* The folder of --out as a server finds it. In the input, each "@NAME" line starts a file. */

#include <string.h>

#include "app/server/store/store.h"
#include "tests/fuzz/fuzz.h"
#include "tests/support/support.h"

enum {
    MAX_FILES = 12,
    MAX_NAME_BYTES = 40,
};

/* A ~ in front puts it in the store's own folder. No name can lead anywhere else. */
static void write_file(const char *name, size_t name_length, const char *content, size_t length)
{
    const bool is_inner = name[0] == '~';
    name += is_inner;
    name_length -= is_inner;
    if (name_length > 0 && name_length <= MAX_NAME_BYTES && name[0] != '.' &&
        strspn(name, "abcdefghijklmnopqrstuvwxyz0123456789.") == name_length) {
        Buffer path = {0};
        buffer_printf(&path, "out/%s%.*s", is_inner ? ".platen/" : "", (int)name_length, name);
        write_scratch(buffer_text(&path), content, length);
        buffer_free(&path);
    }
}

static void write_files(const char *text)
{
    for (int count = 0; count < MAX_FILES && (text = strchr(text, '@')) != NULL; count++) {
        const char *name = text + 1;
        const char *content = name + strcspn(name, "\n");
        text = content + strcspn(content, "@");
        write_file(name, (size_t)(content - name), content, (size_t)(text - content));
    }
}

static void list(Store *store, const Listing *listing)
{
    ReceiptPage page = {0};
    PlatenError error = {0};
    if (!store_list(store, listing, &page, &error)) {
        require_explained(&error);
    }
    buffer_free(&page.summaries);
}

static void require_kept(Store *store)
{
    PlatenReceipt *receipt = platen_render(quick_profile(1), (const uint8_t *)"A\n", 2, 0, NULL);
    Buffer summary = {0};
    const ReceiptId id = store->add(store, receipt, &(Origin){"test"}, &summary, NULL);
    REQUIRE(id > 0 && store->summary(store, id, &summary, NULL) == LOOKUP_FOUND);
    buffer_free(&summary);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length)
{
    Buffer text = {0};
    buffer_append(&text, bytes, length);
    write_files(buffer_text(&text));
    buffer_free(&text);
    PlatenError error = {0};
    Store *store = folder_store_open(scratch_path("out"), &error);
    if (store == NULL) {
        require_explained(&error);
    } else {
        list(store, &(Listing){.limit = 10, .search = "tea"});
        require_kept(store);
        list(store, &(Listing){.limit = 10, .newest_first = true});
        REQUIRE(store->clear(store, NULL));
        store->close(store);
    }
    scratch_remove();
    return 0;
}
