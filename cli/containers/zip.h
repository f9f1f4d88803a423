/* ZIP archives, which .xlsx and .npz files are, read from memory. */
#ifndef CLI_CONTAINERS_ZIP_H
#define CLI_CONTAINERS_ZIP_H

#include "core/text.h"

/* What the archive's directory says of one file in it. */
typedef struct zip_member {
    text name;
    uint64_t size, packed_size, offset;
    uint32_t checksum;
    unsigned method, flags;
} zip_member;

typedef struct zip_archive {
    const char *name; /* for messages */
    text bytes;
    zip_member *members;
    size_t count;
} zip_archive;

static inline bool is_zip(text start) {
    return take_prefix(&start, "PK\x03\x04") || take_prefix(&start, "PK\x05\x06");
}

zip_archive open_zip(const char *name, text bytes);

/* The member of this name, in any letter case, or NULL. */
const zip_member *find_member(const zip_archive *archive, text name);

/* A new block with the member's `size` bytes, which have passed their checksum, and then `padding`
 * zeros. A size past the memory limit fails before any work is done. */
char *unpack_member(const zip_archive *archive, const zip_member *member, size_t padding);

#endif
