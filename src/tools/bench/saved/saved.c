/* SPDX-License-Identifier: MIT */

#include "saved.h"

#include <limits.h>
#include <math.h>
#include <string.h>

#include "json.h"
#include "support/support.h"

/* Any real time lies between these, and their ratios cannot overflow. */
#define LEAST_MS 1e-9
#define MOST_MS 1e9

/* One description of each struct serves both the writer and the reader. */
struct field {
   const char *key;
   size_t offset_B, size_B;
   enum field_kind {
      TEXT,
      WHOLE,
      REAL,
      FLAG,
      CHOICE, /* an enum, saved as one of `names` */
   } kind;
   double least, most;
   const char *const *names;
};

#define AT(type, member)                                                       \
   offsetof(struct type, member), sizeof(((struct type *)0)->member)

static const struct field run_fields[] = {
   {"program", AT(px_run, program), TEXT},
   {"date", AT(px_run, date), TEXT},
   {"cpu", AT(px_run, cpu), TEXT},
   {"cores", AT(px_run, cores), WHOLE, 0, INT_MAX},
   {"system", AT(px_run, system), TEXT},
   {"environment", AT(px_run, environment), TEXT},
   {"rounds", AT(px_run, rounds), WHOLE, 1, INT_MAX},
   {"sweep", AT(px_run, is_sweep), FLAG},
   {"seed", AT(px_run, seed), WHOLE, 0, INT_MAX},
   {0},
};

static const struct field column_fields[] = {
   {"name", AT(px_column, name), TEXT},
   {"role", AT(px_column, role), CHOICE, 0, PX_FLOOR, px_role_names},
   {"version", AT(px_column, version), TEXT},
   {0},
};

static const struct field result_fields[] = {
   {"name", AT(px_result, name), TEXT},
   {"number", AT(px_result, number), WHOLE, 0, INT_MAX},
   {"target", AT(px_result, target), TEXT},
   {"width", AT(px_result, width), WHOLE, 1, INT_MAX},
   {"height", AT(px_result, height), WHOLE, 1, INT_MAX},
   {"run_width", AT(px_result, run_width), WHOLE, 1, INT_MAX},
   {"run_height", AT(px_result, run_height), WHOLE, 1, INT_MAX},
   {"bytes", AT(px_result, traffic_B), REAL, 0, 1e15},
   {"may_snapshot", AT(px_result, may_snapshot), FLAG},
   {"picture", AT(px_result, picture), CHOICE, 0, PX_DIFFERENT,
    px_verdict_names},
   {0},
};

static const struct field cell_fields[] = {
   {"median_ms", AT(px_cell, time_ms.median), REAL, LEAST_MS, MOST_MS},
   {"q1_ms", AT(px_cell, time_ms.lower), REAL, LEAST_MS, MOST_MS},
   {"q3_ms", AT(px_cell, time_ms.upper), REAL, LEAST_MS, MOST_MS},
   {"samples", AT(px_cell, samples), WHOLE, 1, INT_MAX},
   {"memory_mib", AT(px_cell, memory_MiB), REAL, -1, 1e9},
   {0},
};

static void
save_fields(FILE *out, const struct field *fields, const void *record,
            const char *separator)
{
   for (const struct field *field = fields; field->key; field++) {
      const void *member = (const char *)record + field->offset_B;

      fprintf(out, "%s\"%s\": ", field == fields ? "" : separator, field->key);
      switch (field->kind) {
      case TEXT:
         px_json_print_string(out, member);
         break;
      case WHOLE:
         fprintf(out, "%d", *(const int *)member);
         break;
      case REAL:
         fprintf(out, "%.12g", *(const double *)member);
         break;
      case FLAG:
         fputs(*(const bool *)member ? "true" : "false", out);
         break;
      case CHOICE:
         px_json_print_string(out, field->names[*(const int *)member]);
         break;
      }
   }
}

static void
save_result(FILE *out, const struct px_run *run, const struct px_result *result)
{
   const char *separator = "";

   save_fields(out, result_fields, result, ", ");
   fputs(", \"times\": {", out);
   for (int c = 0; c < run->column_count; c++) {
      const struct px_cell *cell = &result->cells[c];

      if (!cell->samples && !cell->failed)
         continue;
      fprintf(out, "%s\n      ", separator);
      px_json_print_string(out, run->columns[c].name);
      if (cell->failed) {
         fputs(": null", out);
      } else {
         fputs(": {", out);
         save_fields(out, cell_fields, cell, ", ");
         fputc('}', out);
      }
      separator = ",";
   }
   fputc('}', out);
}

