#include "os/command/encoding.h"

#include <errno.h>
#include <iconv.h>
#include <stdbool.h>
#include <stdint.h>

cs_conversion_result cs_convert_to_utf8(const char *encoding, const char *bytes, size_t length,
                                        char *utf8, size_t *utf8_length) {
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1)
        return errno == ENOMEM ? CS_NO_MEMORY_TO_CONVERT : CS_UNKNOWN_ENCODING;
    char *in = (char *)bytes; /* iconv only reads it */
    size_t room = *utf8_length;
    /* The second call gives up a letter that was held back in case an accent followed. */
    bool whole = iconv(converter, &in, &length, &utf8, &room) != (size_t)-1 &&
                 iconv(converter, NULL, NULL, &utf8, &room) != (size_t)-1;
    iconv_close(converter);
    *utf8_length -= room;
    return whole ? CS_CONVERTED : CS_INVALID_TEXT;
}
