/* How deep JSON and XML may nest. */
#ifndef CLI_CONTAINERS_NESTING_H
#define CLI_CONTAINERS_NESTING_H

/* A table needs three levels and a workbook about ten. Each level takes some of the stack. */
enum { MAX_NESTING = 100 };

#endif
