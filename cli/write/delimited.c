/* CSV, TSV and JSON Lines: each cell follows a fixed lead, such as a comma or ,"name": */
#include "core/memory.h"
#include "write/format.h"

typedef struct punctuation {
    text row_end;
    text leads[];
} punctuation;

static text lead_of(writer *w, size_t at) {
    if (w->format == FORMAT_JSONL && !w->bare) {
        text key = render_text(w, at, w->columns[at].name);
        return text_of(formatted("%c%.*s:", at ? ',' : '{', (int)key.length, key.bytes));
    }
    if (at == 0) return text_of("");
    return text_of(w->format == FORMAT_TSV ? "\t" : ",");
}

static void begin(writer *w) {
    punctuation *marks = allocate(1, sizeof *marks + w->column_count * sizeof(text));
    marks->row_end = text_of(w->format == FORMAT_JSONL && !w->bare ? "}\n" : "\n");
    for (size_t at = 0; at < w->column_count; at++) marks->leads[at] = lead_of(w, at);
    w->state = marks;
    if (w->bare || w->format == FORMAT_JSONL) return;
    for (size_t at = 0; at < w->column_count; at++) write_text(w, w->columns[at].name);
}

static char *copy_mark(char *out, text mark) {
    if (mark.length != 1) return copy_text(out, mark);
    *out = *mark.bytes;
    return out + 1;
}

static void place(writer *w, text cell) {
    enum { USUAL_ROW_BYTES = 4096, ROW_END_BYTES = 2 };
    const punctuation *marks = w->state;
    text lead = marks->leads[w->at];
    /* Asking for more at a row's start makes the buffer fill between rows, so Ctrl-C cuts none. */
    size_t bytes = lead.length + cell.length + (w->at ? ROW_END_BYTES : USUAL_ROW_BYTES);
    char *out = copy_text(copy_mark(output_room(w->out, bytes), lead), cell);
    w->out->next = w->at + 1 == w->column_count ? copy_mark(out, marks->row_end) : out;
}

const format_steps delimited_steps = {begin, place, NULL};
