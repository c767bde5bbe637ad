/* SPDX-License-Identifier: MIT */

/* Random draws, reads, copies and bitmaps. */

#include "choices.h"

/* The kinds of workload on which a mode has an effect. */
enum trait {
   IN_MEMORY = 1 << 0,    /* pixels come from or go to the client */
   WIDE = 1 << 1,         /* in elements of several bytes */
   IN_BITS = 1 << 2,      /* or in single bits */
   COLORS = 1 << 3,       /* colour components are transferred */
   INDICES = 1 << 4,      /* colour or stencil indices are */
   STENCILS = 1 << 5,     /* stencil indices are */
   DEPTHS = 1 << 6,       /* depths are */
   WRITES = 1 << 7,       /* the framebuffer is written */
   FRAGMENTS = 1 << 8,    /* through the per-fragment operations */
   STENCIL_ONLY = 1 << 9, /* or only its stencil bits */
};

#define COLOR_OPS (PX_BLEND | PX_BLEND_ADD | PX_BLEND_SEPARATE | PX_LOGIC_OP)

static const struct {
   const char *name;
   unsigned mode, traits;
   int percent;
   unsigned excluded_by, implies;
} choices[] = {
   {"swap", PX_SWAP_BYTES, IN_MEMORY | WIDE, 20},
   {"lsb", PX_LSB_FIRST, IN_MEMORY | IN_BITS, 40},
   {"skips", PX_SKIPS, IN_MEMORY, 20, .implies = PX_ROW_LENGTH},
   {"row-length", PX_ROW_LENGTH, IN_MEMORY, 15, PX_SKIPS},
   {"pbo", PX_PBO, IN_MEMORY, 10},
   {"scale-bias", PX_SCALE_BIAS, COLORS, 30},
   {"maps", PX_COLOR_MAPS, COLORS, 15},
   {"shift-offset", PX_SHIFT_OFFSET, INDICES, 30},
   {"stencil-map", PX_STENCIL_MAP, STENCILS, 20},
   {"depth-scale-bias", PX_DEPTH_SCALE_BIAS, DEPTHS, 30},
   {"blend", PX_BLEND, FRAGMENTS, 20},
   {"blend-add", PX_BLEND_ADD, FRAGMENTS, 7, COLOR_OPS},
   {"blend-separate", PX_BLEND_SEPARATE, FRAGMENTS, 7, COLOR_OPS},
   {"xor", PX_LOGIC_OP, FRAGMENTS, 7, COLOR_OPS},
   {"color-mask", PX_COLOR_MASK, FRAGMENTS, 10},
   {"alpha-test", PX_ALPHA_TEST, FRAGMENTS, 10},
   /* Without the test, a depth image would write no depth. */
   {"depth-test", PX_DEPTH_TEST, FRAGMENTS | DEPTHS, 100},
   {"depth-test", PX_DEPTH_TEST, FRAGMENTS, 15, PX_DEPTH_TEST},
   {"stencil-test", PX_STENCIL_TEST, FRAGMENTS, 10},
   {"stencil-mask", PX_STENCIL_MASK, STENCIL_ONLY, 30},
   {"scissor", PX_SCISSOR, WRITES, 15},
   {"fog", PX_FOG, FRAGMENTS, 5},
   {"texture", PX_TEXTURE, FRAGMENTS, 5},
};

static const enum px_action actions[] = {
   PX_DRAW, PX_DRAW, PX_DRAW, PX_DRAW, PX_DRAW, PX_DRAW,
   PX_READ, PX_READ, PX_READ, PX_COPY, PX_COPY, PX_BITMAP,
};
static const GLenum copied_buffers[] = {
   GL_RGBA,          GL_RGBA,          GL_RGBA, GL_RGBA, GL_DEPTH_COMPONENT,
   GL_STENCIL_INDEX, GL_DEPTH_STENCIL,
};
static const int alignments[] = {1, 1, 2, 4, 4, 8};
static const float zooms[][2] = {
   {1, -1},      {-1, 1},       {2, 2},          {3, 3},       {4, -4},
   {8, 8},       {1.5f, 1.5f},  {2.7f, 1.3f},    {-1.25f, -2}, {1, 2},
   {0.5f, 0.5f}, {0.75f, 0.9f}, {0.33f, -0.33f},
};

