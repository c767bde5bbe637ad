/* SPDX-License-Identifier: MIT */

#include <getopt.h>
#include <stdlib.h>

#include "agenda/agenda.h"
#include "check.h"

#define FRAME_PX (1920.0 * 1080)
#define SCROLLED (1064.0 / 1080)

static struct px_workload
placed(struct px_workload workload, int width, int height, const char *target)
{
   return px_place_workload(&workload, width, height, px_bench_target(target));
}

static double
row_traffic_B(const char *name)
{
   for (int i = 0; i < px_row_count; i++) {
      const struct px_workload row = placed(px_rows[i], 1920, 1080, "pbuffer");
      if (!strcmp(row.name, name))
         return px_traffic_B(&row);
   }
   return NAN;
}

static void
rows_count_the_bytes_that_they_must_move(void)
{
   /* For each pixel of the frame: source, then target. */
   static const struct {
      const char *name;
      double pixel_B;
   } rows[] = {
      {"draw/rgb8", 3 + 4},
      {"draw/bgr8-flipped", 3 + 4},
      {"draw/rgb565", 2 + 4},
      {"draw/rgba-float", 16 + 4},
      {"draw/index8-palette", 1 + 4},
      {"draw/zoom-4", 4.0 / 16 + 4},
      {"draw/zoom-1.5", 3 / 2.25 + 4},
      {"draw/zoom-0.5", 4.0 / 2 + 4.0 / 4},
      {"draw/blend", 4 + 8},
      {"draw/depth-tested", 4 + 4 + 8},
      {"draw/depth-float", 4 + 4.0 / 2 + 8},
      {"draw/stencil8", 1 + 8},
      {"draw/1080-scanlines", 3 + 4},
      {"read/luminance8-ntsc", 4 + 1},
      {"read/stencil8", 4 + 1},
      {"copy/color", (4 + 4) / 2.0},
      {"copy/scroll", (4 + 4) * SCROLLED},
      {"copy/zoom-2", 4.0 / 4 + 4},
      {"copy/depth-scroll", (4 + 4 + 4) * SCROLLED},
      {"copy/stencil-scroll", (4 + 4) * SCROLLED},
      {"bitmap/full-screen", 1.0 / 8 + 8},
      {"texture/upload-rgb-float", 12 + 4},
      {"texture/download-rgb8", 4 + 3},
      {"texture/from-framebuffer", 4 + 4},
      {"blit/same", 4 + 4},
      {"blit/half-float", 8 + 4},
      {"blit/nearest-2", 4.0 / 4 + 4},
      {"blit/linear-1.5", 4 / 2.25 + 4},
      {"blit/linear-0.5", 4 + 4.0 / 4},
      {"blit/depth-flipped", 4 + 4},
      {"resolve/color", 4 * 4 + 4},
      {"resolve/depth", 4 + 4},
      {"resolve/half-float", 4 * 8 + 8},
      {"clear/color-depth", 4 + 4},
      {"clear/4-samples", 4 * (4 + 4)},
      {"clear/scissored", 4 * 1914 * 1074 / FRAME_PX},
      {"clear/alpha-only", 4 + 4},
      {"clear/texture", 4},
      /* The levels below 1024x1024 have 349525 texels; the last is not read. */
      {"mipmap/rgba8", 4 * (1024 * 1024 + 2 * 349525 - 1) / FRAME_PX},
      {"quad/one-to-one", 4 + 4 + 4 + 4},
      {"quad/linear-1.5", (3 + 4 + 4) / 2.25 + 4},
      {"guard/no-depth-texel-blend", 4 + 8},
      {"accum/load-accum-return", (4 + 8) + (4 + 8 + 8) + (8 + 4) + (4 + 4)},
      {"accum/mult-add-return", (8 + 8) + (8 + 8) + (8 + 4) + (4 + 4)},
      {"frame/antialiased-1080p", 0},
      {"draw/500-sprites-16", 0},
      {"mixed/video-frame", 0},
   };

   for (int i = 0; i < PX_COUNT(rows); i++) {
      const double pixel_B = row_traffic_B(rows[i].name) / FRAME_PX;
      px_bench_check(fabs(pixel_B - rows[i].pixel_B) < 1e-9, rows[i].name,
                     __LINE__);
   }
}

