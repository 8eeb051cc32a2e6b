/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Times a job on a machine that may be busy, by keeping the best of several goes. */
#pragma once

#include <glib.h>
#include <math.h>
#include <time.h>

/* s. A short job is repeated for this long between two readings of the clock. */
#define BENCH_LEAST_LAP 2e-4
#define BENCH_LEAST_GOES 3

/* s for one go. The processor time is that of all threads together. */
typedef struct {
  double processor, wall;
} BenchTime;

static inline double bench_read_clock(clockid_t clock) {
  struct timespec now;
  clock_gettime(clock, &now);
  return now.tv_sec + 1e-9 * now.tv_nsec;
}

/* Goes on for about `budget` seconds of processor time. */
static inline BenchTime bench_time(void (*job)(gpointer), gpointer data, double budget) {
  BenchTime best = {INFINITY, INFINITY};
  for (guint goes = 0, repeats = 1; goes < BENCH_LEAST_GOES || budget > 0;) {
    double wall = bench_read_clock(CLOCK_MONOTONIC), processor = bench_read_clock(CLOCK_PROCESS_CPUTIME_ID);
    for (guint i = 0; i < repeats; i++)
      job(data);
    processor = bench_read_clock(CLOCK_PROCESS_CPUTIME_ID) - processor;
    wall = bench_read_clock(CLOCK_MONOTONIC) - wall;
    budget -= processor;
    if (processor < BENCH_LEAST_LAP) {
      repeats *= 2;
      continue;
    }
    best = (BenchTime){fmin(best.processor, processor / repeats), fmin(best.wall, wall / repeats)};
    goes++;
  }
  return best;
}
