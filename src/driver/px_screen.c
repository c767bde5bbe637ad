/* SPDX-License-Identifier: MIT */

/* The screen is llvmpipe's, with another name and other contexts. */

#include "driver/px_driver.h"

#include "lp_public.h"
#include "lp_screen.h"
#include "pixelpipe/select.h"

struct pipe_screen *
px_create_screen(struct sw_winsys *winsys)
{
   struct pipe_screen *screen = llvmpipe_create_screen(winsys);
   if (!screen)
      return NULL;

   struct llvmpipe_screen *lp = llvmpipe_screen(screen);
   char geometry[sizeof(lp->renderer_string)];

   memcpy(geometry, lp->renderer_string, sizeof(geometry));
   snprintf(lp->renderer_string, sizeof(lp->renderer_string),
            "pixelpipe (%s, %.70s)", px_tier_name(px_chosen_tier()), geometry);
   screen->context_create = px_create_context;
   return screen;
}
