/* Renders cells in the chosen format, and hands them to that format's way of placing them. */
#include <math.h>

#include "core/name_index.h"
#include "read/numeral.h"
#include "write/writer_inside.h"

/* Other programs would take a file of such a name for what it is not. */
static const char unwritten_formats[] =
    ".xlsx|.xlsm|.xlsb|.xls|.ods|.numbers|.doc|.docx|.odt|.rtf|.pdf|.tex|.rst|.html|.htm|.xml|"
    ".yaml|.yml|.toml|.parquet|.feather|.arrow|.orc|.avro|.npz|.pkl|.pickle|.mat|.rds|.rdata|.h5|"
    ".hdf5|.db|.sqlite|.sql|.mzml|.mgf|.msp|.gz|.tgz|.bz2|.xz|.zst|.zip|.7z|.tar|.svg|.png|.jpg|"
    ".jpeg|.gif|.tif|.tiff|.webp|.eps";

output_format chosen_format(const write_options *options) {
    if (options->format != FORMAT_AUTO) return options->format;
    if (!options->path || strcmp(options->path, "-") == 0)
        return cs_is_terminal(cs_standard_output()) ? FORMAT_TABLE : FORMAT_CSV;
    text extension = extension_of(options->path);
    if (is_one_of(extension, ".npy")) return FORMAT_NPY;
    if (is_one_of(extension, ".json")) return FORMAT_JSON;
    if (is_one_of(extension, ".jsonl|.ndjson")) return FORMAT_JSONL;
    if (is_one_of(extension, ".md|.markdown")) return FORMAT_MARKDOWN;
    if (is_one_of(extension, unwritten_formats)) {
        fail_usage("cartsum doesn't write %s files; name a .csv, .tsv, .json, .jsonl, .md or .npy "
                   "file, or give --format",
                   extension.bytes);
    }
    return is_one_of(extension, ".tsv") ? FORMAT_TSV : FORMAT_CSV;
}

writer *open_writer(const output_column *columns, size_t column_count, uint64_t rows,
                    const write_options *options) {
    writer *w = allocate(1, sizeof *w);
    w->format = chosen_format(options);
    w->bare = options->bare && w->format != FORMAT_MARKDOWN;
    w->threads = options->threads;
    w->rows = rows;
    w->column_count = column_count;
    w->columns = allocate(column_count, sizeof *columns);
    memcpy(w->columns, columns, column_count * sizeof *columns);
    if (!cs_make_names_unique(command_context(), w->columns, column_count, sizeof *columns))
        fail_library(&command_context()->error);
    w->row_end = padded(text_of(""));
    w->before_cell = allocate(column_count, sizeof *w->before_cell);
    for (size_t at = 0; at < column_count; at++) w->before_cell[at] = w->row_end;
    w->cell.bytes = reserve(NULL, &w->cell.capacity, NUMBER_BYTES, 1);
    w->out = open_output(options->path);
    w->steps = w->format == FORMAT_TABLE && !w->bare ? &aligned_steps : &delimited_steps;
    if (w->format == FORMAT_NPY) w->steps = &npy_steps;
    if (w->format == FORMAT_JSON) w->steps = &json_list_steps;
    w->steps->begin(w);
    return w;
}

char *print_cell(char *out, output_format format, const output_column *c, number value) {
    if (format == FORMAT_NPY) {
        if (c->type.scale) value.real = cs_double_of_units(value, c->type);
        return copy_text(out, (text){(const char *)&value, sizeof value});
    }
    if (c->type.type == CARTSUM_I64) return print_number(out, value, c->type);
    if (is_json(format) && isnan(value.real)) return copy_text(out, text_of("null"));
    if (is_json(format) && isinf(value.real))
        return copy_text(out, text_of(value.real < 0 ? "\"-Infinity\"" : "\"Infinity\""));
    if (format == FORMAT_TABLE && c->digits) return print_rounded(out, value.real, c->digits);
    return print_number(out, value, c->type);
}

char *print_blank(char *out, output_format format, const output_column *c) {
    if (format != FORMAT_NPY) return copy_text(out, text_of(is_json(format) ? "null" : ""));
    number none = is_whole(c->type) ? (number){.integer = -1} : (number){.real = NAN};
    return copy_text(out, (text){(const char *)&none, sizeof none});
}

