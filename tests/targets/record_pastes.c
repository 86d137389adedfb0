// The linker puts these in front of the two functions that read a paste. They keep each text in the folder
// $PASTES, so that the page can be given all that the tests give to the lab.
#include <frusta/lab/identify.h>
#include <frusta/system.h>

#include <stdlib.h>
#include <unistd.h>

static void record(const char *text, size_t length) {
    static int count;
    char path[4096];
    snprintf(path, sizeof path, "%s/%d-%d", getenv("PASTES"), (int)getpid(), count++);
    if (text && fr_write_file(path, text, length).code != FR_OK)
        abort();
}

// NOLINTBEGIN(bugprone-reserved-identifier, cert-dcl37-c, cert-dcl51-cpp): the linker's names
__typeof__(fr_identify) __real_fr_identify, __wrap_fr_identify;
__typeof__(fr_recognize) __real_fr_recognize, __wrap_fr_recognize;

fr_status __wrap_fr_identify(const char *text, size_t length, const fr_api *api, fr_identity *identity) {
    record(text, length);
    return __real_fr_identify(text, length, api, identity);
}

fr_status __wrap_fr_recognize(const char *text, size_t length, const fr_clues *clues, fr_recognition *found) {
    record(text, length);
    return __real_fr_recognize(text, length, clues, found);
}
// NOLINTEND(bugprone-reserved-identifier, cert-dcl37-c, cert-dcl51-cpp)
