/* SPDX-License-Identifier: MIT */

#include "saved.h"

#include <errno.h>
#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "json.h"
#include "support/support.h"

#define MAX_FILE_B (256 << 20)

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
               key, near->line);
   return false;
}

static bool
load_field(const struct field *field, const struct px_json *value, void *member)
{
   const bool in_range = value->kind == PX_JSON_NUMBER &&
                         value->number >= field->least &&
                         value->number <= field->most;

   switch (field->kind) {
   case TEXT:
      if (!value->string || strlen(value->string) >= field->size_B)
         return false;
      memcpy(member, value->string, strlen(value->string) + 1);
      return true;
   case WHOLE:
      *(int *)member = in_range ? (int)value->number : 0;
      return in_range && value->number == floor(value->number);
   case REAL:
      *(double *)member = value->number;
      return in_range;
   case FLAG:
      *(bool *)member = value->number != 0;
      return value->kind == PX_JSON_BOOLEAN;
   case CHOICE:
      for (int i = 0; value->string && i <= field->most; i++) {
         *(int *)member = i;
         if (!strcmp(field->names[i], value->string))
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
      const struct px_json *value = px_json_member(object, field->key);

      if (!value || !load_field(field, value, (char *)record + field->offset_B))
         return damaged(value ? value : object, field->key);
   }
   return true;
}

static bool
load_result(const struct px_json *object, struct px_run *run)
{
   const struct px_json *times = px_json_member(object, "times");
   struct px_result *result = px_add_result(run);

   if (!load_fields(object, result_fields, result))
      return false;
   if (!times || times->kind != PX_JSON_OBJECT)
      return damaged(object, "times");

   for (int c = 0; c < run->column_count; c++) {
      const struct px_json *cell = px_json_member(times, run->columns[c].name);

      result->cells[c].memory_MiB = -1;
      if (cell && cell->kind == PX_JSON_NULL)
         result->cells[c].failed = true;
      else if (cell && !load_fields(cell, cell_fields, &result->cells[c]))
         return false;
   }
   return true;
}

/* The first element of an array that must have one. */
static const struct px_json *
elements(const struct px_json *root, const char *key)
{
   const struct px_json *array = px_json_member(root, key);

   if (array && array->kind == PX_JSON_ARRAY && array->first_child)
      return array->first_child;
   damaged(array ? array : root, key);
   return NULL;
}

static bool
load_tree(const struct px_json *root, struct px_run *run)
{
   const struct px_json *format = px_json_member(root, "format");
   const struct px_json *version = px_json_member(root, "format_version");

   if (!format || !format->string ||
       strcmp(format->string, PX_SAVED_FORMAT) != 0) {
      PX_SET_TEXT(complaint, "JSON, but not a run saved by pixelpipe-bench");
      return false;
   }
   if (!version || version->kind != PX_JSON_NUMBER)
      return damaged(root, "format_version");
   if (version->number != PX_SAVED_VERSION) {
      PX_SET_TEXT(complaint, "in format version %g; this program reads %d",
                  version->number, PX_SAVED_VERSION);
      return false;
   }

   const struct px_json *column = elements(root, "columns");
   const struct px_json *result = elements(root, "results");
   if (!column || !result || !load_fields(root, run_fields, run))
      return false;
   for (; column; column = column->next) {
      if (run->column_count == PX_MAX_COLUMNS)
         return damaged(column, "columns");
      if (!load_fields(column, column_fields,
                       &run->columns[run->column_count++]))
         return false;
   }
   for (; result; result = result->next) {
      if (!load_result(result, run))
         return false;
   }
   return true;
}

/* A pipe has no size to ask for. */
static char *
read_all(FILE *in, size_t *size_B)
{
   char *text = NULL;

   *size_B = 0;
   for (size_t room_B = 1 << 16; room_B <= MAX_FILE_B; room_B *= 2) {
      text = px_resize(text, room_B + 1);
      *size_B += fread(text + *size_B, 1, room_B - *size_B, in);
      text[*size_B] = '\0';
      if (*size_B < room_B)
         break;
   }
   return text;
}

const char *
px_load_run(FILE *in, struct px_run *run)
{
   size_t size_B;
   char *text = read_all(in, &size_B);
   const int read_error = ferror(in) ? errno : 0;
   int bad_line = 0;
   struct px_json *root = px_json_parse(text, size_B, &bad_line);

   *run = (struct px_run){0};
   if (read_error)
      PX_SET_TEXT(complaint, "%s", strerror(read_error));
   else if (!root)
      PX_SET_TEXT(complaint, "not JSON, or cut short, at line %d", bad_line);

   const bool loaded = !read_error && root && load_tree(root, run);
   px_json_free(root);
   free(text);
   return loaded ? NULL : complaint;
}
