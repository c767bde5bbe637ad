/* SPDX-License-Identifier: MIT */

/* glPolygonStipple and glGetPolygonStipple, which obey the storage modes and
 * know no transfer. Mesa keeps each row as a word, leftmost pixel highest.
 */

#include "state_tracker/base/px_st_client.h"

#include "main/errors.h"
#include "util/u_math.h"

#define SIDE_PX 32

/* Between the client's image and `rows`, which have their bytes in order. */
static bool
move_rows(struct gl_context *ctx, const struct px_client_image *client,
          uint32_t rows[SIDE_PX])
{
   const struct px_layout bits = {0};
   const struct px_image own =
      px_st_listed_image((uint8_t *)rows, SIDE_PX, SIDE_PX, 0);
   struct px_image theirs;

   if (!px_st_open_image(ctx, client, 0, &theirs))
      return false;

   const bool done =
      theirs.data &&
      (client->is_written ? px_st_repack(ctx, own, theirs, &bits)
                          : px_st_repack(ctx, theirs, own, &bits));
   px_st_close_image(ctx, client);
   if (theirs.data && !done)
      _mesa_error(ctx, GL_OUT_OF_MEMORY, "%s", client->call);
   return done;
}

void
px_st_set_stipple(struct gl_context *ctx, const void *pattern)
{
   const struct px_client_image client = {
      "glPolygonStipple", &ctx->Unpack, SIDE_PX, SIDE_PX,
      GL_BITMAP,          pattern,      INT_MAX};
   uint32_t rows[SIDE_PX] = {0};

   if (!move_rows(ctx, &client, rows))
      return;
   for (unsigned y = 0; y < SIDE_PX; y++)
      ctx->PolygonStipple[y] = util_bswap32(rows[y]);
}

void
px_st_get_stipple(struct gl_context *ctx, int size_B, void *pattern)
{
   const struct px_client_image client = {"glGetPolygonStipple",
                                          &ctx->Pack,
                                          SIDE_PX,
                                          SIDE_PX,
                                          GL_BITMAP,
                                          pattern,
                                          size_B,
                                          true};
   uint32_t rows[SIDE_PX];

   for (unsigned y = 0; y < SIDE_PX; y++)
      rows[y] = util_bswap32(ctx->PolygonStipple[y]);
   move_rows(ctx, &client, rows);
}
