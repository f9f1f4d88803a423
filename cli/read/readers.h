/* The readers of the formats other than plain text, among which parse_table chooses. Each fills in
 * a table that has only its file. */
#ifndef CLI_READ_READERS_H
#define CLI_READ_READERS_H

#include "containers/zip.h"
#include "read/table_inside.h"

void read_npy_table(table *t);

bool is_npz(const zip_archive *archive);
void read_npz(table *t, const zip_archive *archive, const read_options *options);

/* Any other archive fails here, with what it is. */
void read_workbook(table *t, const zip_archive *archive, const read_options *options);

/* These two take decoded text. */
void read_json(table *t, const read_options *options);
void read_boxed_table(table *t, const read_options *options);

/* Which of a file's parts --sheet names, by name in any letter case or by number from 1. `word` is
 * what they are called: a sheet, an array or a key. If there is none, the failure lists them. */
size_t find_sheet(const char *file_name, const char *wanted, const text *names, size_t count,
                  const char *word);

/* The names, or the first few, as "'Prices', 'Notes'", for a message. */
const char *list_sheets(const text *names, size_t count);

#endif
