/* SPDX-License-Identifier: MIT */

/* Prints a plan as a person would say it. */

#include "pipeline/bind/px_plan.h"

static void
print_layout(const struct px_layout *layout, FILE *file)
{
   static const char *const roles[] = {"R", "G",     "B", "A", "L", "I",
                                       "I", "Index", "Z", "S", "X"};
   static const char *const kinds[] = {"", "s", "ui", "i", "f", "e"};
   const struct px_field *fields = layout->fields;
   bool alike = true;

   for (unsigned i = 1; i < layout->field_count; i++)
      alike &= fields[i].size_b == fields[0].size_b;

   for (unsigned i = 0; i < layout->field_count; i++) {
      fputs(roles[fields[i].role], file);
      if (!alike || i + 1 == layout->field_count)
         fprintf(file, "%u", fields[i].size_b);
   }

   if (!layout->field_count)
      fputs("nothing", file);
   else if (fields[0].role < PX_INDEX || fields[0].kind != PX_UINT)
      fputs(kinds[fields[0].kind], file);
   fputs(layout->srgb ? " sRGB" : "", file);
   fputs(layout->swap_B ? " swapped" : "", file);
}

static void
print_shuffle(const struct px_shuffle *shuffle, FILE *file)
{
   for (unsigned i = 0; i < shuffle->out_B; i++) {
      fputs(i ? "," : "(", file);
      if (shuffle->from[i] != PX_NO_BYTE)
         fprintf(file, "%u", shuffle->from[i]);
      else
         fprintf(file, "=%02x", shuffle->constant[i]);
   }
   fputs(")", file);
}

static void
print_step(const struct px_step *step, FILE *file)
{
   static const char *const types[] = {"u8",  "s8",  "u16", "s16",
                                       "f16", "u32", "s32", "f32"};
   const struct px_convert *convert = &step->args.convert;

   fputs(px_kernel_name(step->kernel), file);
   if (step->kernel == PX_SHUFFLE) {
      print_shuffle(&step->args.shuffle, file);
   } else if (step->kernel == PX_CONVERT || step->kernel == PX_CONVERT_WIDE) {
      fprintf(file, "(%u×%s%s→%s)", convert->channels, types[convert->in_type],
              convert->scaled ? " scaled" : "", types[convert->out_type]);
   }
}

void
px_plan_print(const struct px_plan *plan, FILE *file)
{
   static const char *const zoomings[] = {"", "zoom", "filter", "halve"};
   const struct px_key *key = &plan->key;
   const struct px_fragment_ops *f = &key->fragment;
   const struct {
      bool on;
      const char *name;
   } states[] = {
      {key->source_samples == PX_MAX_SAMPLES, "resolve"},
      {key->source_samples == 2, "two slices"},
      {key->transfer.scaled, "scale"},
      {key->transfer.mapped, "map"},
      {key->zoomed, "zoom"},
      {px_key_filters(key), "linear"},
      {key->texels.premultiplies, "premultiply"},
      {key->shaded || key->texels.dims, "shade"},
      {f->alpha_test, "alpha test"},
      {f->stencil_test, "stencil test"},
      {f->depth_test, "depth test"},
      {f->blend, "blend"},
      {f->logic, "logic op"},
      {f->count, "query"},
   };
   const char *separator = "";

   if (!px_data_has_image(key->data))
      fputs("constant", file);
   else
      print_layout(&key->source, file);
   fputs(" → ", file);
   print_layout(&key->target, file);
   for (size_t i = 0; i < sizeof(states) / sizeof(states[0]); i++) {
      if (states[i].on)
         fprintf(file, ", %s", states[i].name);
   }
   fputs(": ", file);

   for (unsigned i = plan->first_image_step; i < plan->step_count; i++) {
      if (plan->zoom_out.number && i == plan->first_fragment_step) {
         fprintf(file, "%s%s", separator, zoomings[key->zoomed]);
         separator = " · ";
      }
      fputs(separator, file);
      print_step(&plan->steps[i], file);
      separator = " · ";
   }
   fprintf(file, "%s [%s]",
           plan->paints  ? ", as paint_bits"
           : plan->fills ? ", as fill_rows"
                         : "",
           px_tier_name(plan->kernels->tier));
}
