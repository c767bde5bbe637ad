/* SPDX-License-Identifier: MIT */

/* The clears of a scene, on the kernels. llvmpipe clears each row of each tile
 * with a string instruction, which takes longer to start than vector stores
 * take to fill the row, and depth without stencil a word at a time.
 */

#include "driver/llvmpipe/px_marks.h"
#include "driver/llvmpipe/px_seam.h"

#include "util/u_surface.h"

/* Tiles that are only cleared go together, since memory likes long rows. */
#define MAX_RUN_TILES 32

/* Returns false if the pixel's size does not divide 16. */
static bool
repeat(uint8_t out[16], const void *pixel, unsigned pixel_B)
{
   for (unsigned i = 0; i < 16; i++)
      out[i] = ((const uint8_t *)pixel)[i & (pixel_B - 1)];
   return util_is_power_of_two_nonzero(pixel_B);
}

void
px_clear_surface(const struct px_host *host, const struct pipe_surface *surface,
                 struct px_plane plane, struct px_rect rect, const void *pixel,
                 uint64_t kept_bits)
{
   const unsigned pixel_B = util_format_get_blocksize(surface->format);
   const unsigned layer_count =
      surface->u.tex.last_layer - surface->u.tex.first_layer + 1;
   struct px_canvas canvas = {surface->texture, surface->u.tex.level,
                              surface->u.tex.first_layer, plane};
   uint8_t pattern[16], keep[16];

   if (pixel_B < sizeof(kept_bits))
      kept_bits &= BITFIELD64_MASK(8 * pixel_B);
   repeat(keep, &kept_bits, MIN2(pixel_B, sizeof(kept_bits)));

   if (!repeat(pattern, pixel, pixel_B)) {
      for (size_t i = 0; i < util_res_sample_count(surface->texture); i++) {
         util_fill_box(plane.data + i * plane.sample_stride_B, surface->format,
                       plane.stride_B, px_layer_stride_B(surface), rect.x0,
                       rect.y0, 0, rect.x1 - rect.x0, rect.y1 - rect.y0,
                       layer_count, (union util_color *)pixel);
      }
      return;
   }

   for (unsigned i = 0; i < layer_count; i++) {
      px_fill(&host->kernels, &canvas, rect, pattern, kept_bits ? keep : NULL);
      canvas.layer++;
      canvas.plane.data += px_layer_stride_B(surface);
   }
}

static bool
is_clear(unsigned command)
{
   return command == LP_RAST_OP_CLEAR_COLOR ||
          command == LP_RAST_OP_CLEAR_ZSTENCIL;
}

static bool
draws(unsigned command)
{
   return !is_clear(command) && command != LP_RAST_OP_BEGIN_QUERY &&
          command != LP_RAST_OP_END_QUERY;
}

bool
px_bin_draws(const struct cmd_bin *bin)
{
   for (const struct cmd_block *block = bin->head; block; block = block->next) {
      for (unsigned i = 0; i < block->count; i++) {
         if (draws(block->cmd[i]))
            return true;
      }
   }
   return false;
}

/* Clears are binned everywhere, so all such bins of a scene are alike. */
static bool
only_clears(const struct cmd_bin *bin)
{
   const struct cmd_block *block = bin->head;
   unsigned i = 0;

   while (block && i < block->count && is_clear(block->cmd[i]))
      i++;
   return i && i == block->count && !block->next;
}

/* Gives the surface that was cleared, or NULL. */
static const struct pipe_surface *
run_clear(const struct lp_scene *scene, unsigned command,
          const union lp_rast_cmd_arg *argument, struct px_rect rect)
{
   const bool is_color = command == LP_RAST_OP_CLEAR_COLOR;
   const unsigned buffer = is_color ? argument->clear_rb->cbuf : 0;
   const struct pipe_surface *surface =
      is_color ? scene->fb.cbufs[buffer] : scene->fb.zsbuf;

   if (surface) {
      px_clear_surface(
         px_host_of(scene->pipe), surface,
         px_scene_plane(is_color ? &scene->cbufs[buffer] : &scene->zsbuf), rect,
         is_color ? (const void *)&argument->clear_rb->color_val
                  : &argument->clear_zstencil.value,
         is_color ? 0
                  : px_kept_zs_bits(surface, argument->clear_zstencil.mask));
   }
   return surface;
}

static struct px_rect
pixels_of(const struct lp_scene *scene, int first, int end, int y)
{
   return px_rect_intersect(
      px_tile_row(first, end, y),
      (struct px_rect){0, 0, scene->fb.width, scene->fb.height});
}

static void
forget_marks(const struct lp_scene *scene, struct px_rect rect)
{
   for (unsigned i = 0; i < scene->fb.nr_cbufs; i++) {
      if (scene->fb.cbufs[i])
         px_forget_surface_marks(scene->fb.cbufs[i], rect);
   }
   if (scene->fb.zsbuf)
      px_forget_surface_marks(scene->fb.zsbuf, rect);
}

/* Other threads look at this bin too, so it must not change. */
const struct cmd_bin *
px_open_bin(const struct lp_scene *scene, const struct cmd_bin *bin, int x,
            int y, struct cmd_bin *copy)
{
   if (!scene->pipe->px)
      return bin;

   const struct cmd_block *first = bin->head;
   struct cmd_block *rest = copy->head;
   const bool is_plain = only_clears(bin);
   int end = x + 1;
   unsigned i = 0;

   if (is_plain && x % MAX_RUN_TILES && only_clears(bin - 1))
      return NULL;
   while (is_plain && end < (int)scene->tiles_x && end % MAX_RUN_TILES &&
          only_clears(bin + (end - x)))
      end++;

   const struct px_rect rect = pixels_of(scene, x, end, y);
   rest->count = 0;
   rest->next = first->next;
   for (bool is_drawn_on = false; i < first->count; i++) {
      is_drawn_on |= draws(first->cmd[i]);
      if (is_clear(first->cmd[i]) && !is_drawn_on) {
         run_clear(scene, first->cmd[i], &first->arg[i], rect);
      } else {
         rest->cmd[rest->count] = first->cmd[i];
         rest->arg[rest->count++] = first->arg[i];
      }
   }

   if (rest->next || px_bin_draws(copy))
      forget_marks(scene, rect);
   return is_plain ? NULL : copy;
}

/* More may be drawn after it, so it leaves no marks. */
bool
px_clear_tile(const struct lp_rasterizer_task *task, unsigned command,
              const union lp_rast_cmd_arg *argument)
{
   const int x = (int)task->x / TILE_SIZE, y = (int)task->y / TILE_SIZE;
   const struct px_rect rect = pixels_of(task->scene, x, x + 1, y);

   if (!task->scene->pipe->px)
      return false;

   const struct pipe_surface *surface =
      run_clear(task->scene, command, argument, rect);
   if (surface)
      px_forget_surface_marks(surface, rect);
   return true;
}
