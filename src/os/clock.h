/* The time, for measuring how long work has taken. */
#ifndef CS_OS_CLOCK_H
#define CS_OS_CLOCK_H

/* Seconds since some moment in the past. Setting the date doesn't move it. */
double cs_clock_seconds(void);

#endif
