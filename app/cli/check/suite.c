#include "app/cli/check/suite.h"

#include <dirent.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>

#include "app/golden_file.h"
#include "base/array.h"
#include "base/os/file.h"

/* What `platen serve --out` keeps in its folder. */
#define STORE_MARK ".platen/store.json"

/* One pass through a tree. Folders are named with a final slash, or "" for the current one. */
typedef struct SuiteSearch {
    Suite *suite;
    PlatenError *error;
    bool wants_jobs, wants_pictures, wants_pending;
    bool removes_leftovers;
    size_t root_length;
    const char *golden_root; /* NULL if goldens lie beside their jobs. */
    char **folders;          /* Read in turn, which adds those within. */
    size_t folder_count, folder_capacity;
    /* The folder of the last golden, which the next one nearly always shares. */
    Buffer folder, real_folder;
    const Config *config;
} SuiteSearch;

PRINTF_LIKE(1, 2) static char *make_path(const char *format, ...)
{
    Buffer path = {0};
    va_list arguments;
    va_start(arguments, format);
    buffer_vprintf(&path, format, arguments);
    va_end(arguments);
    return buffer_take_text(&path);
}

static char *folder_path(const char *path)
{
    return make_path("%s%s", strcmp(path, ".") != 0 ? path : "",
                     *path_name(path) != '\0' && strcmp(path, ".") != 0 ? "/" : "");
}

enum {
    MAX_XML_BYTES = 64 << 20
};

static int stem_length(const char *path)
{
    return (int)(path_extension(path) - path);
}

/* Folders hold other XML too, such as reports. */
static bool is_epos_file(const char *path)
{
    Buffer content = {0};
    const bool is_epos = strcasecmp(path_extension(path), ".xml") == 0 &&
                         file_read(path, MAX_XML_BYTES, &content, NULL) &&
                         platen_input_is_epos(&content, NULL);
    buffer_free(&content);
    return is_epos;
}

static bool has_job_extension(const char *path)
{
    static const char extensions[][9] = {".bin", ".listing", ".escpos", ".prn",  ".raw",   ".hex",
                                         ".xxd", ".b64",     ".base64", ".pcap", ".pcapng"};
    for (size_t index = 0; index < ARRAY_LENGTH(extensions); index++) {
        if (strcasecmp(path_extension(path), extensions[index]) == 0) {
            return true;
        }
    }
    return false;
}

static bool ends_with(const char *text, const char *ending)
{
    return strlen(text) >= strlen(ending) &&
           strcmp(text + strlen(text) - strlen(ending), ending) == 0;
}

static bool is_leftover(const char *picture)
{
    return ends_with(picture, NEW_PICTURE_SUFFIX) || ends_with(picture, DIFF_PICTURE_SUFFIX);
}

/* A path too long for this is too long for the system. */
static bool exists_beside(const char *path, int length, const char *ending)
{
    char beside[4096];
    return snprintf(beside, sizeof beside, "%.*s%s", length, path, ending) < (int)sizeof beside &&
           path_exists(beside);
}

static bool is_in_store(const char *path)
{
    return exists_beside(path, (int)(path_name(path) - path), STORE_MARK);
}

/* A store that has travelled as a CI artefact has often lost its hidden mark. */
static bool looks_caught(const char *job)
{
    const char *name = path_name(job);
    return name + strspn(name, "0123456789") == path_extension(job) &&
           exists_beside(job, stem_length(job), ".png") &&
           exists_beside(job, stem_length(job), ".json");
}

/* The real path of a folder, or of the nearest above it that exists. */
static char *resolve(const char *folder)
{
    for (size_t length = strlen(folder);; length--) {
        if (length > 0 && strchr(path_separators, folder[length - 1]) == NULL) {
            continue;
        }
        char *spelled = make_path("%.*s.", (int)length, folder);
        char *real = spelled != NULL ? realpath(spelled, NULL) : NULL;
        const bool is_missing = real == NULL && errno == ENOENT;
        free(spelled);
        if (!is_missing || length == 0) {
            return real;
        }
    }
}