static void
choose_layout(struct px_workload *workload, uint64_t *state)
{
   const struct px_client_format *format;
   const struct px_client_type *type;

   /* Every valid pair is as likely as another. An RGBA context has no colour
    * indices to read.
    */
   do {
      format =
         &px_client_formats[px_random_below(state, px_client_format_count)];
      type = &px_client_types[px_random_below(state, px_client_type_count)];
   } while (!px_format_takes_type(format->format, type->type) ||
            (workload->action == PX_READ && format->format == GL_COLOR_INDEX));

   workload->format = format->format;
   workload->type = type->type;
   NAME(workload, "%s/%s:%s", workload->action == PX_READ ? "read" : "draw",
        format->name, type->name);
}

static void
choose_copy(struct px_workload *workload, uint64_t *state)
{
   const bool scrolls = chance(state, 50);

   workload->format = PICK(state, copied_buffers);
   workload->region = scrolls ? PX_SCROLLED_UP : PX_RIGHT_HALF;
   NAME(workload, "copy/%s:%s", px_client_format(workload->format)->name,
        scrolls ? "overlapping" : "apart");
}

static unsigned
traits_of(const struct px_workload *workload)
{
   const GLenum format = workload->format;

   if (workload->action == PX_BITMAP)
      return IN_MEMORY | IN_BITS | WRITES | FRAGMENTS;

   unsigned traits = COLORS;
   if (format == GL_COLOR_INDEX)
      traits = INDICES;
   if (format == GL_DEPTH_COMPONENT)
      traits = DEPTHS;
   if (format == GL_STENCIL_INDEX)
      traits = INDICES | STENCILS;
   if (format == GL_DEPTH_STENCIL)
      traits = INDICES | STENCILS | DEPTHS;

   if (workload->action != PX_READ) {
      traits |= WRITES | (traits & STENCILS ? 0 : FRAGMENTS) |
                (format == GL_STENCIL_INDEX ? STENCIL_ONLY : 0);
   }
   if (workload->action != PX_COPY) {
      const int bits = px_client_type(workload->type)->bits;
      traits |= IN_MEMORY | (bits > 8 ? WIDE : 0) | (bits == 1 ? IN_BITS : 0);
   }
   return traits;
}

static void
choose_modes(struct px_workload *workload, uint64_t *state)
{
   const unsigned traits = traits_of(workload);

   workload->alignment = traits & IN_MEMORY ? PICK(state, alignments) : 1;
   if (workload->alignment > 1)
      NAME(workload, ",align%d", workload->alignment);

   for (int i = 0; i < PX_COUNT(choices); i++) {
      if (!(choices[i].traits & ~traits) &&
          !(choices[i].excluded_by & workload->modes) &&
          chance(state, choices[i].percent)) {
         workload->modes |= choices[i].mode | choices[i].implies;
         NAME(workload, ",%s", choices[i].name);
      }
   }
}

void
px_choose_pixel_call(struct px_workload *workload, uint64_t *state)
{
   static const struct px_leeway unknown = {
      "llvmpipe gets many combinations wrong", PX_EXEMPT};

   workload->action = PICK(state, actions);
   workload->leeway = &unknown;
   if (workload->action == PX_BITMAP)
      NAME(workload, "bitmap/bits");
   else if (workload->action == PX_COPY)
      choose_copy(workload, state);
   else
      choose_layout(workload, state);
   choose_modes(workload, state);

   if ((workload->action == PX_DRAW || workload->action == PX_COPY) &&
       chance(state, 40)) {
      const float *zoom = PICK(state, zooms);
      workload->zoom_x = zoom[0];
      workload->zoom_y = zoom[1];
      NAME(workload, ",zoom%gx%g", zoom[0], zoom[1]);
   }
}
