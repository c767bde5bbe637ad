/* SPDX-License-Identifier: MIT */

/* Reads JSON into a tree, and writes its strings. */

#ifndef PX_BENCH_JSON_H
#define PX_BENCH_JSON_H

#include <stdbool.h>
#include <stdio.h>

enum px_json_kind {
   PX_JSON_NULL,
   PX_JSON_BOOLEAN,
   PX_JSON_NUMBER,
   PX_JSON_STRING,
   PX_JSON_ARRAY,
   PX_JSON_OBJECT,
};

struct px_json {
   enum px_json_kind kind;
   int line;
   char *key; /* if it is an object's member */
   char *string;
   double number; /* a boolean is 0 or 1 */
   struct px_json *first_child, *next;
};

/* Returns NULL, and sets the line where it stopped, unless the `size_B` bytes
 * of the text are one JSON value. A zero byte follows them.
 */
struct px_json *px_json_parse(const char *text, size_t size_B, int *bad_line);
void px_json_free(struct px_json *value);

/* Returns NULL if there is none, or if `object` is no object. */
const struct px_json *px_json_member(const struct px_json *object,
                                     const char *key);

void px_json_print_string(FILE *out, const char *string);

#endif
