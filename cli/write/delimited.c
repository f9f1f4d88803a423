/* CSV, TSV, JSON and Markdown: each cell follows a fixed text, such as a comma or ,"name": */
#include "core/memory.h"
#include "write/writer_inside.h"

typedef struct punctuation {
    text row_end;
    text before_cell[];
} punctuation;

static const char *text_before_cell(writer *w, size_t at) {
    if (is_json(w->format) && !w->bare) {
        text key = render_text(w, at, w->columns[at].name);
        return formatted("%c%.*s:", at ? ',' : '{', (int)key.length, key.bytes);
    }
    if (w->format == FORMAT_MARKDOWN) return at ? " | " : "| ";
    if (at == 0) return "";
    return w->format == FORMAT_TSV ? "\t" : ",";
}

/* A row of a JSON list leaves its line open, since only the next row shows that a comma is due. */
static const char *text_after_row(const writer *w) {
    if (w->format == FORMAT_JSON) return w->bare ? "" : "}";
    if (w->format == FORMAT_MARKDOWN) return " |\n";
    return w->format == FORMAT_JSONL && !w->bare ? "}\n" : "\n";
}

static void begin_delimited(writer *w) {
    punctuation *around = allocate(1, sizeof *around + w->column_count * sizeof(text));
    around->row_end = text_of(text_after_row(w));
    for (size_t at = 0; at < w->column_count; at++)
        around->before_cell[at] = text_of(text_before_cell(w, at));
    w->state = around;
    if (w->bare || is_json(w->format)) return;
    for (size_t at = 0; at < w->column_count; at++) write_text(w, w->columns[at].name);
    for (size_t at = 0; at < w->column_count && w->format == FORMAT_MARKDOWN; at++)
        write_rendered(w, text_of(w->columns[at].kind == COLUMN_NUMBER ? "--:" : ":--"));
}

static char *copy_separator(char *out, text separator) {
    if (separator.length != 1) return copy_text(out, separator);
    *out = *separator.bytes;
    return out + 1;
}

static void place_delimited(writer *w, text cell) {
    /* A larger USUAL_ROW_BYTES keeps longer rows whole, and leaves more of the buffer unused. */
    enum { USUAL_ROW_BYTES = 4096, ROW_END_BYTES = 3 };
    const punctuation *around = w->state;
    text before = around->before_cell[w->at];
    /* Asking for more at a row's start makes the buffer fill between rows, so Ctrl-C cuts none. */
    size_t bytes = before.length + cell.length + (w->at ? ROW_END_BYTES : USUAL_ROW_BYTES);
    char *out = copy_text(copy_separator(output_room(w->out, bytes), before), cell);
    w->out->next = w->at + 1 == w->column_count ? copy_separator(out, around->row_end) : out;
}

static void place_in_list(writer *w, text cell) {
    if (w->at == 0) put_string(w->out, w->rows_written ? ",\n" : "[\n");
    place_delimited(w, cell);
}

static void flush_list(writer *w, bool last) {
    if (last) put_string(w->out, w->rows_written ? "\n]\n" : "[]\n");
}

const format_steps delimited_steps = {begin_delimited, place_delimited, NULL};
const format_steps json_list_steps = {begin_delimited, place_in_list, flush_list};