static void
bytes_follow_the_scissor_and_the_target(void)
{
   const struct px_workload draw =
      placed((struct px_workload){.modes = PX_SCISSOR}, 160, 32, "fbo-rgba32f");

   CHECK(px_traffic_B(&draw) == 140 * 28 * (4 + 16));
}

static void
images_hold_padding_and_skips(void)
{
   const struct px_workload rgb = placed(
      (struct px_workload){"", PX_DRAW, GL_RGB, .alignment = 8,
                           .modes = PX_ROW_LENGTH | PX_SKIPS, .zoom_x = -2},
      40, 20, "fbo");
   const struct px_workload bits =
      placed((struct px_workload){"", PX_BITMAP}, 17, 16, "fbo");
   const struct px_image_shape shape = px_image_shape(&rgb);

   CHECK(shape.width == 20 && shape.height == 10 && shape.row_length == 33);
   CHECK(shape.skip_pixels + shape.width <= shape.row_length);
   CHECK(shape.stride_B == 104 && shape.size_B == 104 * (10 + 2));
   CHECK(px_image_shape(&bits).size_B == 3 * 16);
}

static void
float_noise_is_in_range_when_swapped_back(void)
{
   uint32_t words[1000];
   double sum = 0;

   px_fill_noise(words, sizeof(words), GL_FLOAT, true, 1);
   for (int i = 0; i < PX_COUNT(words); i++) {
      const uint32_t bits = __builtin_bswap32(words[i]);
      float value;

      memcpy(&value, &bits, sizeof(value));
      CHECK(value >= 0 && value < 1);
      sum += value;
   }
   CHECK(sum > 450 && sum < 550);
}

static struct px_workload
combination(int seed, int number)
{
   const struct px_bench_target *target = px_bench_target("fbo");

   return px_combination(PX_PIXEL_CALLS, seed, number, &target, 1);
}

static void
a_sweep_reaches_every_call_layout_and_mode(void)
{
   const unsigned rows_only =
      PX_LEVEL_WINDOW | PX_NTSC | PX_UNCHANGED | PX_ROW_BY_ROW;
   uint64_t actions = 0, formats = 0, types = 0, modes = 0;

   for (int number = 1; number <= 3000; number++) {
      const struct px_workload w =
         placed(combination(1, number), 16, 16, "fbo");

      CHECK(px_traffic_B(&w) > 0);
      CHECK(w.action != PX_READ || (w.zoom_x == 1 && w.modes < PX_BLEND));
      actions |= 1 << w.action;
      formats |= 1 << (px_client_format(w.format) - px_client_formats);
      types |= 1 << (px_client_type(w.type) - px_client_types);
      modes |= w.modes;
   }
   CHECK(actions == 0xf);
   CHECK(formats == (1u << px_client_format_count) - 1);
   CHECK(types == (1u << px_client_type_count) - 1);
   CHECK((modes | rows_only) == 2 * PX_ROW_BY_ROW - 1);
}

/* FNV-1a over the names of a sweep's first thousand combinations. */
static uint32_t
sweep_digest(enum px_family family)
{
   const struct px_bench_target *target = px_bench_target("pbuffer");
   uint32_t digest = 2166136261;

   for (int number = 1; number <= 1000; number++) {
      const struct px_workload w =
         px_combination(family, 1, number, &target, 1);

      for (const char *letter = w.name; *letter; letter++)
         digest = (digest ^ (uint8_t)*letter) * 16777619;
   }
   return digest;
}

/* Saved runs name combinations by number. The digest is that of version 0.1. */
static void
the_sweep_of_pixel_calls_keeps_its_combinations(void)
{
   CHECK(sweep_digest(PX_PIXEL_CALLS) == 0x5063edb);
}

static struct px_workload
placed_combination(enum px_family family, int number)
{
   const struct px_bench_target *target = px_bench_target("pbuffer");

   return placed(px_combination(family, 1, number, &target, 1), 64, 48,
                 "pbuffer");
}

