/* NumPy's .npz: an archive of named .npy arrays. One matrix is read as a .npy file is. Arrays of
 * one dimension become the columns of a table, so they may also be groups, labels or weights. */
#include "containers/inflate.h"
#include "read/grid.h"

void read_npy_table(table *t) {
    t->npy = parse_npy(&t->file, false);
    t->row_count = t->npy->rows;
    t->column_count = t->npy->columns;
}

bool is_npz(const zip_archive *archive) {
    for (size_t i = 0; i < archive->count; i++) {
        text name = archive->members[i].name;
        if (!take_suffix(&name, ".npy")) return false;
    }
    return archive->count > 0;
}

static source unpack_array(const zip_archive *archive, size_t place, text name) {
    const zip_member *member = &archive->members[place];
    source file = {formatted("%s, array %s", archive->name, quoted(name)),
                   unpack_member(archive, member, SOURCE_PADDING), (size_t)member->size};
    if (!is_npy(&file)) fail("%s is not a .npy array; save it again with numpy.savez", file.name);
    return file;
}

/* Fails at once if the arrays would not fit in memory together. */
static void check_total_size(const zip_archive *archive) {
    uint64_t total = 0;
    for (size_t i = 0; i < archive->count && total <= INT64_MAX; i++)
        total += archive->members[i].size;
    release(room_to_unpack(archive->name, NULL, total));
}

/* A float is spelled as a double, so that it reads back as the same one. For --decimals it is
 * spelled as NumPy prints it, as that of a .npy file is. */
static cell_span keep_element(grid *g, const npy_array *array, size_t row) {
    number value;
    cartsum_type type = npy_element(array, row, 0, &value);
    char digits[NUMBER_BYTES];
    char *end = NULL;
    if (array->kind == 'u' && type == CARTSUM_F64 && g->options->type != TYPE_F64) {
        fail("%s, item %zu: %.0f is past int64; add --type f64 to read doubles",
             g->table->file.name, row + 1, value.real);
    } else if (g->options->type == TYPE_ROUNDED) {
        end = print_npy_element(digits, array, value, type);
    } else {
        end = print_number(digits, value, (number_type){type, 0});
    }
    return keep_number(g, text_between(digits, end));
}

static void put_array(grid *g, const npy_array *array, size_t column) {
    char *room = allocate(array->item_bytes, 1);
    for (size_t row = 0; row < array->rows; row++) {
        cell_span cell = array->kind == 'U'
                             ? keep_text(g, text_between(room, print_npy_string(room, array, row)))
                             : keep_element(g, array, row);
        put_cell(g, row + 1, column, cell);
    }
    g->table->holds_doubles |= array->kind == 'f';
    release(room);
}

static void put_heading(grid *g, size_t column, text name) {
    for (text rest = name; rest.length;) {
        if (!is_within(cs_take_character(&rest), 1, NOT_A_CHARACTER - 1))
            fail("%s: the name %s is not UTF-8", g->table->file.name, quoted(name));
    }
    put_cell(g, HEADING_ROW, column, keep_text(g, name));
}

void read_npz(table *t, const zip_archive *archive, const read_options *options) {
    text *names = allocate(archive->count, sizeof *names);
    for (size_t i = 0; i < archive->count; i++) {
        names[i] = archive->members[i].name;
        take_suffix(&names[i], ".npy");
    }
    size_t first = 0;
    size_t end = archive->count;
    if (options->sheet) {
        first = find_sheet(archive->name, options->sheet, names, archive->count, "array");
        end = first + 1;
    } else {
        check_total_size(archive);
    }
    grid g = {.table = t, .options = options};
    for (size_t i = first; i < end; i++) {
        source file = unpack_array(archive, i, names[i]);
        const npy_array *array = parse_npy(&file, true);
        if (!array->flat && end - first > 1) {
            fail("%s has a matrix among its arrays; choose one of %s with --sheet", archive->name,
                 list_names(names, archive->count));
        }
        if (!array->flat) {
            release(t->file.bytes);
            t->file = file;
            read_npy_table(t);
            return;
        }
        put_heading(&g, i - first, names[i]);
        put_array(&g, array, i - first);
        release(file.bytes);
    }
    t->line_word = "item";
    finish_grid(&g);
}
