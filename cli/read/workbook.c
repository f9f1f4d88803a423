/* Finding a workbook's parts. The archive's list of links leads to the workbook's own file, which
 * names the sheets; a second list leads from there to each sheet, the strings and the styles. */
#include "read/workbook.h"

#include "containers/characters.h"
#include "core/name_index.h"

/* ---- Paths ---- */

static bool is_slash(char c) { return c == '/' || c == '\\'; }

/* Copies the name up to the next slash, with %20 and the like undone, and steps over the slash. */
static char *copy_segment(char *out, const char **path) {
    const char *at = *path;
    while (*at && !is_slash(*at)) {
        uint32_t byte = 0;
        bool escape = *at == '%' && read_hex_digits(at + 1, 2, &byte) && byte;
        *out++ = (char)(escape ? byte : (unsigned char)*at);
        at += escape ? 3 : 1;
    }
    *path = at + (*at != '\0');
    return out;
}

/* One spelling for each part: /xl/./a/../b%20c.xml and xl\b c.xml both become xl/b c.xml. */
static text normal_path(const char *path) {
    char *start = allocate(strlen(path) + 2, 1);
    char *end = start; /* after the slash that follows each segment */
    while (*path) {
        text segment = text_between(end, copy_segment(end, &path));
        if (same_text(segment, text_of("..")) && end > start) {
            for (end--; end > start && end[-1] != '/';) end--;
        } else if (!is_one_of(segment, "|.|..")) {
            end += segment.length;
            *end++ = '/';
        }
    }
    return text_between(start, end - (end > start));
}

/* ---- Links ---- */

typedef struct part_link {
    text type, path;
} part_link;

typedef struct link_list {
    const zip_archive *archive;
    const char *folder; /* of the file that the links start from */
    name_index ids;
    part_link *links; /* for each id */
    size_t capacity;
} link_list;

static text copy_of(const char *string) { return text_of(string_of(text_of(string))); }

static void add_link(void *context, xml_element element) {
    link_list *list = context;
    if (!is_named(element.name, "Relationship")) return;
    size_t place = index_name(&list->ids, copy_of(attribute_of(element, "Id")));
    const char *target = attribute_of(element, "Target");
    list->links = reserve(list->links, &list->capacity, place + 1, sizeof *list->links);
    list->links[place] =
        (part_link){copy_of(attribute_of(element, "Type")),
                    normal_path(formatted("%s%s", is_slash(*target) ? "" : list->folder, target))};
}

/* Those of xl/workbook.xml are in xl/_rels/workbook.xml.rels, and the archive's in _rels/.rels. */
static link_list read_links(const zip_archive *archive, text from) {
    text folder = from;
    while (folder.length && folder.bytes[folder.length - 1] != '/') folder.length--;
    link_list list = {.archive = archive, .folder = string_of(folder)};
    const char *base = string_of(text_between(text_end(folder), text_end(from)));
    const zip_member *member =
        find_member(archive, text_of(formatted("%s_rels/%s.rels", list.folder, base)));
    if (member) read_xml(archive, member, (xml_handlers){add_link, NULL}, &list);
    return list;
}

static bool has_type(const part_link *link, const char *ending) {
    text type = link->type;
    return take_suffix(&type, ending);
}

static const zip_member *follow_link(const zip_archive *archive, const part_link *link) {
    const zip_member *member = find_member(archive, link->path);
    if (!member) fail("%s is damaged: it lacks its part %s", archive->name, quoted(link->path));
    return member;
}

static const zip_member *find_part(const link_list *list, const char *type) {
    for (size_t i = 0; i < list->ids.count; i++) {
        if (has_type(&list->links[i], type)) return follow_link(list->archive, &list->links[i]);
    }
    return NULL;
}

/* ---- Sheets ---- */

typedef struct sheet_entry {
    const part_link *link;
    bool hidden;
} sheet_entry;

typedef struct sheet_list {
    workbook *book;
    link_list links;
    text names[MAX_SHEETS];
    sheet_entry entries[MAX_SHEETS];
    size_t count;
} sheet_list;

