/* Working out what separates a file's cells. */
#ifndef CLI_READ_GUESS_DELIMITER_H
#define CLI_READ_GUESS_DELIMITER_H

#include "read/cell.h"

/* Never DELIMITER_AUTO. Fails if the decoded text at `start` reads well in two ways. */
delimiter guess_delimiter(const char *name, const char *start, size_t first_line,
                          const read_options *options);

#endif
