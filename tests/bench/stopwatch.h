/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Times a job on a machine that may be busy, by keeping the best of several goes. */
#pragma once

#include <glib.h>
#include <math.h>
#include <time.h>

/* s. A short job is repeated for this long between two readings of the clock. */
#define BENCH_LEAST_LAP 2e-4
#define BENCH_LEAST_GOES 3

/* The processor time of all threads together. */
static inline double bench_read_clock(void) {
  struct timespec now;
  clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &now);
  return now.tv_sec + 1e-9 * now.tv_nsec;
}

static inline double bench_lap(void (*job)(gpointer), gpointer data, guint repeats) {
  double start = bench_read_clock();
  for (guint i = 0; i < repeats; i++)
    job(data);
  return bench_read_clock() - start;
}

/* The least seconds for one go. It goes on for about `budget` seconds. */
static inline double bench_time(void (*job)(gpointer), gpointer data, double budget) {
  double best = INFINITY;
  for (guint goes = 0, repeats = 1; goes < BENCH_LEAST_GOES || budget > 0;) {
    double lap = bench_lap(job, data, repeats);
    budget -= lap;
    if (lap < BENCH_LEAST_LAP) {
      repeats *= 2;
    } else {
      best = fmin(best, lap / repeats);
      goes++;
    }
  }
  return best;
}