static void add_sheet(sheet_list *list, xml_element element) {
    const char *file_name = list->book->archive->name;
    if (list->count == MAX_SHEETS)
        fail("%s has more sheets than the limit of %d", file_name, MAX_SHEETS);
    text name = unescaped(attribute_of(element, "name"));
    size_t known = list->links.ids.count;
    size_t place = index_name(&list->links.ids, text_of(attribute_of(element, "id")));
    if (place == known) fail("%s is damaged: it lacks its sheet %s", file_name, quoted(name));
    list->names[list->count] = name;
    list->entries[list->count++] =
        (sheet_entry){&list->links.links[place],
                      is_one_of(text_of(attribute_of(element, "state")), "hidden|veryHidden")};
}

static void note_workbook_element(void *context, xml_element element) {
    sheet_list *list = context;
    if (is_named(element.name, "sheet")) add_sheet(list, element);
    if (is_named(element.name, "workbookPr"))
        list->book->dates_from_1904 |= is_true(attribute_of(element, "date1904"));
    if (is_named(element.name, "calcPr"))
        list->book->uncalculated = is_true(attribute_of(element, "fullCalcOnLoad"));
}

/* The first sheet from `place` on that a person would see values in, or list->count. */
static size_t next_sheet_in_use(const sheet_list *list, size_t place) {
    for (; place < list->count; place++) {
        const sheet_entry *sheet = &list->entries[place];
        if (!sheet->hidden && has_type(sheet->link, "/worksheet") &&
            has_values(list->book, follow_link(list->book->archive, sheet->link))) {
            break;
        }
    }
    return place;
}

static size_t choose_sheet(const sheet_list *list, const char *wanted) {
    const char *file_name = list->book->archive->name;
    if (wanted) return find_sheet(file_name, wanted, list->names, list->count, "sheet");
    size_t first = next_sheet_in_use(list, 0);
    if (first == list->count) fail("%s has no data: its sheets are empty or hidden", file_name);
    if (next_sheet_in_use(list, first + 1) < list->count) {
        notice("%s: the sheet %s is read; --sheet chooses among %s", file_name,
               quoted(list->names[first]), list_names(list->names, list->count));
    }
    return first;
}

static const zip_member *find_workbook_file(const zip_archive *archive) {
    if (find_member(archive, text_of("mimetype")))
        fail("%s is an OpenDocument file (.ods); save the sheet as CSV or .xlsx", archive->name);
    link_list links = read_links(archive, text_of(""));
    const zip_member *member = find_part(&links, "/officeDocument");
    text name = member ? member->name : text_of("");
    if (take_suffix(&name, ".bin"))
        fail("%s is a binary workbook (.xlsb); save the sheet as CSV or .xlsx", archive->name);
    if (!member || take_prefix(&name, "word/") || take_prefix(&name, "ppt/")) {
        fail(
            "%s is a ZIP archive, but no workbook (.xlsx) or .npz; unpack the table first, or pipe "
            "it in as '-'",
            archive->name);
    }
    return member;
}

void read_workbook(table *t, const zip_archive *archive, const read_options *options) {
    for (zip_member *m = archive->members; m < archive->members + archive->count; m++)
        m->name = normal_path(string_of(m->name));
    const zip_member *main_file = find_workbook_file(archive);
    workbook book = {.archive = archive, .grid = {.table = t, .options = options}};
    sheet_list *sheets = resize(NULL, 1, sizeof *sheets);
    sheets->book = &book;
    sheets->links = read_links(archive, main_file->name);
    sheets->count = 0;
    read_xml(archive, main_file, (xml_handlers){note_workbook_element, NULL}, sheets);
    size_t chosen = choose_sheet(sheets, options->sheet);
    t->file.name = formatted("%s, sheet %s", archive->name, quoted(sheets->names[chosen]));
    t->line_word = "row";

    const zip_member *strings = find_part(&sheets->links, "/sharedStrings");
    const zip_member *styles = find_part(&sheets->links, "/styles");
    if (strings) read_shared_strings(&book, strings);
    if (styles) read_styles(&book, styles);
    read_worksheet(&book, follow_link(archive, sheets->entries[chosen].link));
    release(book.strings);
    release(sheets);
}
