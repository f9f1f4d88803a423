/* A signal's handler can't wait for a lock, so it leaves the interrupt for the holder to find. */
#include "core/interrupt.h"

#include <stdatomic.h>
#include <stdbool.h>

#include "os/command/process.h"

static void (*volatile last_step)(void);
static atomic_bool held; /* by a step under way, or for good by the thread that ends the process */
static atomic_int pending; /* the cause of an interrupt, or 0 */

static void end_unless_held(int cause) {
    pending = cause;
    if (atomic_exchange(&held, true)) return;
    last_step();
    cs_die_of_interrupt(cause);
}

void clean_up_on_interrupt(void (*clean_up)(void)) {
    last_step = clean_up;
    cs_on_interrupt(end_unless_held);
}

void hold_interrupts(void) {
    while (atomic_exchange(&held, true)) continue;
}

void allow_interrupts(void) {
    held = false;
    if (pending) end_unless_held(pending);
}
