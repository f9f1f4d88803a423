/* The header is a Python literal of three known keys; the data follow with no gaps. */
#include "read/npy.h"

#include <math.h>

#include "containers/characters.h"
#include "core/memory.h"

static const char magic[] = "\x93NUMPY";

enum { MAGIC_BYTES = sizeof magic - 1, MAX_ITEM_BYTES = 16, CHARACTER_BYTES = 4 };

typedef struct npy_header {
    const char *name;
    text rest;
    text type;
    bool fortran_order, has_order, has_shape;
    bool strings_allowed;
    size_t dimensions;
    size_t shape[2];
} npy_header;

bool is_npy(const source *file) {
    return file->length >= MAGIC_BYTES && memcmp(file->bytes, magic, MAGIC_BYTES) == 0;
}

static _Noreturn void fail_damaged(const npy_header *h) {
    fail("%s is a .npy file with a damaged header; save it again with numpy.save", h->name);
}

static _Noreturn void fail_truncated(const char *name, size_t length, double needed) {
    fail("%s is a truncated .npy file: it has %zu bytes and needs at least %.0f; copy or save it "
         "again",
         name, length, needed);
}

static bool take_token(npy_header *h, const char *token) {
    h->rest = trimmed(h->rest);
    return take_prefix(&h->rest, token);
}

static void expect_token(npy_header *h, const char *token) {
    if (!take_token(h, token)) fail_damaged(h);
}

static text take_string(npy_header *h) {
    if (!take_token(h, "'")) expect_token(h, "\"");
    const char *begin = h->rest.bytes;
    const char *end = memchr(begin, begin[-1], h->rest.length);
    if (!end) fail_damaged(h);
    h->rest = text_between(end + 1, text_end(h->rest));
    return text_between(begin, end);
}

static size_t take_size(text *rest) {
    size_t size = 0;
    for (; rest->length && is_digit(*rest->bytes); rest->bytes++, rest->length--)
        size = min_size(10 * size + (size_t)(*rest->bytes - '0'), SIZE_MAX / 16);
    return size;
}

static void take_shape(npy_header *h) {
    expect_token(h, "(");
    for (h->dimensions = 0; !take_token(h, ")"); h->dimensions++) {
        if (!h->rest.length || !is_digit(*h->rest.bytes)) fail_damaged(h);
        h->shape[h->dimensions > 0] = take_size(&h->rest);
        take_token(h, "L"); /* Python 2's long integers */
        take_token(h, ",");
    }
    h->has_shape = true;
}

static void take_entry(npy_header *h) {
    text key = take_string(h);
    expect_token(h, ":");
    if (same_text(key, text_of("descr"))) {
        if (take_token(h, "["))
            fail("%s holds records; save one field of them, as in a['x']", h->name);
        h->type = take_string(h);
    } else if (same_text(key, text_of("fortran_order"))) {
        h->fortran_order = take_token(h, "True");
        if (!h->fortran_order) expect_token(h, "False");
        h->has_order = true;
    } else if (same_text(key, text_of("shape"))) {
        take_shape(h);
    } else {
        fail_damaged(h);
    }
    take_token(h, ",");
}

/* Returns the offset of the data. */
static size_t read_header(const source *file, npy_header *h) {
    const unsigned char *bytes = (const unsigned char *)file->bytes;
    unsigned version = bytes[MAGIC_BYTES];
    size_t size_bytes = version > 1 ? 4 : 2;
    size_t start = MAGIC_BYTES + 2 + size_bytes;
    if (file->length < start) fail_truncated(file->name, file->length, (double)start);
    if (version < 1 || version > 3)
        fail("%s is a .npy file of version %u; only versions 1 to 3 are known", file->name,
             version);
    size_t size = 0;
    for (size_t i = 1; i <= size_bytes; i++) size = size << 8 | bytes[start - i];
    if (file->length - start < size)
        fail_truncated(file->name, file->length, (double)(start + size));
    h->rest = (text){file->bytes + start, size};
    expect_token(h, "{");
    while (!take_token(h, "}")) take_entry(h);
    if (!h->type.length || !h->has_order || !h->has_shape) fail_damaged(h);
    return start + size;
}

static bool is_supported(char kind, size_t bytes) {
    bool usual = bytes == 2 || bytes == 4 || bytes == 8;
    if (kind == 'f') return usual || bytes == sizeof(long double);
    return kind == 'b' ? bytes == 1 : (kind == 'i' || kind == 'u') && (usual || bytes == 1);
}

static void read_type(const npy_header *h, npy_array *array) {
    text type = h->type;
    char order = *type.bytes;
    if (order && strchr("<>|=", order)) cs_take_character(&type);
    array->swapped = order == (__BYTE_ORDER__ == __ORDER_BIG_ENDIAN__ ? '<' : '>');
    if (type.length) {
        array->kind = *type.bytes;
        cs_take_character(&type);
    }
    array->item_bytes = take_size(&type);
    if (array->kind == 'O') {
        fail("%s holds Python objects, as a ragged list does; save each array to a file of its own",
             h->name);
    }
    if (array->kind == 'U' && array->item_bytes && h->strings_allowed && h->dimensions == 1) {
        array->item_bytes *= CHARACTER_BYTES;
    } else if (type.length || !is_supported(array->kind, array->item_bytes)) {
        fail("%s holds the type %s, not plain integers or floats; convert it with astype(float)",
             h->name, quoted(h->type));
    }
}

