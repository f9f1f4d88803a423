#include "os/threads.h"

#include <process.h>
#include <windows.h>

#include "os/float_mode.h"

_Static_assert(sizeof(cs_mutex) == sizeof(SRWLOCK), "a lock is one pointer");
_Static_assert(sizeof(cs_condition) == sizeof(CONDITION_VARIABLE), "a condition is one pointer");

void cs_mutex_lock(cs_mutex *mutex) { AcquireSRWLockExclusive((SRWLOCK *)mutex); }
void cs_mutex_unlock(cs_mutex *mutex) { ReleaseSRWLockExclusive((SRWLOCK *)mutex); }
void cs_mutex_destroy(cs_mutex *mutex) { (void)mutex; }

void cs_condition_wait(cs_condition *condition, cs_mutex *mutex) {
    SleepConditionVariableSRW((CONDITION_VARIABLE *)condition, (SRWLOCK *)mutex, INFINITE, 0);
}
void cs_condition_wake_all(cs_condition *condition) {
    WakeAllConditionVariable((CONDITION_VARIABLE *)condition);
}
void cs_condition_destroy(cs_condition *condition) { (void)condition; }

static unsigned __stdcall run_thread(void *argument) {
    const cs_thread *thread = argument;
    cs_use_default_float_mode();
    thread->run(thread->argument);
    return 0;
}

bool cs_thread_start(cs_thread *thread, void (*run)(void *argument), void *argument) {
    thread->run = run;
    thread->argument = argument;
    /* NOLINTNEXTLINE(performance-no-int-to-ptr): the C runtime returns a handle as an integer */
    thread->state = (HANDLE)_beginthreadex(NULL, 0, run_thread, thread, 0, NULL);
    return thread->state != NULL;
}

static bool join_within(cs_thread *thread, DWORD milliseconds) {
    if (WaitForSingleObject(thread->state, milliseconds) == WAIT_TIMEOUT) return false;
    CloseHandle(thread->state);
    return true;
}

void cs_thread_join(cs_thread *thread) { join_within(thread, INFINITE); }
bool cs_thread_join_briefly(cs_thread *thread) { return join_within(thread, 1); }