static bool enter_folder_of(SuiteSearch *search, const char *golden)
{
    const size_t length = (size_t)(path_name(golden) - golden);
    if (search->real_folder.length > 0 && search->folder.length == length &&
        strncmp(buffer_text(&search->folder), golden, length) == 0) {
        return true;
    }
    buffer_truncate(&search->folder, 0);
    buffer_truncate(&search->real_folder, 0);
    buffer_append(&search->folder, golden, length);
    if (is_in_store(golden)) {
        return error_set(
            search->error, PLATEN_ERROR_INVALID,
            "%s: this is a receipt that `platen serve --out` keeps, not a golden; name "
            "its folder, and another for the goldens with --goldens DIR",
            golden);
    }
    char *real = resolve(buffer_text(&search->folder));
    if (real == NULL) {
        return file_error(search->error, golden, "find its folder", errno);
    }
    buffer_append_text(&search->real_folder, real);
    free(real);
    return buffer_ok(&search->folder, search->error) &&
           buffer_ok(&search->real_folder, search->error) &&
           config_find(&search->suite->configs, buffer_text(&search->real_folder), &search->config,
                       search->error);
}

static void case_free(GoldenCase *test)
{
    free(test->source);
    free(test->golden);
    free(test->key);
}

bool suite_add(Suite *suite, GoldenCase test, PlatenError *error)
{
    GoldenCase *cases = array_grow(suite->cases, &suite->capacity, suite->count + 1, sizeof *cases);
    suite->cases = cases != NULL ? cases : suite->cases;
    if (cases == NULL || test.golden == NULL || (test.source == NULL && test.kind != CASE_ORPHAN)) {
        case_free(&test);
        return error_out_of_memory(error);
    }
    cases[suite->count++] = test;
    return true;
}

static bool add_case(SuiteSearch *search, GoldenCase test)
{
    if (!suite_add(search->suite, test, search->error)) {
        return false;
    }
    GoldenCase *added = &search->suite->cases[search->suite->count - 1];
    if (!enter_folder_of(search, added->golden)) {
        return false;
    }
    added->config = search->config;
    added->key = search->golden_root != NULL ? strdup(added->golden)
                                             : make_path("%s/%s", buffer_text(&search->real_folder),
                                                         path_name(added->golden));
    return added->key != NULL || error_out_of_memory(search->error);
}

static bool add_job(SuiteSearch *search, const char *job)
{
    const bool apart = search->golden_root != NULL;
    const char *rest = apart ? job + search->root_length : job;
    const bool caught = apart && (is_in_store(job) || looks_caught(job));
    char *golden =
        make_path("%s%.*s.png", apart ? search->golden_root : "", stem_length(rest), rest);
    if (golden != NULL && is_leftover(golden)) {
        free(golden);
        return error_set(search->error, PLATEN_ERROR_INVALID,
                         "%s: its golden would be taken for a picture of a failed check; rename it",
                         job);
    }
    return add_case(
        search,
        (GoldenCase){caught ? CASE_CAUGHT : CASE_JOB,
                     caught ? make_path("%.*s.png", stem_length(job), job) : strdup(job), golden});
}

/* Takes the path over. */
static bool add_pending(SuiteSearch *search, char *path)
{
    char *golden =
        path != NULL ? make_path("%.*s.png", (int)(strlen(path) - strlen(NEW_PICTURE_SUFFIX)), path)
                     : NULL;
    return add_case(search, (GoldenCase){CASE_PENDING, path, golden});
}

/* Takes the path over. */
static bool add_folder(SuiteSearch *search, char *path)
{
    char **folders = array_grow(search->folders, &search->folder_capacity, search->folder_count + 1,
                                sizeof *folders);
    search->folders = folders != NULL ? folders : search->folders;
    if (folders == NULL || path == NULL) {
        free(path);
        return error_out_of_memory(search->error);
    }
    folders[search->folder_count++] = path;
    return true;
}

static bool add_subfolder(SuiteSearch *search, const char *path)
{
    /* A store that happens to lie among tests is no part of them. */
    const bool skipped = strcmp(path_name(path), "node_modules") == 0 ||
                         ((search->golden_root == NULL || !search->wants_jobs) &&
                          exists_beside(path, (int)strlen(path), "/" STORE_MARK));
    return skipped || add_folder(search, folder_path(path));
}

