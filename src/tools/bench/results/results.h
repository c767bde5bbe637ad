/* SPDX-License-Identifier: MIT */

/* A run's figures, measured or loaded, and the arithmetic on them. */

#ifndef PX_BENCH_RESULTS_H
#define PX_BENCH_RESULTS_H

#include "px_statistics.h"
#include "workloads/workload.h"

#define PX_MAX_COLUMNS 12
#define PX_LABEL_B 32
#define PX_TEXT_B 256

enum px_role {
   PX_SUBJECT,  /* what the run is about: pixelpipe, at each tier */
   PX_BASELINE, /* the driver that speed-ups refer to; at most one */
   PX_RIVAL,    /* any other driver or library */
   PX_FLOOR,    /* memcpy */
};

/* A driver's column is "pixelpipe", or "pixelpipe:avx2" for a capped tier, and
 * then this if it runs on the calling thread alone.
 */
#define PX_ONE_THREAD "@1"

struct px_column {
   char name[PX_LABEL_B];
   enum px_role role;
   char version[PX_TEXT_B];
};

struct px_cell {
   bool failed;
   int samples; /* 0 if the column was not timed */
   struct px_quartiles time_ms;
   double memory_MiB; /* negative if not known */
};

/* In rising order of weight: a row gets the highest of its comparisons. */
enum px_verdict {
   PX_UNCHECKED,
   PX_SAME,
   PX_CLOSE,
   PX_NOT_COMPARABLE,
   PX_DIFFERENT,
};

struct px_result {
   char name[PX_NAME_B];
   int number; /* in the sweep; 0 for a row */
   char target[PX_LABEL_B];
   int width, height;
   /* The size that the run asked for. A row with one of its own keeps that. */
   int run_width, run_height;
   double traffic_B;
   bool may_snapshot; /* an overlapping zoomed copy needs a temporary image */
   enum px_verdict picture;
   struct px_cell cells[PX_MAX_COLUMNS];
};

struct px_run {
   char program[PX_LABEL_B], date[PX_LABEL_B];
   char cpu[PX_TEXT_B], system[PX_TEXT_B], environment[PX_TEXT_B];
   int cores, rounds;
   bool is_sweep;
   int seed;
   struct px_column columns[PX_MAX_COLUMNS];
   int column_count;
   struct px_result *results;
   int result_count;
};

/* A geometric mean with its extremes. */
struct px_mean {
   int count;
   double log_sum;
   double least, most;
   const struct px_result *least_at, *most_at;
};

extern const char *const px_role_names[PX_FLOOR + 1];
extern const char *const px_verdict_names[PX_DIFFERENT + 1];

/* Sets the date, the CPU, the kernel and the variables that matter. */
void px_describe_machine(struct px_run *run);

struct px_result *px_add_result(struct px_run *run);

bool px_is_pixelpipe(const char *column);
bool px_has_one_thread(const char *column);

/* These return the first such column, or -1. */
int px_column_with_role(const struct px_run *run, enum px_role role);
int px_column_named(const struct px_run *run, const char *name);

/* One column's time over another's, or 0 if either is -1 or was not timed. */
double px_time_ratio(const struct px_result *result, int over, int under);

/* The distance between the quartiles, as a share of the median. */
double px_spread(const struct px_cell *cell);

/* Whether `a` took longer than `b` by more than their noise explains. */
bool px_is_slower(const struct px_cell *a, const struct px_cell *b);

/* Rows of one size and target form a section, and a sweep's of one size. */
bool px_same_section(const struct px_result *a, const struct px_result *b);

/* The end of the section that begins at `first`. */
int px_section_end(const struct px_run *run, int first);

/* Ignores a value of 0, which is a ratio that does not exist. */
void px_mean_add(struct px_mean *mean, double value,
                 const struct px_result *at);
double px_mean_value(const struct px_mean *mean);

struct px_difference {
   int most_steps;
   size_t beyond; /* values that differ by more than the leeway's steps */
};

enum px_verdict px_compare_pictures(const uint16_t *a, const uint16_t *b,
                                    size_t count,
                                    const struct px_leeway *leeway,
                                    struct px_difference *difference);

#endif
