#include "base/os/child.h"

#include <errno.h>
#include <signal.h>

#include "base/os/file.h"
#include "base/os/system.h"
#include "base/os/windows/handles.h"

/* Windows never sends this one, so it is free for announce_end to raise. */
const int child_signal = SIGTERM;

static bool is_file(const Buffer *path)
{
    struct stat facts;
    return stat(buffer_text(path), &facts) == 0 && S_ISREG(facts.st_mode);
}

/* As a shell does: `npm` is npm.cmd, although a script with no extension lies beside it. */
static bool find_in(const char *folder, size_t length, const char *name, Buffer *path)
{
    static const char *const extensions[] = {"", ".com", ".exe", ".bat", ".cmd", NULL};
    for (size_t index = *path_extension(name) == '\0'; extensions[index] != NULL; index++) {
        buffer_truncate(path, 0);
        buffer_printf(path, "%.*s%s%s%s", (int)length, folder, length > 0 ? "\\" : "", name,
                      extensions[index]);
        if (is_file(path)) {
            return true;
        }
    }
    return false;
}

static bool find_program(const char *name, Buffer *path)
{
    const char *folders = strpbrk(name, path_separators) == NULL ? getenv("PATH") : NULL;
    while (folders != NULL && *(folders += strspn(folders, ";\"")) != '\0') {
        const size_t length = strcspn(folders, ";\"");
        if (find_in(folders, length, name, path)) {
            return true;
        }
        folders += length;
    }
    return find_in("", 0, name, path);
}

/* Backslashes count double before a quote. cmd has no escape for a quote but a second one, and
 * takes %NAME% for a variable even in quotes, unless an empty substring splits it. */
static void append_word(Buffer *line, const char *word, bool for_cmd)
{
    if (*word != '\0' && strpbrk(word, for_cmd ? " \t\"%&|<>^(),;=!" : " \t\n\"") == NULL) {
        buffer_append_text(line, word);
        return;
    }
    buffer_append_byte(line, '"');
    for (const char *at = word; *at != '\0'; at++) {
        const char after_backslashes = at[strspn(at, "\\")];
        if (*at == '"') {
            buffer_append_byte(line, for_cmd ? '"' : '\\');
        } else if (*at == '\\' && (after_backslashes == '"' || after_backslashes == '\0')) {
            buffer_append_byte(line, '\\');
        } else if (*at == '%' && for_cmd) {
            buffer_append_text(line, "%%cd:~,");
        }
        buffer_append_byte(line, (uint8_t)*at);
    }
    buffer_append_byte(line, '"');
}

static void append_command(Buffer *line, Buffer *program, char *const *arguments)
{
    const char *extension = path_extension(buffer_text(program));
    const bool is_batch = strcasecmp(extension, ".bat") == 0 || strcasecmp(extension, ".cmd") == 0;
    for (char *at = (char *)program->data; (at = strchr(at, '/')) != NULL;) {
        *at = '\\';
    }
    if (is_batch) {
        const char *shell = getenv("ComSpec");
        buffer_printf(line, "\"%s\" /d /s /c \"", shell != NULL ? shell : "cmd.exe");
    }
    append_word(line, buffer_text(program), is_batch);
    for (; *arguments != NULL; arguments++) {
        buffer_append_byte(line, ' ');
        append_word(line, *arguments, is_batch);
    }
    buffer_append_text(line, is_batch ? "\"" : "");
}

static DWORD WINAPI announce_end(void *process)
{
    WaitForSingleObject(process, INFINITE);
    return (DWORD)raise(child_signal);
}

/* The child inherits no socket or file but its standard streams, which need no flag. */
static int spawn(Child *child, char *line)
{
    STARTUPINFOA start = {.cb = sizeof start};
    PROCESS_INFORMATION made;
    if (!CreateProcessA(NULL, line, NULL, NULL, FALSE, 0, NULL, NULL, &start, &made)) {
        fail_with_errno();
        return errno;
    }
    CloseHandle(made.hThread);
    const HANDLE watcher = CreateThread(NULL, 0, announce_end, made.hProcess, 0, NULL);
    if (watcher == NULL) {
        TerminateProcess(made.hProcess, STATUS_NOT_RUNNABLE);
        CloseHandle(made.hProcess);
        return ENOMEM;
    }
    CloseHandle(watcher);
    child->id = (intptr_t)made.hProcess;
    return 0;
}

bool child_start(Child *child, char *const *command, PlatenError *error)
{
    Buffer program = {0};
    Buffer line = {0};
    int failure = ENOENT;
    if (find_program(command[0], &program)) {
        append_command(&line, &program, command + 1);
        failure = line.failed ? ENOMEM : spawn(child, (char *)line.data);
    }
    buffer_free(&program);
    buffer_free(&line);
    if (failure != 0) {
        *child = (Child){.status = failure == ENOENT ? STATUS_NOT_FOUND : STATUS_NOT_RUNNABLE};
        return file_error(error, command[0], "run it", failure);
    }
    return true;
}

/* The console has sent it to both. */
void child_forward(const Child *child, int signal_number)
{
    (void)child;
    (void)signal_number;
}

bool child_reap(Child *child)
{
    const HANDLE process = (HANDLE)child->id;
    DWORD status = STATUS_NOT_RUNNABLE;
    if (process == NULL || WaitForSingleObject(process, 0) != WAIT_OBJECT_0) {
        return false;
    }
    GetExitCodeProcess(process, &status);
    CloseHandle(process);
    *child = (Child){.status = (int)status};
    return true;
}
