/* SPDX-License-Identifier: MIT */

/* The textures and uniforms that llvmpipe's fragment shader would read. */

#include "driver/llvmpipe/px_geometry.h"
#include "driver/llvmpipe/px_seam.h"

bool
px_bound_texture(const struct px_host *host, unsigned unit,
                 struct px_texture *texture)
{
   const struct llvmpipe_context *lp = host->seam->lp;
   const struct pipe_sampler_view *view =
      unit < lp->num_sampler_views[PIPE_SHADER_FRAGMENT]
         ? lp->sampler_views[PIPE_SHADER_FRAGMENT][unit]
         : NULL;

   if (!view ||
       (view->target != PIPE_TEXTURE_2D && view->target != PIPE_TEXTURE_RECT) ||
       view->texture->target == PIPE_BUFFER || view->texture->nr_samples > 1 ||
       view->texture->flags & PIPE_RESOURCE_FLAG_SPARSE)
      return false;

   const struct lp_jit_texture *mapped =
      &lp->setup->fs.current.jit_resources.textures[unit];
   const unsigned level = mapped->first_level;

   if (!mapped->base)
      return false;
   texture->view = view;
   texture->has_more_levels = mapped->last_level > level;
   texture->image = px_plane_image(
      (struct px_plane){(uint8_t *)mapped->base + mapped->mip_offsets[level],
                        mapped->row_stride[level]},
      (int32_t)u_minify(mapped->width, level),
      (int32_t)u_minify(mapped->height, level), false);
   return true;
}

const struct pipe_sampler_state *
px_bound_sampler(const struct px_host *host, unsigned unit)
{
   const struct llvmpipe_context *lp = host->seam->lp;

   return unit < lp->num_samplers[PIPE_SHADER_FRAGMENT]
             ? lp->samplers[PIPE_SHADER_FRAGMENT][unit]
             : NULL;
}

/* Whatever writes a buffer first waits for the scenes that read it, so reading
 * now gives what reading later would.
 */
bool
px_bound_uniform(const struct px_host *host, uint32_t buffer, uint32_t offset_B,
                 uint32_t *bits)
{
   if (buffer >= LP_MAX_TGSI_CONST_BUFFERS)
      return false;

   const struct pipe_constant_buffer *constants =
      &host->seam->lp->constants[PIPE_SHADER_FRAGMENT][buffer];
   const uint64_t end_B = (uint64_t)offset_B + sizeof(*bits);

   if (!constants->buffer || offset_B % sizeof(*bits) ||
       end_B > constants->buffer_size ||
       constants->buffer_offset + end_B > constants->buffer->width0)
      return false;
   memcpy(bits,
          px_buffer_bytes(constants->buffer) + constants->buffer_offset +
             offset_B,
          sizeof(*bits));
   return true;
}
