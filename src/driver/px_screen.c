/* SPDX-License-Identifier: MIT */

/* The screen is llvmpipe's, with another name and other contexts. */

#include "driver/base/px_options.h"
#include "driver/llvmpipe/px_host.h"
#include "driver/px_context.h"
#include "pixelpipe/select.h"

struct pipe_screen *
px_create_screen(struct sw_winsys *winsys)
{
   struct pipe_screen *screen =
      px_host_create_screen(winsys, px_tier_name(px_chosen_tier()));
   if (!screen)
      return NULL;

   screen->context_create = px_create_context;
   return screen;
}
