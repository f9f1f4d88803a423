/* Any archive, or a workbook with any bytes in its sheet, strings, styles, list of sheets and
 * links: the reader gives arrays or a message. */
#include "archive_fuzz.h"

#define LINK(id, type, target) "<Relationship Id='" id "' Type='/" type "' Target='" target "'/>"

static const member_frame frames[] = {
    {"_rels/.rels", LINK("1", "officeDocument", "book"), "", true},
    {"sheet", "<worksheet>", "</worksheet>", false},
    {"strings", "<sst>", "</sst>", false},
    {"styles", "<styleSheet>", "</styleSheet>", false},
    {"book", "<workbook><sheet name='first' r:id='1'/>", "</workbook>", false},
    {"_rels/book.rels",
     "<Relationships>" LINK("1", "worksheet", "sheet") LINK("2", "sharedStrings", "strings")
         LINK("3", "styles", "styles"),
     "</Relationships>", false},
    {0}};

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    return fuzz_archive(data, size, frames);
}
