/* SPDX-License-Identifier: MIT */

#include "pipeline/tests/layouts.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "kernels/tests/unit_test.h"

/* In the order of enum px_role. */
static const char role_letters[] = "RGBALIENZSX";

static const struct format {
   const char *name, *letters;
   bool has_integers;
} formats[] = {
   {"RGBA", "RGBA", true},
   {"BGRA", "BGRA", true},
   {"RGB", "RGB", true},
   {"BGR", "BGR", true},
   {"RG", "RG", true},
   {"RED", "R", true},
   {"GREEN", "G", true},
   {"BLUE", "B", true},
   {"ALPHA", "A", true},
   {"LUMINANCE", "L", true},
   {"LUMINANCE_ALPHA", "LA", true},
   {"ABGR_EXT", "ABGR"},
   {"COLOR_INDEX", "N"},
   {"STENCIL_INDEX", "S"},
   {"DEPTH_COMPONENT", "Z"},
   {"DEPTH_STENCIL", "ZS"},
};

/* In `fields`, a to d stand for the format's components. A type without them
 * has one unit for each component, and suits all formats but DEPTH_STENCIL.
 */
static const struct type {
   const char *name;
   uint8_t unit_B, kind;
   const char *fields, *formats;
} types[] = {
   {"UNSIGNED_BYTE", 1, PX_UNORM},
   {"BYTE", 1, PX_SNORM},
   {"UNSIGNED_SHORT", 2, PX_UNORM},
   {"SHORT", 2, PX_SNORM},
   {"UNSIGNED_INT", 4, PX_UNORM},
   {"INT", 4, PX_SNORM},
   {"HALF_FLOAT", 2, PX_FLOAT},
   {"FLOAT", 4, PX_FLOAT},
   {"BITMAP", 0, PX_UINT, "a1", " N S "},
   {"UNSIGNED_BYTE_3_3_2", 1, PX_UNORM, "c2b3a3", " RGB "},
   {"UNSIGNED_BYTE_2_3_3_REV", 1, PX_UNORM, "a3b3c2", " RGB "},
   {"UNSIGNED_SHORT_5_6_5", 2, PX_UNORM, "c5b6a5", " RGB "},
   {"UNSIGNED_SHORT_5_6_5_REV", 2, PX_UNORM, "a5b6c5", " RGB "},
   {"UNSIGNED_SHORT_4_4_4_4", 2, PX_UNORM, "d4c4b4a4", " RGBA BGRA ABGR "},
   {"UNSIGNED_SHORT_4_4_4_4_REV", 2, PX_UNORM, "a4b4c4d4", " RGBA BGRA ABGR "},
   {"UNSIGNED_SHORT_5_5_5_1", 2, PX_UNORM, "d1c5b5a5", " RGBA BGRA "},
   {"UNSIGNED_SHORT_1_5_5_5_REV", 2, PX_UNORM, "a5b5c5d1", " RGBA BGRA "},
   {"UNSIGNED_INT_8_8_8_8", 4, PX_UNORM, "d8c8b8a8", " RGBA BGRA ABGR "},
   {"UNSIGNED_INT_8_8_8_8_REV", 4, PX_UNORM, "a8b8c8d8", " RGBA BGRA ABGR "},
   {"UNSIGNED_INT_10_10_10_2", 4, PX_UNORM, "d2c10b10a10", " RGBA BGRA "},
   {"UNSIGNED_INT_2_10_10_10_REV", 4, PX_UNORM, "a10b10c10d2", " RGBA BGRA "},
   {"UNSIGNED_INT_10F_11F_11F_REV", 4, PX_FLOAT, "a11b11c10", " RGB "},
   {"UNSIGNED_INT_5_9_9_9_REV", 4, PX_SHARED_EXPONENT, "a9b9c9X5", " RGB "},
   {"UNSIGNED_INT_24_8", 4, PX_UNORM, "b8a24", " ZS "},
   {"FLOAT_32_UNSIGNED_INT_24_8_REV", 4, PX_FLOAT, "a32b8X24", " ZS "},
};

