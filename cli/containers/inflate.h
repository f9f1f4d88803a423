/* Undoing the compression of gzip files and ZIP archives, with zlib. In a build without zlib each
 * call fails, and says what is missing. `name` is the file's, for messages. */
#ifndef CLI_CONTAINERS_INFLATE_H
#define CLI_CONTAINERS_INFLATE_H

#include "core/byte_buffer.h"

static inline bool is_gzip(text start) { return take_prefix(&start, "\x1F\x8B"); }

/* The contents of a gzip file, or of several that were joined, with room for `spare` more bytes. */
byte_buffer unpack_gzip(const char *name, text packed, size_t spare);

/* Whether a bare deflate stream is whole, and unpacks to exactly the `length` bytes at `out`, which
 * has room for one more. */
bool inflate_exactly(const char *name, text packed, char *out, size_t length);

uint32_t checksum_of(const char *name, text bytes); /* CRC-32 */

/* Resizes a block for unpacked bytes. If they pass the memory limit, the failure names the file. */
char *room_to_unpack(const char *name, char *block, uint64_t bytes);

#endif
