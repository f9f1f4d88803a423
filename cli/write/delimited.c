/* CSV, TSV and JSON Lines: each cell follows a fixed text, such as a comma or ,"name": */
#include "core/memory.h"
#include "write/writer_inside.h"

typedef struct punctuation {
    text row_end;
    text before_cell[];
} punctuation;

static text text_before_cell(writer *w, size_t at) {
    if (w->format == FORMAT_JSONL && !w->bare) {
        text key = render_text(w, at, w->columns[at].name);
        return text_of(formatted("%c%.*s:", at ? ',' : '{', (int)key.length, key.bytes));
    }
    if (at == 0) return text_of("");
    return text_of(w->format == FORMAT_TSV ? "\t" : ",");
}

static void begin_delimited(writer *w) {
    punctuation *around = allocate(1, sizeof *around + w->column_count * sizeof(text));
    around->row_end = text_of(w->format == FORMAT_JSONL && !w->bare ? "}\n" : "\n");
    for (size_t at = 0; at < w->column_count; at++)
        around->before_cell[at] = text_before_cell(w, at);
    w->state = around;
    if (w->bare || w->format == FORMAT_JSONL) return;
    for (size_t at = 0; at < w->column_count; at++) write_text(w, w->columns[at].name);
}

static char *copy_separator(char *out, text separator) {
    if (separator.length != 1) return copy_text(out, separator);
    *out = *separator.bytes;
    return out + 1;
}

static void place_delimited(writer *w, text cell) {
    /* A larger USUAL_ROW_BYTES keeps longer rows whole, and leaves more of the buffer unused. */
    enum { USUAL_ROW_BYTES = 4096, ROW_END_BYTES = 2 };
    const punctuation *around = w->state;
    text before = around->before_cell[w->at];
    /* Asking for more at a row's start makes the buffer fill between rows, so Ctrl-C cuts none. */
    size_t bytes = before.length + cell.length + (w->at ? ROW_END_BYTES : USUAL_ROW_BYTES);
    char *out = copy_text(copy_separator(output_room(w->out, bytes), before), cell);
    w->out->next = w->at + 1 == w->column_count ? copy_separator(out, around->row_end) : out;
}

const format_steps delimited_steps = {begin_delimited, place_delimited, NULL};