static const struct surface {
   uint8_t class, kind;
   const char *fields;
   bool srgb;
} surfaces[] = {
   {PX_SURFACE_COLOR, PX_UNORM, "B8G8R8A8"},
   {PX_SURFACE_COLOR, PX_UNORM, "B8G8R8X8"},
   {PX_SURFACE_COLOR, PX_UNORM, "R8G8B8A8"},
   {PX_SURFACE_COLOR, PX_UNORM, "A8R8G8B8"},
   {PX_SURFACE_COLOR, PX_UNORM, "X8B8G8R8"},
   {PX_SURFACE_COLOR, PX_UNORM, "B8G8R8A8", true},
   {PX_SURFACE_COLOR, PX_UNORM, "R8G8B8X8", true},
   {PX_SURFACE_COLOR, PX_UNORM, "R8G8B8"},
   {PX_SURFACE_COLOR, PX_UNORM, "R8G8"},
   {PX_SURFACE_COLOR, PX_UNORM, "R8"},
   {PX_SURFACE_COLOR, PX_UNORM, "A8"},
   {PX_SURFACE_COLOR, PX_UNORM, "R8A8"},
   {PX_SURFACE_COLOR, PX_UNORM, "B2G3R3"},
   {PX_SURFACE_COLOR, PX_UNORM, "B5G6R5"},
   {PX_SURFACE_COLOR, PX_UNORM, "B5G5R5A1"},
   {PX_SURFACE_COLOR, PX_UNORM, "B5G5R5X1"},
   {PX_SURFACE_COLOR, PX_UNORM, "B4G4R4A4"},
   {PX_SURFACE_COLOR, PX_UNORM, "B10G10R10A2"},
   {PX_SURFACE_COLOR, PX_UNORM, "R10G10B10X2"},
   {PX_SURFACE_COLOR, PX_UNORM, "R16"},
   {PX_SURFACE_COLOR, PX_UNORM, "R16G16B16A16"},
   {PX_SURFACE_COLOR, PX_SNORM, "R8G8B8A8"},
   {PX_SURFACE_COLOR, PX_SNORM, "R16G16"},
   {PX_SURFACE_COLOR, PX_FLOAT, "R11G11B10"},
   {PX_SURFACE_COLOR, PX_FLOAT, "R16G16B16A16"},
   {PX_SURFACE_COLOR, PX_FLOAT, "R16G16B16X16"},
   {PX_SURFACE_COLOR, PX_FLOAT, "R32"},
   {PX_SURFACE_COLOR, PX_FLOAT, "R32G32B32"},
   {PX_SURFACE_COLOR, PX_FLOAT, "R32G32B32A32"},
   {PX_SURFACE_INTEGER, PX_UINT, "R8G8B8A8"},
   {PX_SURFACE_INTEGER, PX_SINT, "R8G8"},
   {PX_SURFACE_INTEGER, PX_UINT, "R10G10B10A2"},
   {PX_SURFACE_INTEGER, PX_SINT, "R16G16B16A16"},
   {PX_SURFACE_INTEGER, PX_UINT, "R32"},
   {PX_SURFACE_INTEGER, PX_SINT, "R32G32B32A32"},
   {PX_SURFACE_DEPTH_STENCIL, PX_UNORM, "Z24S8"},
   {PX_SURFACE_DEPTH_STENCIL, PX_UNORM, "S8Z24"},
   {PX_SURFACE_DEPTH_STENCIL, PX_FLOAT, "Z32S8X24"},
   {PX_SURFACE_DEPTH, PX_UNORM, "Z16"},
   {PX_SURFACE_DEPTH, PX_UNORM, "Z24X8"},
   {PX_SURFACE_DEPTH, PX_UNORM, "X8Z24"},
   {PX_SURFACE_DEPTH, PX_UNORM, "Z32"},
   {PX_SURFACE_DEPTH, PX_FLOAT, "Z32"},
   {PX_SURFACE_STENCIL, PX_UINT, "S8"},
};

