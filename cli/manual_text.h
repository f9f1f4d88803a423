/* The parts of the manual that belong to no one command. The man page and `cartsum help COMMAND`
 * both print them. */
#ifndef CLI_MANUAL_TEXT_H
#define CLI_MANUAL_TEXT_H

/* A paragraph, on one line. It may start a section, and may explain a term. */
typedef struct passage {
    const char *section, *term, *words;
} passage;

/* What comes before the commands, and after their flags. Each is ended by NULL words. */
extern const passage opening_passages[], closing_passages[];

#endif
