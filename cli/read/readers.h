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

#endif
