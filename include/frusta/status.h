// How the library reports. It never prints or exits. What can fail returns an fr_status, whose message is
// ready to show, and FR_TRY passes a failure up:
//
//     FR_TRY(fr_device_create(NULL, &device));
//
// Warnings go to an fr_log that you give.
#ifndef FRUSTA_STATUS_H
#define FRUSTA_STATUS_H

#ifdef __cplusplus
extern "C" {
#endif

#if defined __MINGW32__ && !defined __clang__ // there `printf` means the old one of Microsoft's library
#define FR_PRINTF(format_index) __attribute__((format(gnu_printf, format_index, (format_index) + 1)))
#elif defined __GNUC__
#define FR_PRINTF(format_index) __attribute__((format(printf, format_index, (format_index) + 1)))
#else
#define FR_PRINTF(format_index)
#endif

typedef enum fr_code {
    FR_OK,
    FR_ERROR_ARGUMENT,    // the request makes no sense
    FR_ERROR_FILE,        // a file cannot be read or written
    FR_ERROR_FORMAT,      // its content is wrong
    FR_ERROR_LIMIT,       // past a limit of Frusta or of the device
    FR_ERROR_MEMORY,      // host or device memory ran out
    FR_ERROR_UNSUPPORTED, // no loader, driver, display or feature
    FR_ERROR_DEVICE,      // a Vulkan call failed
    FR_ERROR_SHADER,      // GLSL does not compile
    FR_ERROR_VALIDATION,  // the validation layer found something
} fr_code;

typedef struct fr_status {
    fr_code code;
    char message[508]; // one line of UTF-8: the cause and, where there is one, the remedy
} fr_status;

typedef struct fr_log {
    void (*write)(void *user, const char *line); // NULL drops the lines
    void *user;
} fr_log;

// Success.
fr_status fr_ok(void);
// A failure, with a message in the manner of printf.
fr_status fr_fail(fr_code code, const char *format, ...) FR_PRINTF(2);
fr_status fr_status_about(const char *subject, fr_status status); // puts "subject: " before a failure
// Formats a line, and hands it to the log.
void fr_log_line(fr_log log, const char *format, ...) FR_PRINTF(2);

// Rewrites text in place as valid UTF-8 with no control characters, safe for a terminal and for JSON.
void fr_make_printable(char *text);

// Returns a failed status from the calling function.
#define FR_TRY(call)                                                                                         \
    do {                                                                                                     \
        const fr_status fr_tried = (call);                                                                   \
        if (fr_tried.code != FR_OK)                                                                          \
            return fr_tried;                                                                                 \
    } while (0)

#ifdef __cplusplus
}
#endif
#endif
