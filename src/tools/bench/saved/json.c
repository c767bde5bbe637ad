/* SPDX-License-Identifier: MIT */

#include "json.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "support/support.h"

#define MAX_TEXT_B (256 << 20)
#define FLAGS (JSON_DECODE_ANY | JSON_DECODE_INT_AS_REAL)
#define BETWEEN_VALUES " \t\r\n,:"

/* A run quotes the environment, in any encoding and perhaps cut within a
 * character, and jansson takes only UTF-8. So each byte above 127 goes through
 * it as the private character U+10FF00 + byte, whose UTF-8 begins with this.
 */
#define STAND_IN "\xf4\x8f"
#define STAND_IN_B 4

/* A pipe has no size to ask for. */
static char *
read_text(FILE *in, size_t *size_B)
{
   size_t room_B = 1 << 16, used_B = 0;
   char *text = px_resize(NULL, room_B);

   for (int byte; used_B < MAX_TEXT_B && (byte = getc_unlocked(in)) != EOF;) {
      if (used_B + STAND_IN_B >= room_B)
         text = px_resize(text, room_B *= 2);
      if (byte < 0x80)
         text[used_B++] = (char)byte;
      else
         used_B += sprintf(text + used_B, STAND_IN "%c%c", 0xbc | byte >> 6,
                           0x80 | (byte & 0x3f));
   }
   text[used_B] = '\0';
   *size_B = used_B;
   return text;
}

bool
px_json_copy_string(const json_t *string, char *out, size_t size_B)
{
   const char *at = json_string_value(string);

   for (size_t i = 0; at && i < size_B; i++) {
      const bool stands_in =
         !strncmp(at, STAND_IN, strlen(STAND_IN)) && (uint8_t)at[2] >= 0xbe;

      out[i] = (char)(stands_in ? (at[2] & 3) << 6 | (at[3] & 0x3f) : *at);
      if (!*at)
         return true;
      at += stands_in ? STAND_IN_B : 1;
   }
   return false;
}

/* jansson would report a lack of memory as a fault of the file. */
static void *
allocate(size_t size_B)
{
   return px_resize(NULL, size_B);
}

struct px_json
px_json_read(FILE *in, int *read_error, int *bad_line)
{
   size_t size_B;
   json_error_t error;
   struct px_json root = {.text = read_text(in, &size_B)};

   *read_error = ferror(in) ? errno : 0;
   json_set_alloc_funcs(allocate, free);
   root.value = json_loadb(root.text, size_B, FLAGS, &error);
   *bad_line = error.line;
   return root;
}

void
px_json_free(struct px_json *root)
{
   json_decref(root->value);
   free(root->text);
}

struct px_json
px_json_member(const struct px_json *object, const char *key)
{
   return (struct px_json){json_object_get(object->value, key), object, key, 0,
                           object->text};
}

struct px_json
px_json_element(const struct px_json *array, size_t index)
{
   return (struct px_json){json_array_get(array->value, index), array, NULL,
                           index, array->text};
}

/* Steps over a key or a value, and says whether it was other than `key`. A
 * closing bracket stops it, and is not.
 */
static bool
skip_other_than(const char **at, const char *key)
{
   json_error_t error;
   json_t *value = json_loads(*at, FLAGS | JSON_DISABLE_EOF_CHECK, &error);

   if (!value)
      return false;

   const char *string = json_string_value(value);
   const bool is_key = key && string && !strcmp(string, key);
   json_decref(value);
   *at += error.position;
   *at += strspn(*at, BETWEEN_VALUES);
   return !is_key;
}

/* jansson keeps no positions, so it reads again up to the value. */
static const char *
find(const struct px_json *json) /* NOLINT(misc-no-recursion): a few levels */
{
   if (!json->parent)
      return json->text + strspn(json->text, BETWEEN_VALUES);

   const char *at = find(json->parent);
   if (!json->value || !*at)
      return at;
   at += 1 + strspn(at + 1, BETWEEN_VALUES);
   for (size_t i = 0; i < json->index; i++)
      skip_other_than(&at, NULL);
   while (json->key && skip_other_than(&at, json->key))
      skip_other_than(&at, NULL);
   return at;
}

int
px_json_line(const struct px_json *json)
{
   const char *end = find(json);
   int line = 1;

   for (const char *at = json->text; at < end; at++)
      line += *at == '\n';
   return line;
}

void
px_json_print_string(FILE *out, const char *string)
{
   fputc('"', out);
   for (; *string; string++) {
      if (*string == '"' || *string == '\\')
         fprintf(out, "\\%c", *string);
      else if ((unsigned char)*string < ' ')
         fprintf(out, "\\u%04x", *string);
      else
         fputc(*string, out);
   }
   fputc('"', out);
}
