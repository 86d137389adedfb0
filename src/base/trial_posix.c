// Trials in another process, on Linux and macOS. The child reports through a pipe. Its exit status would be
// lost in a program that ignores SIGCHLD, or that reaps its children itself.
#define _DEFAULT_SOURCE  // NOLINT: the name is the C library's
#define _DARWIN_C_SOURCE // NOLINT
#include "base/system.h"

#include "base/base.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <spawn.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#ifdef __APPLE__
#include <libproc.h>
#endif

extern char **environ; // NOLINT(readability-redundant-declaration): not every unistd.h has it

enum { PATH_SIZE = 4096 };
enum { REPORT_FILE = 3 }; // the child's end of the pipe
enum { BEGUN = 'b', PASSED = 'p' };

#ifdef __APPLE__
static bool is_only_thread(void) {
    struct proc_taskinfo info;
    return proc_pidinfo(getpid(), PROC_PIDTASKINFO, 0, &info, sizeof info) == sizeof info &&
           info.pti_threadnum == 1;
}

static bool find_own_program(char path[PATH_SIZE]) {
    return proc_pidpath(getpid(), path, PATH_SIZE) > 0;
}
#else
static void count_entry(void *count, const char *name) {
    (void)name;
    ++*(int *)count;
}

static bool is_only_thread(void) {
    int threads = 0;
    fr_list_folder("/proc/self/task", count_entry, &threads);
    return threads == 1;
}

// The link leads to the running program even after a rebuild has replaced its file.
static bool find_own_program(char path[PATH_SIZE]) {
    snprintf(path, PATH_SIZE, "/proc/self/exe");
    return fr_file_exists(path);
}
#endif

static void report(char sign) {
    if (write(REPORT_FILE, &sign, 1) != 1)
        _exit(1);
}

void fr_begin_trial(double seconds) {
    // The program may have blocked these, or have a crash handler that is not meant for a trial.
    static const int fatal[] = {SIGALRM, SIGABRT, SIGSEGV, SIGBUS, SIGFPE, SIGILL};
    for (size_t i = 0; i < FR_COUNT(fatal); i++)
        signal(fatal[i], SIG_DFL);
    sigset_t none;
    sigemptyset(&none);
    sigprocmask(SIG_SETMASK, &none, NULL);
    setrlimit(RLIMIT_CORE, &(struct rlimit){.rlim_cur = 0, .rlim_max = 0});
    close(STDERR_FILENO);
    alarm((unsigned)seconds + 2); // in case the parent is killed while this hangs
    report(BEGUN);
}

void fr_pass_trial(void) {
    report(PASSED);
    _exit(0);
}

// Both ends lie above the child's number for it, and neither reaches a program that another thread starts.
static bool open_pipe(int ends[2]) {
    int first[2];
    if (pipe(first) != 0)
        return false;
    for (int i = 0; i < 2; i++) {
        ends[i] = fcntl(first[i], F_DUPFD_CLOEXEC, REPORT_FILE + 1);
        close(first[i]);
    }
    if (ends[0] >= 0 && ends[1] >= 0)
        return true;
    close(FR_MAX(ends[0], ends[1]));
    return false;
}

// The last sign before the child ends, or is killed at the deadline; 0 for none.
static char last_report(pid_t child, int pipe_end, double deadline) {
    char sign = 0;
    while (sign != PASSED) {
        if (fr_seconds() > deadline) {
            kill(child, SIGKILL);
            break;
        }
        if (poll(&(struct pollfd){.fd = pipe_end, .events = POLLIN}, 1, 100) > 0 &&
            read(pipe_end, &sign, 1) == 0)
            break;
    }
    while (waitpid(child, NULL, 0) < 0 && errno == EINTR) {
    }
    return sign;
}

// Closes the pipe. `child` is negative where none could be started.
static fr_trial await_verdict(pid_t child, const int ends[2], double seconds) {
    close(ends[1]);
    const int sign = child > 0 ? last_report(child, ends[0], fr_seconds() + seconds) : 0;
    close(ends[0]);
    if (sign == 0)
        return FR_TRIAL_NOT_MADE;
    return sign == PASSED ? FR_TRIAL_PASSED : FR_TRIAL_FAILED;
}

fr_trial fr_try_in_copy(void (*run)(void *user), void *user, double seconds) {
    int ends[2];
    if (!is_only_thread() || !open_pipe(ends))
        return FR_TRIAL_NOT_MADE;
    const pid_t child = fork();
    if (child == 0) {
        dup2(ends[1], REPORT_FILE);
        fr_begin_trial(seconds);
        run(user);
        fr_pass_trial();
    }
    return await_verdict(child, ends, seconds);
}

fr_trial fr_try_in_new_run(const char *flag, const char *argument, double seconds) {
    char program[PATH_SIZE];
    int ends[2];
    if (!find_own_program(program) || !open_pipe(ends))
        return FR_TRIAL_NOT_MADE;
    char *const arguments[] = {program, (char *)flag, (char *)argument, NULL};
    pid_t child = -1;
    posix_spawn_file_actions_t actions;
    if (posix_spawn_file_actions_init(&actions) == 0) {
        if (posix_spawn_file_actions_adddup2(&actions, ends[1], REPORT_FILE) != 0 ||
            posix_spawn(&child, program, &actions, NULL, arguments, environ) != 0)
            child = -1;
        posix_spawn_file_actions_destroy(&actions);
    }
    return await_verdict(child, ends, seconds);
}
