/* SPDX-License-Identifier: MIT */

#include "json.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "support/support.h"

#define MAX_DEPTH 32

struct reader {
   const char *at;
   int line;
};

static void
skip_space(struct reader *reader)
{
   for (; *reader->at && strchr(" \t\r\n", *reader->at); reader->at++)
      reader->line += *reader->at == '\n';
}

static bool
take(struct reader *reader, const char *token)
{
   skip_space(reader);
   if (strncmp(reader->at, token, strlen(token)) != 0)
      return false;
   reader->at += strlen(token);
   return true;
}

/* The four digits of \u, as UTF-8. Half of a surrogate pair becomes U+FFFD. */
static bool
read_code_point(struct reader *reader, char **out)
{
   char digits[5] = "";

   for (int i = 0; i < 4; i++) {
      if (!isxdigit((unsigned char)*reader->at))
         return false;
      digits[i] = *reader->at++;
   }

   unsigned long code = strtoul(digits, NULL, 16);
   if (code == 0 || (code & 0xf800) == 0xd800)
      code = 0xfffd;

   static const unsigned char leads[] = {0, 0xc0, 0xe0};
   int trailing = (code >= 0x80) + (code >= 0x800);
   *(*out)++ = (char)(leads[trailing] | code >> 6 * trailing);
   while (trailing--)
      *(*out)++ = (char)(0x80 | (code >> 6 * trailing & 0x3f));
   return true;
}

static bool
read_escape(struct reader *reader, char **out)
{
   static const char letters[] = "\"\\/bfnrt", meanings[] = "\"\\/\b\f\n\r\t";
   const char letter = *reader->at++;
   const char *found = strchr(letters, letter);

   if (letter == 'u')
      return read_code_point(reader, out);
   if (found)
      *(*out)++ = meanings[found - letters];
   return found;
}

static bool
read_string(struct reader *reader, char **string)
{
   if (!take(reader, "\""))
      return false;

   const char *end = reader->at;
   for (; *end != '"'; end++) {
      end += *end == '\\';
      if ((unsigned char)*end < ' ')
         return false;
   }

   /* No escape is shorter than what it stands for. */
   char *out = *string = px_resize(NULL, end - reader->at + 1);
   while (reader->at < end) {
      const char byte = *reader->at++;
      if (byte != '\\')
         *out++ = byte;
      else if (!read_escape(reader, &out))
         return false;
   }
   *out = '\0';
   reader->at++;
   return true;
}

/* strtod() alone would take "nan" and hexadecimal too. */
static bool
read_number(struct reader *reader, double *number)
{
   const size_t length = strspn(reader->at, "+-0123456789.eE");
   char *end;

   *number = strtod(reader->at, &end);
   if (!length || end != reader->at + length || !isfinite(*number))
      return false;
   reader->at = end;
   return true;
}

/* NOLINTBEGIN(misc-no-recursion): MAX_DEPTH bounds it. */
static bool read_value(struct reader *reader, struct px_json *value, int depth);

static struct px_json *
new_value(void)
{
   struct px_json *value = px_resize(NULL, sizeof(*value));

   *value = (struct px_json){0};
   return value;
}

static bool
read_children(struct reader *reader, struct px_json *parent, const char *closer,
              int depth)
{
   struct px_json **link = &parent->first_child;

   if (take(reader, closer))
      return true;
   do {
      struct px_json *child = *link = new_value();

      link = &child->next;
      if (parent->kind == PX_JSON_OBJECT &&
          !(read_string(reader, &child->key) && take(reader, ":")))
         return false;
      if (depth == MAX_DEPTH || !read_value(reader, child, depth + 1))
         return false;
   } while (take(reader, ","));
   return take(reader, closer);
}

static bool
read_value(struct reader *reader, struct px_json *value, int depth)
{
   skip_space(reader);
   value->line = reader->line;

   if (take(reader, "{")) {
      value->kind = PX_JSON_OBJECT;
      return read_children(reader, value, "}", depth);
   }
   if (take(reader, "[")) {
      value->kind = PX_JSON_ARRAY;
      return read_children(reader, value, "]", depth);
   }
   if (*reader->at == '"') {
      value->kind = PX_JSON_STRING;
      return read_string(reader, &value->string);
   }

   const bool is_true = take(reader, "true");
   if (is_true || take(reader, "false")) {
      value->kind = PX_JSON_BOOLEAN;
      value->number = is_true;
      return true;
   }
   if (take(reader, "null"))
      return true;
   value->kind = PX_JSON_NUMBER;
   return read_number(reader, &value->number);
}

void
px_json_free(struct px_json *value)
{
   while (value) {
      struct px_json *next = value->next;

      px_json_free(value->first_child);
      free(value->key);
      free(value->string);
      free(value);
      value = next;
   }
}
/* NOLINTEND(misc-no-recursion) */

struct px_json *
px_json_parse(const char *text, size_t size_B, int *bad_line)
{
   struct reader reader = {text, 1};
   struct px_json *root = new_value();

   if (read_value(&reader, root, 0)) {
      skip_space(&reader);
      if (reader.at == text + size_B)
         return root;
   }
   *bad_line = reader.line;
   px_json_free(root);
   return NULL;
}

const struct px_json *
px_json_member(const struct px_json *object, const char *key)
{
   if (!object || object->kind != PX_JSON_OBJECT)
      return NULL;

   const struct px_json *child = object->first_child;
   while (child && strcmp(child->key, key) != 0)
      child = child->next;
   return child;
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
