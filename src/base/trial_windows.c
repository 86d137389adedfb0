// Trials in another process, on Windows. The child reports by its exit code.
#include "base/system.h"

#include "base/base.h"

#define WIN32_LEAN_AND_MEAN
#include <windows.h>

#include <signal.h>
#include <wchar.h>

enum { PATH_SIZE = 4096 };
enum { PASSED = 0x46720001, CRASHED }; // codes that nothing else ends with

static _Noreturn void end_with(UINT code) {
    for (;;)
        // NOLINTNEXTLINE(bugprone-signal-handler,cert-sig30-c): it is Windows' own _exit
        TerminateProcess(GetCurrentProcess(), code);
}

static LONG WINAPI on_crash(EXCEPTION_POINTERS *exception) {
    (void)exception;
    end_with(CRASHED);
}

static void on_abort(int number) {
    (void)number;
    end_with(CRASHED); // NOLINT(bugprone-signal-handler,cert-sig30-c): it only ends the process
}

// Left to Windows, a crash would open a dialog.
void fr_begin_trial(double seconds) {
    (void)seconds;
    SetErrorMode(SEM_FAILCRITICALERRORS | SEM_NOGPFAULTERRORBOX);
    SetUnhandledExceptionFilter(on_crash);
    signal(SIGABRT, on_abort);
}

void fr_pass_trial(void) {
    end_with(PASSED);
}

// There is no fork.
fr_trial fr_try_in_copy(void (*run)(void *user), void *user, double seconds) {
    (void)run;
    (void)user;
    (void)seconds;
    return FR_TRIAL_NOT_MADE;
}

// Quoting is simple here: the argument is a file's path, which has no quote and no backslash at its end.
fr_trial fr_try_in_new_run(const char *flag, const char *argument, double seconds) {
    char line[2 * PATH_SIZE];
    wchar_t program[PATH_SIZE], wide_line[2 * PATH_SIZE];
    snprintf(line, sizeof line, "trial %s \"%s\"", flag, argument);
    STARTUPINFOW startup = {.cb = sizeof startup};
    PROCESS_INFORMATION child;
    if (!GetModuleFileNameW(NULL, program, PATH_SIZE) ||
        !MultiByteToWideChar(CP_UTF8, 0, line, -1, wide_line, FR_COUNT(wide_line)) ||
        !CreateProcessW(program, wide_line, NULL, NULL, FALSE, DETACHED_PROCESS, NULL, NULL, &startup,
                        &child))
        return FR_TRIAL_NOT_MADE;
    DWORD code = CRASHED;
    if (WaitForSingleObject(child.hProcess, (DWORD)(1000 * seconds)) == WAIT_OBJECT_0)
        GetExitCodeProcess(child.hProcess, &code);
    else
        TerminateProcess(child.hProcess, CRASHED);
    CloseHandle(child.hThread);
    CloseHandle(child.hProcess);
    return code == PASSED ? FR_TRIAL_PASSED : FR_TRIAL_FAILED;
}