static struct px_client_layout clients[512];
static size_t client_count;

struct px_layout
px_parse_layout(const char *text, enum px_kind kind)
{
   struct px_layout layout = {0};
   unsigned shift_b = 0;

   while (*text) {
      const enum px_role role = strchr(role_letters, *text) - role_letters;
      const bool is_packed_stencil = role == PX_STENCIL && text[1] == '8' &&
                                     (layout.field_count || text[2]);
      char *end;
      const unsigned size_b = strtoul(text + 1, &end, 10);

      layout.fields[layout.field_count++] = (struct px_field){
         shift_b, size_b, is_packed_stencil ? PX_UINT : kind, role};
      shift_b += size_b;
      text = end;
   }
   layout.pixel_B = shift_b / 8;
   return layout;
}

static void
add_client(const struct format *format, const struct type *type,
           bool is_integer)
{
   const bool whole = is_integer || strchr("NS", format->letters[0]);
   const enum px_kind kind = whole && type->kind == PX_UNORM   ? PX_UINT
                             : whole && type->kind == PX_SNORM ? PX_SINT
                                                               : type->kind;
   char text[32] = "", *end = text;

   for (const char *c = type->fields; c && *c; c++)
      *end++ = *c >= 'a' ? format->letters[*c - 'a'] : *c;
   for (const char *c = format->letters; !type->fields && *c; c++)
      end += sprintf(end, "%c%d", *c, 8 * type->unit_B);

   clients[client_count++] =
      (struct px_client_layout){format->name, type->name, is_integer,
                                type->unit_B, px_parse_layout(text, kind)};
}

static void
list_clients(void)
{
   for (size_t i = 0; i < PX_COUNT_OF(formats) * PX_COUNT_OF(types); i++) {
      const struct format *format = &formats[i / PX_COUNT_OF(types)];
      const struct type *type = &types[i % PX_COUNT_OF(types)];
      char word[8];

      snprintf(word, sizeof(word), " %s ", format->letters);
      if (type->formats ? !strstr(type->formats, word) : !strcmp(word, " ZS "))
         continue;

      add_client(format, type, false);
      if (format->has_integers && type->kind < PX_FLOAT)
         add_client(format, type, true);
   }
}

size_t
px_client_layout_count(void)
{
   if (!client_count)
      list_clients();
   return client_count;
}

const struct px_client_layout *
px_client_layout(size_t number)
{
   return &clients[number % px_client_layout_count()];
}

struct px_layout
px_surface_layout(enum px_surface_class class, unsigned number)
{
   const struct surface *fitting[PX_COUNT_OF(surfaces)];
   unsigned count = 0;

   for (size_t i = 0; i < PX_COUNT_OF(surfaces); i++) {
      if (surfaces[i].class == class ||
          (surfaces[i].class == PX_SURFACE_DEPTH_STENCIL &&
           class >= PX_SURFACE_DEPTH))
         fitting[count++] = &surfaces[i];
   }
   if (!count)
      abort();

   const struct surface *surface = fitting[number % count];
   struct px_layout layout = px_parse_layout(surface->fields, surface->kind);
   layout.srgb = surface->srgb;
   return layout;
}

uint32_t
px_load_field(const struct px_layout *layout, const uint8_t *pixel,
              const struct px_field *field)
{
   const unsigned mirror = layout->swap_B ? layout->swap_B - 1 : 0;
   uint64_t bits = 0;

   for (int i = (field->shift_b + field->size_b - 1) / 8;
        i >= field->shift_b / 8; i--)
      bits = bits << 8 | pixel[i ^ mirror];
   return (bits >> field->shift_b % 8) & ((UINT64_C(1) << field->size_b) - 1);
}
