/* SPDX-License-Identifier: MIT */

/* glGenerateMipmap and GENERATE_MIPMAP. */

#include "state_tracker/base/px_tracker.h"

#include "main/errors.h"
#include "main/teximage.h"
#include "util/format/u_format.h"

bool
px_st_generate_mipmap(struct gl_context *ctx,
                      const struct gl_texture_object *texture, unsigned target,
                      unsigned format, unsigned base_level, unsigned last_level)
{
   const struct util_format_description *about =
      util_format_description(format);
   struct px_mipmap mipmap = {
      .base = {texture->pt, format, base_level, texture->Attrib.MinLayer},
      .last_level = MIN2(last_level, texture->pt->last_level),
      .layer_count = texture->Immutable ? texture->Attrib.NumLayers
                                        : texture->pt->array_size,
   };

   if (about->block.width > 1)
      return false;

   /* Neither integers nor stencil can be filtered. */
   if (util_format_is_pure_integer(format) && !util_format_has_depth(about))
      return true;

   /* Mesa comes here once for each face. */
   if (texture->Target == GL_TEXTURE_CUBE_MAP) {
      mipmap.base.layer += _mesa_tex_target_to_face(target);
      mipmap.layer_count = 1;
   }
   if (!ctx->px->driver->generate_mipmap(ctx->px->driver, &mipmap))
      _mesa_error(ctx, GL_OUT_OF_MEMORY, "glGenerateMipmap");
   return true;
}