void
px_save_run(FILE *out, const struct px_run *run)
{
   fprintf(out, "{\n  \"format\": \"%s\",\n  \"format_version\": %d,\n  ",
           PX_SAVED_FORMAT, PX_SAVED_VERSION);
   save_fields(out, run_fields, run, ",\n  ");

   fputs(",\n  \"columns\": [", out);
   for (int c = 0; c < run->column_count; c++) {
      fputs(c ? ",\n    {" : "\n    {", out);
      save_fields(out, column_fields, &run->columns[c], ", ");
      fputc('}', out);
   }
   fputs("\n  ],\n  \"results\": [", out);
   for (int i = 0; i < run->result_count; i++) {
      fputs(i ? ",\n    {" : "\n    {", out);
      save_result(out, run, &run->results[i]);
      fputc('}', out);
   }
   fputs("\n  ]\n}\n", out);
}

static char complaint[PX_TEXT_B];

static bool
damaged(const struct px_json *near, const char *key)
{
   PX_SET_TEXT(complaint, "damaged: \"%s\" is missing or wrong, at line %d",
               key, px_json_line(near));
   return false;
}

static bool
is_string(const json_t *value, const char *string)
{
   return json_is_string(value) && !strcmp(json_string_value(value), string);
}

static bool
load_field(const struct field *field, const json_t *value, void *member)
{
   const double number = json_number_value(value);
   const bool in_range =
      json_is_number(value) && number >= field->least && number <= field->most;

   switch (field->kind) {
   case TEXT:
      return px_json_copy_string(value, member, field->size_B);
   case WHOLE:
      *(int *)member = in_range ? (int)number : 0;
      return in_range && number == floor(number);
   case REAL:
      *(double *)member = number;
      return in_range;
   case FLAG:
      *(bool *)member = json_is_true(value);
      return json_is_boolean(value);
   case CHOICE:
      for (int i = 0; i <= field->most; i++) {
         *(int *)member = i;
         if (is_string(value, field->names[i]))
            return true;
      }
   }
   return false;
}

static bool
load_fields(const struct px_json *object, const struct field *fields,
            void *record)
{
   for (const struct field *field = fields; field->key; field++) {
      const struct px_json member = px_json_member(object, field->key);

      if (!load_field(field, member.value, (char *)record + field->offset_B))
         return damaged(&member, field->key);
   }
   return true;
}

static bool
load_result(const struct px_json *object, const json_t *columns,
            struct px_run *run)
{
   const struct px_json times = px_json_member(object, "times");
   struct px_result *result = px_add_result(run);

   if (!load_fields(object, result_fields, result))
      return false;
   if (!json_is_object(times.value))
      return damaged(&times, "times");

   for (int c = 0; c < run->column_count; c++) {
      const json_t *name = json_object_get(json_array_get(columns, c), "name");
      const struct px_json cell =
         px_json_member(&times, json_string_value(name));

      result->cells[c].memory_MiB = -1;
      if (json_is_null(cell.value))
         result->cells[c].failed = true;
      else if (cell.value &&
               !load_fields(&cell, cell_fields, &result->cells[c]))
         return false;
   }
   return true;
}

static bool
load_tree(const struct px_json *root, struct px_run *run)
{
   const struct px_json version = px_json_member(root, "format_version");
   const struct px_json columns = px_json_member(root, "columns");
   const struct px_json results = px_json_member(root, "results");

   if (!is_string(json_object_get(root->value, "format"), PX_SAVED_FORMAT)) {
      PX_SET_TEXT(complaint, "JSON, but not a run saved by pixelpipe-bench");
      return false;
   }
   if (!json_is_number(version.value))
      return damaged(&version, version.key);
   if (json_number_value(version.value) != PX_SAVED_VERSION) {
      PX_SET_TEXT(complaint, "in format version %g; this program reads %d",
                  json_number_value(version.value), PX_SAVED_VERSION);
      return false;
   }
   if (!json_array_size(results.value))
      return damaged(&results, results.key);
   if (!json_array_size(columns.value))
      return damaged(&columns, columns.key);
   if (!load_fields(root, run_fields, run))
      return false;

   for (size_t c = 0; c < json_array_size(columns.value); c++) {
      const struct px_json column = px_json_element(&columns, c);

      if (c == PX_MAX_COLUMNS)
         return damaged(&column, columns.key);
      if (!load_fields(&column, column_fields,
                       &run->columns[run->column_count++]))
         return false;
   }
   for (size_t i = 0; i < json_array_size(results.value); i++) {
      const struct px_json result = px_json_element(&results, i);

      if (!load_result(&result, columns.value, run))
         return false;
   }
   return true;
}

const char *
px_load_run(FILE *in, struct px_run *run)
{
   int read_error, bad_line;
   struct px_json root = px_json_read(in, &read_error, &bad_line);
   bool loaded = false;

   *run = (struct px_run){0};
   if (read_error)
      PX_SET_TEXT(complaint, "%s", strerror(read_error));
   else if (!root.value)
      PX_SET_TEXT(complaint, "not JSON, or cut short, at line %d", bad_line);
   else
      loaded = load_tree(&root, run);
   px_json_free(&root);
   return loaded ? NULL : complaint;
}
