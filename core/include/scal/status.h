/* Status codes, error messages and the version. */
#ifndef SCAL_STATUS_H
#define SCAL_STATUS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#if defined(__GNUC__) && !defined(SWIG)
#define SCAL_API __attribute__((visibility("default")))
#define SCAL_PRINTF(text, first) __attribute__((format(printf, text, first)))
#else
#define SCAL_API
#define SCAL_PRINTF(text, first)
#endif

#ifdef __cplusplus
#define SCAL_BEGIN_DECLARATIONS extern "C" {
#define SCAL_END_DECLARATIONS }
#else
#define SCAL_BEGIN_DECLARATIONS
#define SCAL_END_DECLARATIONS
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
    SCAL_TOO_DEEP,        /* past SCAL_MAX_DEPTH */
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
