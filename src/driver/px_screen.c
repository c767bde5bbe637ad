/* SPDX-License-Identifier: MIT */

/* The screen is llvmpipe's, with another name, other contexts and one more
 * option for the shader compiler.
 */

#include "driver/base/px_options.h"
#include "driver/llvmpipe/px_host.h"
#include "driver/px_context.h"
#include "nir_raster_inputs.h"
#include "pixelpipe/select.h"
#include "util/u_call_once.h"

static nir_shader_compiler_options compiler_options;

/* A pixel call feeds a fragment shader without its vertex shader. */
static void
extend_compiler_options(const void *llvmpipe_options)
{
   compiler_options = *(const nir_shader_compiler_options *)llvmpipe_options;
   compiler_options.io_options |= NIR_IO_KEEP_RASTER_INPUTS;
}

static const void *
get_compiler_options(UNUSED struct pipe_screen *screen,
                     UNUSED enum pipe_shader_ir ir,
                     UNUSED enum pipe_shader_type stage)
{
   return &compiler_options;
}

struct pipe_screen *
px_create_screen(struct sw_winsys *winsys)
{
   static util_once_flag once = UTIL_ONCE_FLAG_INIT;
   struct pipe_screen *screen =
      px_host_create_screen(winsys, px_tier_name(px_chosen_tier()));
   if (!screen)
      return NULL;

   util_call_once_data(&once, extend_compiler_options,
                       screen->get_compiler_options(screen, PIPE_SHADER_IR_NIR,
                                                    PIPE_SHADER_FRAGMENT));
   screen->get_compiler_options = get_compiler_options;
   screen->context_create = px_create_context;
   return screen;
}