const npy_array *parse_npy(const source *file, bool strings_allowed) {
    npy_header h = {.name = file->name, .strings_allowed = strings_allowed, .shape = {1, 1}};
    size_t offset = read_header(file, &h);
    npy_array *array = allocate(1, sizeof *array);
    read_type(&h, array);
    if (h.dimensions < 1 || h.dimensions > 2)
        fail("%s has %zu dimensions; reshape it to 1 or 2", file->name, h.dimensions);
    array->flat = h.dimensions == 1;
    array->rows = h.shape[0];
    array->columns = array->flat ? 1 : h.shape[1];
    if (!array->rows || !array->columns) fail("%s holds an empty array", file->name);
    double needed =
        (double)offset + (double)array->rows * (double)array->columns * (double)array->item_bytes;
    if ((double)file->length < needed) fail_truncated(file->name, file->length, needed);
    if ((double)file->length > needed)
        fail("%s goes on after its array; save each array to a file of its own", file->name);
    if (array->rows > UINT32_MAX || array->columns > UINT32_MAX)
        fail("%s is over the limit of 2^32 - 1 rows or columns", file->name);
    array->data = file->bytes + offset;
    array->row_stride = array->item_bytes * (h.fortran_order ? 1 : array->columns);
    array->column_stride = array->item_bytes * (h.fortran_order ? array->rows : 1);
    return array;
}

/* ---- Elements ---- */

/* A string is UTF-32, padded with zeros. */
char *print_npy_string(char *out, const npy_array *array, size_t row) {
    const char *string = array->data + row * array->row_stride;
    for (size_t at = 0; at < array->item_bytes; at += CHARACTER_BYTES) {
        uint32_t c = 0;
        memcpy(&c, string + at, sizeof c);
        if (c) out = put_character(out, array->swapped ? __builtin_bswap32(c) : c);
    }
    return out;
}

typedef union npy_item {
    char bytes[MAX_ITEM_BYTES];
    uint8_t u8;
    uint16_t u16;
    uint32_t u32;
    uint64_t u64;
    float f32;
    double f64;
    long double extended;
} npy_item;

static double half_to_real(uint16_t half) {
    int exponent = half >> 10 & 0x1F;
    int fraction = half & 0x3FF;
    double size = exponent ? ldexp(0x400 + fraction, exponent - 25) : ldexp(fraction, -24);
    if (exponent == 0x1F) size = fraction ? NAN : INFINITY;
    return half >> 15 ? -size : size;
}

static double item_real(const npy_item *raw, size_t bytes) {
    if (bytes == 8) return raw->f64;
    if (bytes == 4) return raw->f32;
    return bytes == 2 ? half_to_real(raw->u16) : (double)raw->extended;
}

static uint64_t item_bits(const npy_item *raw, size_t bytes) {
    if (bytes == 8) return raw->u64;
    if (bytes == 4) return raw->u32;
    return bytes == 2 ? raw->u16 : raw->u8;
}

cartsum_type npy_element(const npy_array *array, size_t row, size_t column, number *value) {
    const char *at = array->data + row * array->row_stride + column * array->column_stride;
    size_t bytes = array->item_bytes;
    npy_item raw;
    memcpy(&raw, at, sizeof raw); /* one fixed-size load; the source's padding makes it safe */
    for (size_t i = 0; array->swapped && i < bytes; i++) raw.bytes[i] = at[bytes - 1 - i];
    if (array->kind == 'f') {
        value->real = item_real(&raw, bytes);
        return CARTSUM_F64;
    }
    uint64_t bits = item_bits(&raw, bytes);
    if (array->kind == 'u' && bits > INT64_MAX) {
        value->real = (double)bits;
        return CARTSUM_F64;
    }
    static const uint64_t sign_bits[] = {
        [1] = 0x80, [2] = 0x8000, [4] = 0x80000000, [8] = UINT64_C(1) << 63};
    uint64_t sign = array->kind == 'i' ? sign_bits[bytes] : 0;
    value->integer = array->kind == 'b' ? bits != 0 : (int64_t)((bits ^ sign) - sign);
    return CARTSUM_I64;
}

/* Whether a number rounds to this float of 16 bits. A tie goes to the even fraction. */
static bool rounds_to_half(double decimal, double half) {
    enum { FRACTION_BITS = 10, MIN_EXPONENT = -14 };
    /* Just below a power of two, the floats lie twice as close. */
    double smaller = fmax(fmin(fabs(decimal), fabs(half)), ldexp(1, MIN_EXPONENT));
    double gap = ldexp(1, ilogb(smaller) - FRACTION_BITS);
    return nearbyint(decimal / gap) * gap == half;
}

static char *print_half(char *out, double half) {
    /* At a power of two the nearest decimal may be too low, while the next one up would do. */
    const double tried[] = {half, half * (1 + 0x1p-12)};
    for (int digits = 1;; digits++) {
        for (size_t i = 0; i < sizeof tried / sizeof *tried; i++) {
            char *end = print_rounded(out, tried[i], digits);
            double decimal = 0;
            if (read_real(out, end, &decimal) && rounds_to_half(decimal, half)) return end;
        }
    }
}

char *print_npy_element(char *out, const npy_array *array, number value, cartsum_type type) {
    if (type == CARTSUM_I64 || array->item_bytes >= sizeof(double) || !isfinite(value.real))
        return print_number(out, value, (number_type){type, 0});
    return array->item_bytes == sizeof(float) ? print_single(out, (float)value.real)
                                              : print_half(out, value.real);
}
