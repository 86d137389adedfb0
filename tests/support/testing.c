#include "testing.h"

void check_near(double value, double wanted, double tolerance, const char *name, const char *file, int line) {
    expect(value == wanted || fabs(value - wanted) <= tolerance, "%s:%d: %s is %.12g, not %.12g within %g",
           file, line, name, value, wanted, tolerance);
}

void check_status(fr_status status, fr_code code, const char *words, const char *file, int line) {
    expect(status.code == code && strstr(status.message, words), "%s:%d: got %d \"%s\", not %d \"%s\"", file,
           line, status.code, status.message, code, words);
}

static uint64_t random_state;

void seed_random(uint64_t seed) {
    random_state = seed * 0x9E3779B97F4A7C15u + 1;
}

double random_between(double low, double high) {
    random_state = random_state * 6364136223846793005u + 1442695040888963407u;
    return low + (high - low) * (double)(random_state >> 11) / 0x1p53;
}

fr_vec3 random_vec3(double reach) {
    double x = random_between(-reach, reach), y = random_between(-reach, reach);
    return fr_v3(x, y, random_between(-reach, reach));
}

const char *format(const char *pattern, ...) {
    static char texts[64][8192];
    static unsigned next;
    char *text = texts[next++ % COUNT(texts)];
    va_list arguments;
    va_start(arguments, pattern);
    int length = vsnprintf(text, sizeof *texts, pattern, arguments);
    va_end(arguments);
    assert_in_range(length, 0, sizeof *texts - 1);
    return text;
}

void write_bytes(const char *name, const void *data, size_t size) {
    assert_ok(fr_write_file(name, data, size));
}

void write_text(const char *name, const char *text) {
    write_bytes(name, text, strlen(text));
}

bool on_swiftshader(void) {
    const char *driver = getenv("VK_ICD_FILENAMES");
    return driver && strstr(driver, "swiftshader");
}
