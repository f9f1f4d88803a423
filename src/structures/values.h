/* A caller's values as the keys of items, and back. Unlike a sum, a value must come back bit for
 * bit, so -0 has a key of its own. */
#ifndef CS_STRUCTURES_VALUES_H
#define CS_STRUCTURES_VALUES_H

#include "base/context.h"
#include "base/key.h"

typedef struct cs_coding {
    bool real, largest;
} cs_coding;

static inline bool cs_choose_coding(cs_context *context, cartsum_type type, cs_coding *coding) {
    *coding = (cs_coding){type == CARTSUM_F64, context->options.direction == CARTSUM_LARGEST};
    return type == CARTSUM_F64 || type == CARTSUM_I64 ||
           cs_fail(context, CARTSUM_BAD_ARGUMENT, "type is %d, which is none of its values",
                   (int)type);
}

static inline bool cs_codable(cs_coding coding, int64_t bits) {
    return !coding.real || !isnan((cs_key){.integer = bits}.real);
}

/* The bits of negative doubles count the wrong way. */
static inline int64_t cs_mirror_negative(cs_coding coding, int64_t bits) {
    return coding.real && bits < 0 ? bits ^ INT64_MAX : bits;
}

static inline int64_t cs_encode(cs_coding coding, int64_t bits) {
    int64_t key = cs_mirror_negative(coding, bits);
    return coding.largest ? ~key : key;
}

static inline int64_t cs_decode(cs_coding coding, int64_t key) {
    return cs_mirror_negative(coding, coding.largest ? ~key : key);
}

#endif
