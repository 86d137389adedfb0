// Trying code in a copy of the process. Windows has no such trial.
#include "base/system.h"
#include "support/testing.h"

#include <pthread.h>
#include <signal.h>
#include <unistd.h>

static void change_a_number(void *number) {
    *(int *)number = 2;
}

static void crash(void *user) {
    (void)user;
    abort();
}

static void hang(void *user) {
    (void)user;
    for (;;)
        fr_sleep(1);
}

TEST(a_trial_changes_nothing_and_reports_crashes_and_hangs) {
    int number = 1;
    assert_true(fr_survives_trial(change_a_number, &number, 20));
    assert_int_equal(number, 1);
    assert_false(fr_survives_trial(crash, NULL, 20));
    assert_false(fr_survives_trial(hang, NULL, 0.2));
}

TEST(a_hang_ends_though_the_caller_blocks_alarms) {
    sigset_t all, before;
    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, &before);
    const bool survived = fr_survives_trial(hang, NULL, 0.2);
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    assert_false(survived);
}

static void leave_quietly(int number) {
    (void)number;
    _exit(0);
}

TEST(the_callers_crash_handler_does_not_hide_a_crash) {
    void (*before)(int) = signal(SIGABRT, leave_quietly);
    const bool survived = fr_survives_trial(crash, NULL, 20);
    signal(SIGABRT, before);
    assert_false(survived);
}

typedef struct contest {
    pthread_mutex_t lock;
    fr_shared held;
    int pipe[2]; // from the copy, to say that it has begun
} contest;

static void hold_the_lock_until_a_copy_is_made(void *user) {
    contest *c = user;
    pthread_mutex_lock(&c->lock);
    fr_shared_swap(&c->held, 1);
    char sign;
    if (read(c->pipe[0], &sign, 1) != 1)
        abort();
    pthread_mutex_unlock(&c->lock);
}

static void take_the_lock(void *user) {
    contest *c = user;
    if (write(c->pipe[1], "!", 1) == 1)
        pthread_mutex_lock(&c->lock);
}

TEST(a_lock_that_another_thread_held_is_not_blamed_on_the_code) {
    contest c = {.lock = PTHREAD_MUTEX_INITIALIZER};
    assert_int_equal(pipe(c.pipe), 0);
    fr_thread *holder = fr_thread_start(hold_the_lock_until_a_copy_is_made, &c);
    assert_non_null(holder);
    while (!fr_shared_read(&c.held))
        fr_sleep(0.001);
    const bool survived = fr_survives_trial(take_the_lock, &c, 10);
    fr_thread_join(holder);
    assert_true(survived);
}

RUN_TESTS(T(a_trial_changes_nothing_and_reports_crashes_and_hangs),
          T(a_hang_ends_though_the_caller_blocks_alarms), T(the_callers_crash_handler_does_not_hide_a_crash),
          T(a_lock_that_another_thread_held_is_not_blamed_on_the_code))