/* Links to folders are not followed, so there are no loops. */
static bool visit(SuiteSearch *search, const char *path)
{
    if (search->wants_pending && ends_with(path, NEW_PICTURE_SUFFIX)) {
        return add_pending(search, strdup(path));
    }
    if (search->removes_leftovers && is_leftover(path)) {
        unlink(path);
    }
    if (strcmp(path_extension(path), ".png") == 0) {
        return !search->wants_pictures || is_leftover(path) ||
               add_case(search, (GoldenCase){CASE_ORPHAN, NULL, strdup(path)});
    }
    struct stat facts;
    if (lstat(path, &facts) != 0) {
        return errno == ENOENT || file_error(search->error, path, "read it", errno);
    }
    if (S_ISDIR(facts.st_mode)) {
        return add_subfolder(search, path);
    }
    /* Beside a receipt's bytes, its XML is only where they came from. */
    if (!search->wants_jobs ||
        !(has_job_extension(path) || (S_ISREG(facts.st_mode) && is_epos_file(path) &&
                                      !exists_beside(path, stem_length(path), ".bin")))) {
        return true;
    }
    /* A broken link is a job that cannot be read, and is reported as one. */
    const bool is_broken = S_ISLNK(facts.st_mode) && stat(path, &facts) != 0;
    return !(is_broken || S_ISREG(facts.st_mode)) || add_job(search, path);
}

static bool read_folder(SuiteSearch *search, const char *folder)
{
    const char *spelled = *folder != '\0' ? folder : ".";
    DIR *listing = opendir(spelled);
    if (listing == NULL) {
        return file_error(search->error, spelled, "read this folder", errno);
    }
    Buffer path = {0};
    buffer_append_text(&path, folder);
    bool done = true;
    while (done) {
        errno = 0;
        const struct dirent *entry = readdir(listing);
        if (entry == NULL) {
            done = errno == 0 || file_error(search->error, spelled, "read this folder", errno);
            break;
        }
        buffer_truncate(&path, strlen(folder));
        buffer_append_text(&path, entry->d_name);
        done = buffer_ok(&path, search->error) &&
               (entry->d_name[0] == '.' || visit(search, buffer_text(&path)));
    }
    buffer_free(&path);
    closedir(listing);
    return done;
}

static bool read_tree(SuiteSearch *search, const char *root)
{
    char *top = folder_path(root);
    search->root_length = top != NULL ? strlen(top) : 0;
    bool done = add_folder(search, top);
    for (size_t index = 0; index < search->folder_count; index++) {
        done = done && read_folder(search, search->folders[index]);
        free(search->folders[index]);
    }
    search->folder_count = 0;
    return done;
}

static int compare_cases(const void *left, const void *right)
{
    const GoldenCase *a = left;
    const GoldenCase *b = right;
    const int order = strcmp(a->key, b->key);
    if (order != 0 || a->source == NULL || b->source == NULL) {
        return order != 0 ? order : (a->source == NULL) - (b->source == NULL);
    }
    return strcmp(path_name(a->source), path_name(b->source));
}

/* Drops each picture that is the golden of a job, or no golden at all, and each job named twice. */
static bool settle(const SuiteSearch *search)
{
    Suite *suite = search->suite;
    if (suite->count > 0) {
        qsort(suite->cases, suite->count, sizeof *suite->cases, compare_cases);
    }
    bool done = true;
    size_t kept = 0;
    GoldenCase before = {0};
    for (size_t index = 0; index < suite->count; index++) {
        GoldenCase *test = &suite->cases[index];
        const bool repeats = kept > 0 && strcmp(before.key, test->key) == 0;
        if (done && repeats && test->source != NULL && compare_cases(&before, test) != 0) {
            done = error_set(search->error, PLATEN_ERROR_INVALID,
                             "%s and %s would share the golden %s; rename or remove one of them",
                             before.source, test->source, test->golden);
        }
        if (repeats || (test->kind == CASE_ORPHAN && search->golden_root == NULL &&
                        !file_is_golden(test->golden))) {
            case_free(test);
        } else {
            before = *test;
            suite->cases[kept++] = before;
        }
    }
    suite->count = kept;
    return done;
}

