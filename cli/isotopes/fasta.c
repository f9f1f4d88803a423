/* FASTA: a title line that starts with >, and then a protein's sequence over any number of lines.
 * Each sequence is joined up where it lies in the file's bytes. */
#include "core/memory.h"
#include "isotopes/list_inside.h"

static bool is_remark(const char *line) { return strchr(";#\n", *after_spaces(line)) && *line; }

static const char *skip_remarks(const char *line, size_t *number) {
    for (; is_remark(line); line = next_line(line)) ++*number;
    return line;
}

/* Moves the lines before the next title to `out`, and returns that title's line. */
static const char *join_lines(const char *line, size_t *number, char *out, size_t *length) {
    *length = 0;
    for (line = skip_remarks(line, number); *line && *after_spaces(line) != '>';
         line = skip_remarks(line, number)) {
        const char *next = next_line(line);
        text letters = trimmed(text_between(line, next - 1));
        memmove(out + *length, letters.bytes, letters.length);
        *length += letters.length;
        line = next;
        ++*number;
    }
    return line;
}

/* In FASTA small letters only mark a region, and a star the stop codon. */
static text tidied(char *letters, size_t length) {
    text sequence = {letters, length};
    take_suffix(&sequence, "*");
    bool modified = has_any(sequence, "[({<");
    for (size_t i = 0; !modified && i < length; i++) {
        if (is_letter(letters[i])) letters[i] &= ~0x20;
    }
    letters[sequence.length] = 0;
    return sequence;
}

static const char *fault_of(const formula_list *list, text sequence) {
    if (sequence.length == 0) return "this record has no sequence";
    if (list->options.peptide || sequence.length < MIN_GENE_LENGTH ||
        strspn(sequence.bytes, "ACGTUN ") < sequence.length) {
        return NULL;
    }
    return "this looks like DNA or RNA, which is given as dna(...) or rna(...); --peptide reads it "
           "as a protein";
}

static size_t count_titles(const char *line) {
    size_t count = 0;
    for (; *line; line = next_line(line)) count += *after_spaces(line) == '>';
    return count;
}

bool add_fasta_records(formula_list *list, source decoded) {
    size_t number = 1;
    const char *line = skip_remarks(decoded.bytes, &number);
    if (*after_spaces(line) != '>') return false;
    if (list->options.heading) fail("%s is FASTA, and has no columns for --column", decoded.name);
    size_t count = count_titles(decoded.bytes);
    if (count > UINT32_MAX) fail("%s is over the limit of 2^32 - 1 records", decoded.name);
    fasta_record *records = allocate(count, sizeof *records);
    origin *from = add_origin(list, decoded.name);
    from->records = records;
    from->peptide = true;
    expect_rows(list, count);
    size_t width = 0;
    for (uint32_t i = 0; i < count; i++) {
        /* The sequence starts on the title's line end, which leaves it room for its NUL. */
        char *letters = decoded.bytes + (next_line(line) - 1 - decoded.bytes);
        records[i] =
            (fasta_record){trimmed(text_between(after_spaces(line) + 1, letters)), number++};
        width = max_size(width, records[i].title.length);
        size_t length = 0;
        line = join_lines(letters + 1, &number, letters, &length);
        text sequence = tidied(letters, length);
        list_entry entry = {sequence.bytes, NULL, from, i, list->options.charge};
        add_entry(list, entry, fault_of(list, sequence));
    }
    const char *keep = list->options.keep;
    if (keep && *keep && !is_one_of(text_of(keep), "name")) {
        notice("%s is FASTA, whose only column for --keep is 'name'", decoded.name);
    }
    if (!keep || *keep) keep_column(list, from, text_of("name"), 0, width);
    return true;
}
