/* Converting text to UTF-8 with the system's tables of encodings. */
#ifndef CS_OS_COMMAND_ENCODING_H
#define CS_OS_COMMAND_ENCODING_H

#include <stddef.h>

typedef enum cs_conversion_result {
    CS_CONVERTED,
    CS_UNKNOWN_ENCODING,
    CS_INVALID_TEXT,
    CS_NO_MEMORY_TO_CONVERT
} cs_conversion_result;

/* The encoding has a name such as "UTF-16LE" or "WINDOWS-1252". *utf8_length comes in as the room
 * at `utf8`, and goes out as the bytes written, which for invalid text are those before the fault.
 */
cs_conversion_result cs_convert_to_utf8(const char *encoding, const char *bytes, size_t length,
                                        char *utf8, size_t *utf8_length);

#endif