static void
random_surface_calls_are_ones_that_gl_allows(void)
{
   unsigned actions = 0;

   for (int number = 1; number <= 3000; number++) {
      const struct px_workload w = placed_combination(PX_SURFACE_CALLS, number);
      const struct px_surfaces *s = &w.surfaces;
      const bool from_integers =
         px_surface_format(s->source_format)->kind == PX_INTEGERS;
      const bool to_integers =
         px_surface_format(s->target_format)->kind == PX_INTEGERS;

      CHECK(px_traffic_B(&w) > 0);
      CHECK(from_integers == to_integers);
      CHECK(!s->linear || (s->buffers == PX_COLOR_BUFFER && !from_integers));
      CHECK(!s->source_samples ||
            (fabsf(w.zoom_x) == 1 && fabsf(w.zoom_y) == 1));
      CHECK(!(s->buffers & PX_STENCIL_BUFFER) ||
            px_surface_format(s->depth_format)->kind == PX_DEPTHS_AND_STENCILS);
      actions |= 1u << w.action;
   }
   CHECK(actions == (1u << PX_BLIT | 1u << PX_CLEAR | 1u << PX_MIPMAP));
}

static void
random_quads_reach_every_shading_and_outline(void)
{
   unsigned shadings = 0, outlines = 0;

   for (int number = 1; number <= 1000; number++) {
      const struct px_workload w = placed_combination(PX_QUADS, number);

      CHECK(w.action == PX_QUAD && px_traffic_B(&w) > 0);
      CHECK(!w.quad.repeats || w.surfaces.texture_target == GL_TEXTURE_2D);
      shadings |= 1u << w.quad.shading;
      outlines |= 1u << w.quad.outline;
   }
   CHECK(shadings == (2u << PX_GLSL_SOLID) - 1);
   CHECK(outlines == (2u << PX_LARGE_TRIANGLE) - 1);
}

static void
corners_are_small_shaded_layered_or_compressed(void)
{
   int small = 0, shaded = 0, layered = 0, compressed = 0;

   for (int number = 1; number <= 500; number++) {
      const struct px_workload w = placed_combination(PX_CORNERS, number);
      const bool is_small = w.width <= 256 && w.height <= 256;

      CHECK(is_small || w.modes & PX_SHADER);
      CHECK((w.layers > 1) == (w.surfaces.texture_target != GL_TEXTURE_2D));
      small += w.width <= 16 && w.layers == 1;
      shaded += !!(w.modes & PX_SHADER);
      layered += w.layers > 1;
      compressed += !!strstr(w.name, ",dxt5");
   }
   CHECK(small > 50 && shaded > 100 && layered > 25 && compressed > 2);
}

static void
a_volume_counts_every_slice(void)
{
   const struct px_workload w = placed(
      (struct px_workload){"", PX_DRAW, GL_RED, GL_FLOAT, .on_texture = true,
                           .layers = 7, .surfaces = {.source_format = GL_R8}},
      16, 10, "pbuffer");

   CHECK(px_image_shape(&w).size_B == 16 * 10 * 7 * 4);
   CHECK(px_traffic_B(&w) == 16 * 10 * 7 * (4 + 1));
}

static void
only_a_volume_loses_layers_down_its_mipmap(void)
{
   struct px_workload w =
      placed((struct px_workload){"", PX_MIPMAP}, 1920, 1080, "fbo");

   CHECK(px_level_count(&w) == 11 && px_level_extent(&w, 4).height == 67);
   w.surfaces.texture_target = GL_TEXTURE_CUBE_MAP;
   CHECK(px_level_count(&w) == 10 && px_level_extent(&w, 9).layers == 6);
   w.surfaces.texture_target = GL_TEXTURE_3D;
   CHECK(px_level_count(&w) == 8 && px_level_extent(&w, 2).layers == 32);
}

static void
seeds_give_different_sweeps(void)
{
   int repeats = 0;

   for (int number = 1; number <= 100; number++)
      repeats +=
         !strcmp(combination(1, number).name, combination(2, number).name);
   CHECK(repeats < 5);
}

