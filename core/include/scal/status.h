/* Status codes, error messages and the version. */
#ifndef SCAL_STATUS_H
#define SCAL_STATUS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* The version of these headers. scal_version() gives that of the library in use. */
#define SCAL_VERSION_MAJOR 1
#define SCAL_VERSION_MINOR 1
#define SCAL_VERSION_PATCH 0
#define SCAL_VERSION_STRING "1.1.0"
/* For comparing: 1.2.3 is 10203. */
#define SCAL_VERSION_NUMBER                                                                        \
    (SCAL_VERSION_MAJOR * 10000 + SCAL_VERSION_MINOR * 100 + SCAL_VERSION_PATCH)

/* Define SCAL_WARN_UNUSED_RESULT, and gcc and clang warn where a status, or any other result of
 * scal's, is ignored. The pragmas let the attribute stand on functions that return nothing. */
#if defined(SCAL_WARN_UNUSED_RESULT) && defined(__GNUC__) && !defined(SWIG)
#define SCAL_PRIVATE_MUST_USE __attribute__((warn_unused_result))
#define SCAL_PRIVATE_BEGIN                                                                         \
    _Pragma("GCC diagnostic push") _Pragma("GCC diagnostic ignored \"-Wattributes\"")
#define SCAL_PRIVATE_END _Pragma("GCC diagnostic pop")
#else
#define SCAL_PRIVATE_MUST_USE
#define SCAL_PRIVATE_BEGIN
#define SCAL_PRIVATE_END
#endif

/* On Windows a program may define SCAL_DLL if it links with the DLLs, which saves a jump a call. */
#if defined(SWIG)
#define SCAL_API
#elif defined(_WIN32) && defined(SCAL_BUILDING_DLL)
#define SCAL_API __declspec(dllexport) SCAL_PRIVATE_MUST_USE
#elif defined(_WIN32) && defined(SCAL_DLL)
#define SCAL_API __declspec(dllimport) SCAL_PRIVATE_MUST_USE
#elif defined(__GNUC__) && !defined(_WIN32)
#define SCAL_API __attribute__((visibility("default"))) SCAL_PRIVATE_MUST_USE
#else
#define SCAL_API SCAL_PRIVATE_MUST_USE
#endif

#if defined(SWIG) || !defined(__GNUC__)
#define SCAL_PRINTF(text, first)
#elif defined(__MINGW32__) && !defined(__clang__)
#define SCAL_PRINTF(text, first) __attribute__((format(gnu_printf, text, first)))
#else
#define SCAL_PRINTF(text, first) __attribute__((format(printf, text, first)))
#endif

#ifdef __cplusplus
#define SCAL_BEGIN_DECLARATIONS SCAL_PRIVATE_BEGIN extern "C" {
#define SCAL_END_DECLARATIONS                                                                      \
    }                                                                                              \
    SCAL_PRIVATE_END
#else
#define SCAL_BEGIN_DECLARATIONS SCAL_PRIVATE_BEGIN
#define SCAL_END_DECLARATIONS SCAL_PRIVATE_END
#endif

SCAL_BEGIN_DECLARATIONS

/* The most levels that containers, or resources, can nest. */
#define SCAL_MAX_DEPTH 1000

typedef enum scal_status {
    SCAL_OK,
    SCAL_BAD_ARGUMENT,
    SCAL_OUT_OF_RANGE,
    SCAL_NO_MEMORY,
    SCAL_RELEASED,        /* the container or resource has ended */
    SCAL_MODIFIED,        /* a change during an iteration, or from inside a callback */
    SCAL_TOO_DEEP,        /* past SCAL_MAX_DEPTH, or what the stack has room for */
    SCAL_READ_ONLY,       /* a write to a key or to an image */
    SCAL_CORRUPT,         /* a damaged image */
    SCAL_FILE_ERROR,      /* errno has the reason */
    SCAL_CALLBACK_FAILED, /* for a host's callback to return; scal passes it on */
    SCAL_MALFORMED        /* text that is not valid JSON */
} scal_status;

/* Receives text or bytes piece by piece. Any status but SCAL_OK stops the writing. */
typedef struct scal_writer {
    scal_status (*write)(void *context, const char *bytes, size_t length);
    void *context;
} scal_writer;

/* The library's version, as "major.minor.patch". */
SCAL_API const char *scal_version(void);

/* The tag of a status, such as "out of range". Never NULL. */
SCAL_API const char *scal_status_name(scal_status status);

/* The cause of this thread's latest failure. The next call into scal may overwrite it. */
SCAL_API const char *scal_error_message(void);

/* Sets this thread's error message and returns `status`: the way for a callback to fail. */
SCAL_API scal_status scal_fail(scal_status status, const char *format, ...) SCAL_PRINTF(2, 3);

SCAL_END_DECLARATIONS

#endif
