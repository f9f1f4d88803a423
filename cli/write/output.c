/* Outputs form a list, so that a failure or an interrupt can remove their temporary files. */
#include "write/output.h"

#include <stdlib.h>

#include "core/interrupt.h"
#include "core/memory.h"
#include "core/progress.h"
#include "os/command/process.h"
#include "read/source.h"
#include "write/tuning.h"

static output *volatile newest;

/* ---- Leaving early ---- */

static void clean_up(void) {
    hide_progress();
    for (const output *out = newest; out; out = out->earlier) {
        if (out->replacement) cs_discard_replacement(out->replacement);
    }
}

void guard_outputs(void) {
    clean_up_on_interrupt(clean_up);
    cs_survive_failed_writes();
    atexit(clean_up);
}

static bool has_pending_file(void) {
    for (const output *out = newest; out; out = out->earlier) {
        if (out->replacement) return true;
    }
    return false;
}

/* ---- Opening ---- */

static _Noreturn void fail_to_write(const output *out) {
    fail("can't write %s: %s", out->name, cs_file_error());
}

static void open_replacement(output *out) {
    out->replacement = allocate(1, sizeof *out->replacement);
    hold_interrupts(); /* clean_up can't remove a file whose name is not yet noted */
    bool begun = cs_begin_replacement(out->replacement, out->name);
    allow_interrupts();
    if (!begun) fail_to_write(out);
    out->file = out->replacement->file;
}

static bool is_standard_output(cs_file_identity identity) {
    cs_file_facts own;
    return cs_describe_file(cs_standard_output(), &own) && cs_same_file(own.identity, identity);
}

static void open_path(output *out) {
    cs_file_facts facts;
    cs_lookup_result lookup = cs_describe_path(out->name, &facts);
    if (lookup == CS_LOOKUP_FAILED) fail_to_write(out);
    if (lookup == CS_PATH_FOUND && is_standard_output(facts.identity)) return;
    outlast_closed_pipe();
    if (lookup == CS_PATH_ABSENT) {
        open_replacement(out);
    } else if (facts.regular) {
        if (was_loaded(facts.identity))
            fail_usage("%s is an input file, and would be lost; write to another", out->name);
        if (!cs_names_open_file(out->name, &out->file)) open_replacement(out);
    } else if (!cs_open_to_write(out->name, &out->file)) {
        fail_to_write(out);
    }
}

output *open_output(const char *path) {
    bool named = path && strcmp(path, "-") != 0;
    output *out = allocate(1, sizeof *out);
    out->next = out->buffer = allocate(BUFFER_BYTES, 1);
    out->end = out->buffer + BUFFER_BYTES;
    out->file = cs_standard_output();
    out->name = named ? path : "standard output";
    out->earlier = newest;
    newest = out;
    if (named) open_path(out);
    out->regular = cs_is_regular(out->file);
    out->terminal = cs_is_terminal(out->file);
    return out;
}

/* ---- Writing ---- */

static void write_through(const output *out, text t) {
    if (out->terminal && t.length) end_progress();
    if (out->regular) hold_interrupts(); /* a write that is cut short ends inside a row */
    cs_write_result result = cs_write_file(out->file, t.bytes, t.length);
    if (out->regular) allow_interrupts();
    if (result == CS_WRITE_FAILED) fail_to_write(out);
    if (out->replacement) cs_note_written(out->replacement, t.length);
    /* The reader has had enough, but there may still be a file to finish. */
    if (result == CS_PIPE_CLOSED && !has_pending_file()) exit(EXIT_SUCCESS);
}

void flush_output(output *out) {
    write_through(out, text_between(out->buffer, out->next));
    out->next = out->buffer;
}

char *widen_output(output *out, size_t bytes) {
    flush_output(out);
    if ((size_t)(out->end - out->buffer) < bytes) {
        out->next = out->buffer = resize(out->buffer, bytes, 1);
        out->end = out->buffer + bytes;
    }
    return out->next;
}

void put_text(output *out, text t) {
    if (t.length >= BUFFER_BYTES) {
        flush_output(out);
        write_through(out, t);
    } else if (t.length) {
        memcpy(output_room(out, t.length), t.bytes, t.length);
        out->next += t.length;
    }
}

void put_string(output *out, const char *string) { put_text(out, text_of(string)); }

void put_format(output *out, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    char *string = formatted_list(format, arguments);
    va_end(arguments);
    put_string(out, string);
    release(string);
}

void put_escaped(output *out, text t, escape_style style) {
    out->next = escape_text(output_room(out, escaped_bytes(t)), t, style);
}

/* Stops with `newest` at a file that can't take its name. */
static void name_files(void) {
    hold_interrupts(); /* or some files could be new and others old */
    while (newest && (!newest->replacement || cs_commit_replacement(newest->replacement)))
        newest = newest->earlier;
    allow_interrupts();
}

void commit_outputs(void) {
    for (output *out = newest; out; out = out->earlier) {
        flush_output(out);
        if (out->replacement && !cs_close_replacement(out->replacement)) fail_to_write(out);
    }
    name_files();
    if (newest) fail_to_write(newest);
}
