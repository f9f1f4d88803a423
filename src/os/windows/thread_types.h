/* What os/threads.h keeps in its callers' memory. Each is one pointer, so the rest of the code is
 * spared <windows.h> and its macros. */
#ifndef CS_OS_WINDOWS_THREAD_TYPES_H
#define CS_OS_WINDOWS_THREAD_TYPES_H

typedef void *cs_mutex;        /* an SRWLOCK */
typedef void *cs_condition;    /* a CONDITION_VARIABLE */
typedef void *cs_thread_state; /* a HANDLE */

#define CS_MUTEX_INIT 0
#define CS_CONDITION_INIT 0

#endif
