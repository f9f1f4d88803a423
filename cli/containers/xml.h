/* The elements of an XML file in an archive, handed over one at a time by Expat. Names come without
 * their namespace prefixes. In a build without Expat, read_xml fails and says what is missing. */
#ifndef CLI_CONTAINERS_XML_H
#define CLI_CONTAINERS_XML_H

#include "containers/zip.h"

typedef struct xml_element {
    const char *name;
    const char **attributes; /* names and values in turn, ended by NULL */
} xml_element;

/* What is handed over lasts only for the call. */
typedef struct xml_handlers {
    void (*start)(void *context, xml_element element);
    /* May be NULL. `content` is the text since the last tag. */
    void (*end)(void *context, const char *name, text content);
} xml_handlers;

void read_xml(const zip_archive *archive, const zip_member *member, xml_handlers handlers,
              void *context);

/* The attribute's value, or "" if the element lacks it. */
const char *attribute_of(xml_element element, const char *name);

/* Workbooks spell a character that XML can't hold as _x000D_ is. These undo that, in place or in a
 * copy of an attribute. */
text unescape_in_place(char *bytes, size_t length);
text unescaped(const char *attribute);

static inline bool is_named(const char *name, const char *wanted) {
    return *name == *wanted && strcmp(name, wanted) == 0;
}

static inline bool is_true(const char *attribute) {
    return is_named(attribute, "1") || is_named(attribute, "true");
}

#endif
