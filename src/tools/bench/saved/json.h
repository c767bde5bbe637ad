/* SPDX-License-Identifier: MIT */

/* What a saved run needs beyond jansson: strings that hold any bytes, UTF-8 or
 * not, and the line of a value that is wrong.
 */

#ifndef PX_BENCH_JSON_H
#define PX_BENCH_JSON_H

#include <jansson.h>
#include <stdbool.h>
#include <stdio.h>

/* A value, and the way to it from the root. */
struct px_json {
   json_t *value; /* NULL if there is none */
   const struct px_json *parent;
   const char *key; /* in an object */
   size_t index;    /* in an array */
   char *text;      /* of the whole file */
};

/* Every number is read as a real. The root has no value unless the file is one
 * JSON value; `bad_line` is then where reading stopped. `read_error` is an
 * errno, or 0.
 */
struct px_json px_json_read(FILE *in, int *read_error, int *bad_line);
void px_json_free(struct px_json *root);

struct px_json px_json_member(const struct px_json *object, const char *key);
struct px_json px_json_element(const struct px_json *array, size_t index);

/* Where a value begins, or else the one that lacks it. */
int px_json_line(const struct px_json *json);

/* A string's bytes as the file has them. False if it is none, or too long. */
bool px_json_copy_string(const json_t *string, char *out, size_t size_B);

void px_json_print_string(FILE *out, const char *string);

#endif
