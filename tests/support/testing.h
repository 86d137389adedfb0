// cmocka, with the assertions and the seeded random numbers that all tests share.
#pragma once

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>
#include <frusta/frusta.h>
#include <stdlib.h>
#include <string.h>

#define COUNT(array) (sizeof(array) / sizeof *(array))
#define TEST(name) static void name(void **state __attribute__((unused)))
#define RUN_TESTS(...)                                                                                       \
    int main(void) {                                                                                         \
        const struct CMUnitTest tests[] = {__VA_ARGS__};                                                     \
        return cmocka_run_group_tests(tests, NULL, NULL) != 0;                                               \
    }
#define T cmocka_unit_test

// cmocka leaves a failed test by longjmp; the abort tells the compiler and the analyser so.
#define expect(condition, ...)                                                                               \
    do {                                                                                                     \
        if (!(condition)) {                                                                                  \
            print_error(__VA_ARGS__);                                                                        \
            print_error("\n");                                                                               \
            fail();                                                                                          \
            abort();                                                                                         \
        }                                                                                                    \
    } while (0)
#define assert_near(value, wanted, tolerance) check_near(value, wanted, tolerance, #value, __FILE__, __LINE__)
#define assert_vec3(value, wanted, tolerance) assert_near(fr_length(fr_sub(value, wanted)), 0, tolerance)
#define assert_ok(call) check_status(call, FR_OK, "", __FILE__, __LINE__)
#define assert_fails(call, code, words) check_status(call, code, words, __FILE__, __LINE__)
#define assert_contains(text, part) expect(strstr(text, part), "\"%s\" lacks \"%s\"", text, part)

void check_near(double value, double wanted, double tolerance, const char *name, const char *file, int line);
void check_status(fr_status status, fr_code code, const char *words, const char *file, int line);

void seed_random(uint64_t seed);
double random_between(double low, double high);
fr_vec3 random_vec3(double reach);

const char *format(const char *pattern, ...) FR_PRINTF(1); // valid for the next few dozen calls
// Tests run in a folder of their own, so names need no path.
void write_bytes(const char *name, const void *data, size_t size);
void write_text(const char *name, const char *text);

bool on_swiftshader(void); // whose 4 sub-pixel bits, against 8, widen tolerances 16 times
