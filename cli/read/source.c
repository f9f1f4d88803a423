/* Reads a file whole: it is looked at more than once, and a pipe can't be read twice. */
#include "read/source.h"

#include "containers/inflate.h"
#include "core/memory.h"
#include "core/progress.h"

enum {
    /* The first room for a pipe, and the slack that lets a file's end be seen without growing. */
    FIRST_BYTES = 1 << 16,
    /* Larger reads would save little, and leave the progress bar standing still. */
    READ_BYTES = 1 << 24
};

typedef struct loaded_file {
    cs_file_identity identity;
    const struct loaded_file *earlier;
} loaded_file;

static const loaded_file *last_loaded;

static void note_loaded(cs_file_identity identity) {
    loaded_file *entry = allocate(1, sizeof *entry);
    *entry = (loaded_file){identity, last_loaded};
    last_loaded = entry;
}

bool was_loaded(cs_file_identity identity) {
    const loaded_file *each = last_loaded;
    while (each && !cs_same_file(each->identity, identity)) each = each->earlier;
    return each != NULL;
}

static _Noreturn void fail_to_read(const char *name) {
    fail("can't read %s: %s", name, cs_file_error());
}

void replace_bytes(source *file, char *bytes, size_t length) {
    release(file->bytes);
    file->bytes = resize(bytes, length + SOURCE_PADDING, 1);
    file->length = length;
    memset(file->bytes + length, 0, SOURCE_PADDING);
}

void unpack_source(source *file) {
    if (is_gzip(source_text(file))) {
        byte_buffer contents = unpack_gzip(file->name, source_text(file), SOURCE_PADDING);
        replace_bytes(file, contents.bytes, contents.length);
    }
    if (is_gzip(source_text(file)))
        fail("%s is compressed twice; unpack it once first", file->name);
    refuse_other_formats(file);
}

static source read_to_end(cs_file opened, const char *name) {
    cs_file_facts facts;
    if (!cs_describe_file(opened, &facts)) fail_to_read(name);
    note_loaded(facts.identity);
    source file = {name, NULL, 0};
    size_t capacity = 0;
    for (size_t got = 1; got != 0;) {
        size_t wanted = max_size(facts.size + FIRST_BYTES, file.length + 1 + SOURCE_PADDING);
        file.bytes = reserve(file.bytes, &capacity, wanted, 1);
        size_t room = min_size(capacity - file.length - SOURCE_PADDING, READ_BYTES);
        if (!cs_read_file(opened, file.bytes + file.length, room, &got)) fail_to_read(name);
        /* An endless device such as /dev/zero should not have to fill the memory to be refused. */
        if (file.length == 0) refuse_other_formats(&(source){name, file.bytes, got});
        file.length += got;
        if (facts.size) report_progress(NULL, file.length, facts.size);
    }
    memset(file.bytes + file.length, 0, SOURCE_PADDING);
    unpack_source(&file);
    return file;
}

static source load_standard_input(void) {
    static bool taken;
    if (taken) fail_usage("standard input ('-') can be read only once");
    taken = true;
    return read_to_end(cs_standard_input(), "standard input");
}

source load_source(const char *path) {
    if (strcmp(path, "-") == 0) return load_standard_input();
    cs_file opened;
    if (!cs_open_to_read(path, &opened)) fail_to_read(path);
    source file = read_to_end(opened, path);
    cs_close_file(opened);
    return file;
}
