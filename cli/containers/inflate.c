#include "containers/inflate.h"

#include "containers/tuning.h"
#include "core/progress.h"

char *room_to_unpack(const char *name, char *block, uint64_t bytes) {
    char *room = bytes < SIZE_MAX ? try_resize(block, (size_t)bytes, 1) : NULL;
    if (room) return room;
    fail(
        "%s needs %.0f MB or more to unpack, which is past the memory limit (--max-memory sets it)",
        name, (double)bytes / 1e6);
}

#ifdef CARTSUM_HAVE_ZLIB

#define ZLIB_CONST
#include <zlib.h>

/* How inflateInit2 is told what surrounds the stream. */
enum { GZIP_WRAPPER = MAX_WBITS + 16, NO_WRAPPER = -MAX_WBITS };

static void *allocate_for_zlib(void *unused, unsigned count, unsigned item_bytes) {
    (void)unused;
    return allocate(count, item_bytes);
}

static void release_for_zlib(void *unused, void *block) {
    (void)unused;
    release(block);
}

static void start_stream(z_stream *stream, int wrapper) {
    *stream = (z_stream){.zalloc = allocate_for_zlib, .zfree = release_for_zlib};
    if (inflateInit2(stream, wrapper) != Z_OK) fail("zlib %s can't be started", zlibVersion());
}

/* Moves bytes from the front of *rest to the free room of *out, and returns zlib's status. */
static int inflate_step(z_stream *stream, text *rest, byte_buffer *out) {
    stream->next_in = (const Bytef *)rest->bytes;
    stream->avail_in = (uInt)min_size(rest->length, INFLATE_STEP_BYTES);
    stream->next_out = (Bytef *)out->bytes + out->length;
    stream->avail_out = (uInt)min_size(out->capacity - out->length, INFLATE_STEP_BYTES);
    int status = inflate(stream, Z_NO_FLUSH);
    *rest = text_between((const char *)stream->next_in, text_end(*rest));
    out->length = (size_t)((char *)stream->next_out - out->bytes);
    return status;
}

/* Tapes and some servers pad a file with zeros. */
static bool is_padding(text rest) {
    while (rest.length && !rest.bytes[rest.length - 1]) rest.length--;
    return rest.length == 0;
}

byte_buffer unpack_gzip(const char *name, text packed, size_t spare) {
    z_stream stream;
    start_stream(&stream, GZIP_WRAPPER);
    byte_buffer out = {0};
    text rest = packed;
    int status = Z_OK;
    while (status == Z_OK) {
        if (out.length == out.capacity) {
            out.capacity += out.capacity / 4 + FIRST_UNPACKED_BYTES;
            out.bytes = room_to_unpack(name, out.bytes, out.capacity + spare);
        }
        status = inflate_step(&stream, &rest, &out);
        if (status == Z_STREAM_END && is_gzip(rest)) status = inflateReset(&stream);
        report_progress(NULL, packed.length - rest.length, packed.length);
    }
    if (status == Z_BUF_ERROR) fail("%s is a truncated gzip file; copy it again", name);
    if (status != Z_STREAM_END || !is_padding(rest)) {
        fail("%s is a damaged gzip file (%s); copy it again", name,
             stream.msg ? stream.msg : "other data follow it");
    }
    inflateEnd(&stream);
    return out;
}

bool inflate_exactly(const char *name, text packed, char *out, size_t length) {
    (void)name;
    z_stream stream;
    start_stream(&stream, NO_WRAPPER);
    byte_buffer room = {out, 0, length + 1};
    int status = Z_OK;
    while (status == Z_OK) {
        status = inflate_step(&stream, &packed, &room);
        report_progress(NULL, room.length, room.capacity);
    }
    inflateEnd(&stream);
    return status == Z_STREAM_END && room.length == length;
}

uint32_t checksum_of(const char *name, text bytes) {
    (void)name;
    return (uint32_t)crc32_z(0, (const Bytef *)bytes.bytes, bytes.length);
}

#else

static _Noreturn void fail_without_zlib(const char *name) {
    fail("%s is compressed, and this cartsum was built without zlib; install zlib's headers "
         "(zlib1g-dev on Debian) and build it again, or save the data as CSV",
         name);
}

byte_buffer unpack_gzip(const char *name, text packed, size_t spare) {
    (void)packed, (void)spare;
    fail_without_zlib(name);
}

bool inflate_exactly(const char *name, text packed, char *out, size_t length) {
    (void)packed, (void)out, (void)length;
    fail_without_zlib(name);
}

uint32_t checksum_of(const char *name, text bytes) {
    (void)bytes;
    fail_without_zlib(name);
}

#endif