/* The agenda lasts until the next call. */
static struct px_agenda
agenda_for(char **argv)
{
   static struct px_agenda agenda;
   struct px_options options;
   int argc = 0;

   while (argv[argc])
      argc++;
   optind = 0;
   px_parse_options(&options, argc, argv);
   free(agenda.jobs);
   agenda = px_make_agenda(&options);
   return agenda;
}

#define AGENDA(...) agenda_for((char *[]){"bench", __VA_ARGS__, NULL})

static void
a_combination_replays_alone(void)
{
   const struct px_workload in_sweep =
      AGENDA("--sweep", "50", "--seed", "9").jobs[36].workload;
   const struct px_agenda alone = AGENDA("--combination", "37", "--seed", "9");

   CHECK(alone.count == 1 && alone.jobs[0].workload.number == 37);
   CHECK(!strcmp(alone.jobs[0].workload.name, in_sweep.name));
   CHECK(alone.jobs[0].workload.target == in_sweep.target);
}

static void
a_family_chooses_the_calls_of_a_sweep(void)
{
   const struct px_workload in_sweep =
      AGENDA("--sweep", "9", "--family", "quads").jobs[8].workload;
   const struct px_agenda alone =
      AGENDA("--combination", "9", "--family", "quads");

   CHECK(in_sweep.action == PX_QUAD);
   CHECK(!strcmp(alone.jobs[0].workload.name, in_sweep.name));
   CHECK(!strcmp(in_sweep.target->name, "pbuffer"));
}

static void
each_pixelpipe_gets_a_twin_with_one_thread(void)
{
   char *argv[] = {"bench", "--one-thread", "--tier", "avx2", NULL};
   struct px_options options;

   optind = 0;
   px_parse_options(&options, PX_COUNT(argv) - 1, argv);
   CHECK(options.driver_count == 5);
   CHECK(!strcmp(options.drivers[3], "pixelpipe@1"));
   CHECK(!strcmp(options.drivers[4], "pixelpipe:avx2@1"));
}

static void
a_filter_is_a_whole_name_or_else_a_part(void)
{
   CHECK(AGENDA("draw/rgba8").count == 1);
   CHECK(AGENDA("4000-glyphs").count == 3);
   CHECK(AGENDA("copy/", "draw/rgba8", "copy/color").count == 7);
}

static void
scenes_run_at_their_own_size_only(void)
{
   const struct px_agenda agenda =
      AGENDA("--scaling", "--target", "fbo,pbuffer", "frame/84x84");

   CHECK(agenda.count == 2 && agenda.jobs[0].workload.width == 84);
   CHECK(AGENDA("--scaling", "--target", "fbo,pbuffer", "copy/color").count ==
         6);
   CHECK(AGENDA("--scaling", "mipmap/rgba8").count == 1);
}

static void
a_picture_of_integers_has_a_size(void)
{
   CHECK(px_pixel_bits(GL_RGBA_INTEGER, GL_UNSIGNED_BYTE) == 32);
}

const struct px_bench_test px_bench_tests[] = {
   TEST(rows_count_the_bytes_that_they_must_move),
   TEST(bytes_follow_the_scissor_and_the_target),
   TEST(images_hold_padding_and_skips),
   TEST(float_noise_is_in_range_when_swapped_back),
   TEST(a_sweep_reaches_every_call_layout_and_mode),
   TEST(the_sweep_of_pixel_calls_keeps_its_combinations),
   TEST(random_surface_calls_are_ones_that_gl_allows),
   TEST(random_quads_reach_every_shading_and_outline),
   TEST(corners_are_small_shaded_layered_or_compressed),
   TEST(a_volume_counts_every_slice),
   TEST(only_a_volume_loses_layers_down_its_mipmap),
   TEST(seeds_give_different_sweeps),
   TEST(a_combination_replays_alone),
   TEST(a_family_chooses_the_calls_of_a_sweep),
   TEST(each_pixelpipe_gets_a_twin_with_one_thread),
   TEST(a_filter_is_a_whole_name_or_else_a_part),
   TEST(scenes_run_at_their_own_size_only),
   TEST(a_picture_of_integers_has_a_size),
   {0},
};
