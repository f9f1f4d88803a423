/* CSV, TSV, JSON and Markdown: each cell follows a fixed text, such as a comma or ,"name": */
#include "write/writer_inside.h"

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
    w->row_end = padded(text_of(text_after_row(w)));
    for (size_t at = 0; at < w->column_count; at++)
        w->before_cell[at] = padded(text_of(text_before_cell(w, at)));
    if (w->bare || is_json(w->format)) return;
    for (size_t at = 0; at < w->column_count; at++) write_text(w, w->columns[at].name);
    for (size_t at = 0; at < w->column_count && w->format == FORMAT_MARKDOWN; at++)
        write_rendered(w, text_of(w->columns[at].kind == COLUMN_NUMBER ? "--:" : ":--"));
}

static void place_after(writer *w, text before, text cell) {
    /* Asking for more at a row's start makes the buffer fill between rows, so Ctrl-C cuts none. */
    size_t bytes = before.length + cell.length + (w->at ? PADDED_BYTES : USUAL_ROW_BYTES);
    char *out = copy_text(copy_padded(output_room(w->out, bytes), before), cell);
    w->out->next = w->at + 1 == w->column_count ? copy_padded(out, w->row_end) : out;
}

static void place_delimited(writer *w, text cell) { place_after(w, w->before_cell[w->at], cell); }

static void place_rows(writer *w, text rows) { put_text(w->out, rows); }

static void begin_list(writer *w) {
    begin_delimited(w);
    w->before_cell[0] = padded(text_of(formatted(",\n%s", text_before_cell(w, 0))));
}

static void place_in_list(writer *w, text cell) {
    text before = w->before_cell[w->at];
    if (w->at == 0 && w->rows_written == 0) {
        put_string(w->out, "[");
        take_prefix(&before, ",");
    }
    place_after(w, before, cell);
}

static void flush_list(writer *w, bool last) {
    if (last) put_string(w->out, w->rows_written ? "\n]\n" : "[]\n");
}

const format_steps delimited_steps = {begin_delimited, place_delimited, place_rows, NULL};
const format_steps json_list_steps = {begin_list, place_in_list, place_rows, flush_list};