static bool finish(SuiteSearch *search, bool done)
{
    done = done && settle(search);
    free(search->folders);
    buffer_free(&search->folder);
    buffer_free(&search->real_folder);
    return done;
}

/* For a job, a golden or either leftover. */
static bool add_pending_beside(SuiteSearch *search, const char *path)
{
    const size_t ending = ends_with(path, NEW_PICTURE_SUFFIX)    ? strlen(NEW_PICTURE_SUFFIX)
                          : ends_with(path, DIFF_PICTURE_SUFFIX) ? strlen(DIFF_PICTURE_SUFFIX)
                                                                 : strlen(path_extension(path));
    const int length = (int)(strlen(path) - ending);
    if (!exists_beside(path, length, NEW_PICTURE_SUFFIX)) {
        return path_exists(path) || file_error(search->error, path, "read it", ENOENT);
    }
    return add_pending(search, make_path("%.*s" NEW_PICTURE_SUFFIX, length, path));
}

static bool add_path(SuiteSearch *search, const char *path)
{
    struct stat facts;
    const bool exists = stat(path, &facts) == 0;
    if (exists && S_ISDIR(facts.st_mode)) {
        return read_tree(search, path);
    }
    if (search->wants_pending) {
        return add_pending_beside(search, path);
    }
    if (!exists) {
        return file_error(search->error, path, "read it", errno);
    }
    /* A shell's * also names what lies beside the jobs. */
    return strcasecmp(path_extension(path), ".png") == 0 ||
           strcasecmp(path_extension(path), ".ini") == 0 || add_job(search, path);
}

static bool add_paths(SuiteSearch search, char *const *paths, size_t count)
{
    bool done = true;
    for (size_t index = 0; done && index < count; index++) {
        done = add_path(&search, paths[index]);
    }
    return finish(&search, done);
}

bool suite_find(Suite *suite, char *const *paths, size_t count, PlatenError *error)
{
    return add_paths((SuiteSearch){suite, error, .wants_jobs = true, .wants_pictures = true}, paths,
                     count);
}

bool suite_find_pending(Suite *suite, char *const *paths, size_t count, PlatenError *error)
{
    return add_paths((SuiteSearch){suite, error, .wants_pending = true}, paths, count);
}

bool suite_name_golden(Suite *suite, const char *job, const char *golden, PlatenError *error)
{
    if (strcmp(path_extension(golden), ".png") != 0 || is_leftover(golden)) {
        return error_set(error, PLATEN_ERROR_INVALID,
                         "%s: a golden's name ends with .png, and not with " NEW_PICTURE_SUFFIX
                         " or " DIFF_PICTURE_SUFFIX,
                         golden);
    }
    SuiteSearch search = {suite, error};
    return finish(&search, add_case(&search, (GoldenCase){CASE_JOB, strdup(job), strdup(golden)}));
}

void suite_remove_leftovers(const char *folder)
{
    Suite none = {0};
    SuiteSearch search = {&none, .removes_leftovers = true};
    (void)finish(&search, read_tree(&search, folder));
}

bool suite_find_apart(Suite *suite, const char *jobs, const char *goldens, PlatenError *error)
{
    char *golden_root = folder_path(goldens);
    if (golden_root == NULL) {
        return error_out_of_memory(error);
    }
    SuiteSearch search = {
        .suite = suite, .error = error, .wants_jobs = true, .golden_root = golden_root};
    bool done = read_tree(&search, jobs);
    search.wants_jobs = false;
    search.wants_pictures = true;
    done = finish(&search, done && (!path_exists(goldens) || read_tree(&search, goldens)));
    free(golden_root);
    return done;
}

void suite_free(Suite *suite)
{
    for (size_t index = 0; index < suite->count; index++) {
        case_free(&suite->cases[index]);
    }
    free(suite->cases);
    config_set_free(&suite->configs);
    *suite = (Suite){0};
}
