/* SPDX-License-Identifier: MIT */

/* Makes llvmpipe's screen, and mends what it does with shared memory. */

#include "driver/llvmpipe/px_fork.h"
#include "driver/llvmpipe/px_seam.h"

#include "frontend/winsys_handle.h"
#include "lp_public.h"
#include "lp_state.h"
#include "lp_texture.h"
#include "pixelpipe/select.h"
#include "util/u_call_once.h"

/* Shaders load and store whole vectors of texels. */
#define TEXTURE_ALIGNMENT_B 16

/* Its functions are the same in every screen. */
static struct pipe_screen stock;

static void
destroy_screen(struct pipe_screen *screen)
{
   px_forget_screen(llvmpipe_screen(screen));
   stock.destroy(screen);
}

bool
px_owns_screen(const struct pipe_screen *screen)
{
   return screen->destroy == destroy_screen;
}

/* A thread writes the shader cache, which drops what comes while it has none.
 */
static char *
finalize_nir(struct pipe_screen *screen, struct nir_shader *nir)
{
   px_need_threads();
   return stock.finalize_nir(screen, nir);
}

static void
wait_for_queued_scenes(struct llvmpipe_screen *screen)
{
   struct lp_fence *fence = NULL;

   mtx_lock(&screen->rast_mutex);
   if (screen->rast)
      lp_rast_fence(screen->rast, &fence);
   mtx_unlock(&screen->rast_mutex);
   if (fence)
      lp_fence_wait(fence);
   lp_fence_reference(&fence, NULL);
}

/* Samplers, image units and glyphs keep addresses until their state changes. */
static void
forget_addresses(struct llvmpipe_screen *screen)
{
   mtx_lock(&screen->ctx_mutex);
   list_for_each_entry(struct llvmpipe_context, lp, &screen->ctx_list, list)
   {
      __atomic_fetch_or(&lp->dirty, LP_NEW_SAMPLER_VIEW | LP_NEW_FS_IMAGES,
                        __ATOMIC_RELAXED);
      __atomic_fetch_or(&lp->cs_dirty, LP_CSNEW_SAMPLER_VIEW | LP_CSNEW_IMAGES,
                        __ATOMIC_RELAXED);
      if (lp->pipe.px)
         p_atomic_inc(&px_host_of(&lp->pipe)->bound.changes);
   }
   mtx_unlock(&screen->ctx_mutex);
}

/* The first export as a dma-buf moves the bytes, and frees the old ones. */
static bool
resource_get_handle(struct pipe_screen *screen, struct pipe_context *pipe,
                    struct pipe_resource *resource,
                    struct winsys_handle *handle, unsigned usage)
{
   const struct llvmpipe_resource *lp = llvmpipe_resource(resource);
   const void *const texels = lp->tex_data;

   if (lp->dt || handle->type != WINSYS_HANDLE_TYPE_FD)
      return stock.resource_get_handle(screen, pipe, resource, handle, usage);

   if (pipe)
      px_finish(px_host_of(pipe));
   wait_for_queued_scenes(llvmpipe_screen(screen));

   const bool done =
      stock.resource_get_handle(screen, pipe, resource, handle, usage);
   if (lp->tex_data != texels)
      forget_addresses(llvmpipe_screen(screen));
   return done;
}

/* llvmpipe puts every resource at the start of a memory object. */
static struct pipe_resource *
resource_from_memobj(struct pipe_screen *screen,
                     const struct pipe_resource *description,
                     struct pipe_memory_object *memory, uint64_t offset_B)
{
   struct pipe_resource *resource =
      stock.resource_from_memobj(screen, description, memory, offset_B);
   if (!resource)
      return NULL;

   struct llvmpipe_resource *lp = llvmpipe_resource(resource);
   const bool is_texture = llvmpipe_resource_is_texture(resource);
   void **bytes = is_texture ? &lp->tex_data : &lp->data;

   if (offset_B > llvmpipe_memory_object(memory)->size - lp->size_required ||
       (is_texture && offset_B % TEXTURE_ALIGNMENT_B)) {
      screen->resource_destroy(screen, resource);
      return NULL;
   }
   *bytes = (uint8_t *)*bytes + offset_B;
   return resource;
}

static void
keep_stock_functions(const void *screen)
{
   memcpy(&stock, screen, sizeof(stock));
}

struct pipe_screen *
px_host_create_screen(struct sw_winsys *winsys, const char *tier)
{
   static util_once_flag once = UTIL_ONCE_FLAG_INIT;
   struct pipe_screen *screen = llvmpipe_create_screen(winsys);
   if (!screen)
      return NULL;

   struct llvmpipe_screen *lp = llvmpipe_screen(screen);
   char geometry[sizeof(lp->renderer_string)];

   if (!px_carry_over_forks(lp)) {
      screen->destroy(screen);
      return NULL;
   }

   memcpy(geometry, lp->renderer_string, sizeof(geometry));
   snprintf(lp->renderer_string, sizeof(lp->renderer_string),
            "pixelpipe (%s, %.70s)", tier, geometry);

   util_call_once_data(&once, keep_stock_functions, screen);
   screen->destroy = destroy_screen;
   screen->finalize_nir = finalize_nir;
   screen->resource_get_handle = resource_get_handle;
   screen->resource_from_memobj = resource_from_memobj;
   return screen;
}