char *print_text(char *out, output_format format, text t) {
    static const escape_style styles[] = {[FORMAT_TABLE] = ESCAPE_TERMINAL,
                                          [FORMAT_CSV] = ESCAPE_CSV,
                                          [FORMAT_TSV] = ESCAPE_TSV,
                                          [FORMAT_JSONL] = ESCAPE_JSON,
                                          [FORMAT_JSON] = ESCAPE_JSON};
    return format == FORMAT_MARKDOWN ? escape_markdown(out, t)
                                     : escape_text(out, t, styles[format]);
}

static text render_npy_text(writer *w, const output_column *c, text t) {
    size_t bytes = npy_text_bytes(c);
    w->cell.bytes = reserve(w->cell.bytes, &w->cell.capacity, bytes, 1);
    memset(w->cell.bytes, 0, bytes);
    for (size_t at = 0; t.length && at < bytes; at += 4) {
        uint32_t character = cs_take_character(&t);
        if (character == NOT_A_CHARACTER) character = 0xFFFD;
        memcpy(w->cell.bytes + at, &character, 4);
    }
    return (text){w->cell.bytes, bytes};
}

text render_number(writer *w, size_t column_number, number value) {
    const output_column *c = &w->columns[column_number];
    if (w->format == FORMAT_NPY && c->kind == COLUMN_TEXT) {
        char digits[NUMBER_BYTES];
        return render_npy_text(w, c, text_between(digits, print_number(digits, value, c->type)));
    }
    return text_between(w->cell.bytes, print_cell(w->cell.bytes, w->format, c, value));
}

text render_text(writer *w, size_t column_number, text t) {
    if (w->format == FORMAT_NPY) return render_npy_text(w, &w->columns[column_number], t);
    w->cell.bytes = reserve(w->cell.bytes, &w->cell.capacity, printed_bytes(w->format, t), 1);
    return text_between(w->cell.bytes, print_text(w->cell.bytes, w->format, t));
}

void write_rendered(writer *w, text cell) {
    w->steps->place(w, cell);
    if (++w->at < w->column_count) return;
    w->at = 0;
    w->rows_written++;
}

void write_number(writer *w, number value) { write_rendered(w, render_number(w, w->at, value)); }

void write_text(writer *w, text t) { write_rendered(w, render_text(w, w->at, t)); }

number_type type_for_digits(text largest, const write_options *options) {
    int64_t value = 0;
    if (read_int64(largest, &value)) return INTEGER_TYPE;
    if (chosen_format(options) == FORMAT_NPY)
        notice("npy gets whole numbers past int64 as doubles; --format csv keeps every digit");
    return REAL_TYPE;
}

void write_digits(writer *w, text digits) {
    if (w->format != FORMAT_NPY) {
        write_rendered(w, digits);
        return;
    }
    number value;
    bool fits = is_whole(w->columns[w->at].type)
                    ? read_int64(digits, &value.integer)
                    : read_real(digits.bytes, text_end(digits), &value.real);
    if (!fits) fail("%s is too large for npy; --format csv keeps every digit", quoted(digits));
    write_number(w, value);
}

void write_blank(writer *w) {
    const output_column *c = &w->columns[w->at];
    if (w->format == FORMAT_NPY && c->kind == COLUMN_TEXT) {
        write_text(w, text_of(""));
    } else {
        write_rendered(w, text_between(w->cell.bytes, print_blank(w->cell.bytes, w->format, c)));
    }
}

static void flush_steps(writer *w, bool last) {
    if (w->steps->flush) w->steps->flush(w, last);
    flush_output(w->out);
}

void flush_writer(writer *w) { flush_steps(w, false); }

void hurry_writer(writer *w) {
    w->is_hurried = true;
    flush_writer(w);
}

void close_writer(writer *w) { flush_steps(w, true); }

/* A number alone is JSON and Markdown as it stands, and needs no list or table around it. */
static writer *open_answer(const char *name, number_type type, const write_options *options) {
    write_options bare = *options;
    bare.bare = true;
    bare.format = chosen_format(options);
    if (bare.format == FORMAT_JSON) bare.format = FORMAT_JSONL;
    if (bare.format == FORMAT_MARKDOWN) bare.format = FORMAT_TABLE;
    return open_writer(&(output_column){.name = text_of(name), .type = type}, 1, 1, &bare);
}

void write_answer(const char *name, number value, number_type type, const write_options *options) {
    writer *w = open_answer(name, type, options);
    write_number(w, value);
    close_writer(w);
}

void write_digits_answer(const char *name, text digits, const write_options *options) {
    writer *w = open_answer(name, type_for_digits(digits, options), options);
    write_digits(w, digits);
    close_writer(w);
}
