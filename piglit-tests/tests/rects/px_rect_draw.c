/* SPDX-License-Identifier: MIT */

/* Draws a scene, and reads all that it left. */

#include "px_rect_state.h"

#include <math.h>

struct vertex {
   float position[4], place[2], color[4];
};

struct mesh {
   GLenum mode;
   int count;
   struct vertex vertices[9 * PX_MAX_RECTS + 3];
};

static const struct {
   GLenum mode;
   const char *corners[2]; /* bit 0 is x, and bit 1 is y */
} outlines[PX_OUTLINE_COUNT] = {
   [PX_TRIANGLES] = {GL_TRIANGLES, {"013032", "021213"}},
   [PX_STRIP] = {GL_TRIANGLE_STRIP, {"0123", "2031"}},
   [PX_FAN] = {GL_TRIANGLE_FAN, {"0132", "13201"}},
   [PX_QUADS] = {GL_QUADS, {"0132", "3102"}},
   [PX_QUAD_STRIP] = {GL_QUAD_STRIP, {"0123", "1302"}},
   [PX_POLYGON] = {GL_POLYGON, {"0132", "2013"}},
};

/* (i, j) is in units of the rectangle. */
static struct vertex
vertex_at(const struct px_rect_scene *scene, const struct px_rect_draw *r,
          double i, double j)
{
   const struct px_rect_state *s = &scene->state;
   const enum px_miss miss = i == 1 && j == 1 ? s->miss : PX_NO_MISS;
   const bool is_2d = s->texture_target == GL_TEXTURE_2D;
   const bool swaps = s->miss == PX_SWAPPED_COORDINATES;
   const double w = scene->w * (miss == PX_PERSPECTIVE ? 1.01 : 1);
   const double shift = miss == PX_MOVED_CORNER ? scene->corner_shift : 0;
   const double x =
      r->x[0] + (r->x[1] - r->x[0]) * i - copysign(shift, r->x[1] - r->x[0]);
   const double y = r->y[0] + (r->y[1] - r->y[0]) * j;
   const double place[2] = {r->s[0] + (r->s[1] - r->s[0]) * (swaps ? j : i),
                            r->t[0] + (r->t[1] - r->t[0]) * (swaps ? i : j)};
   const int *view = scene->viewport;

   return (struct vertex){
      {(float)(((x - view[0]) * 2 / view[2] - 1) * w),
       (float)(((y - view[1]) * 2 / view[3] - 1) * w),
       (float)((scene->z + (miss == PX_SLOPED_DEPTH ? 0.01 : 0)) * w),
       (float)w},
      {(float)(place[0] / (is_2d ? s->texture_width : 1)),
       (float)(place[1] / (is_2d ? s->texture_height : 1))},
      {fabsf(r->color[0] - (miss == PX_VARYING_COLOR ? 0.03f : 0)), r->color[1],
       r->color[2], r->color[3]},
   };
}

/* A corner of the viewport, and two points twice as far as the next ones. */
static void
add_large_triangle(const struct px_rect_scene *scene, struct mesh *mesh)
{
   const struct px_rect_draw *r = scene->rects;
   const int *view = scene->viewport;

   for (int n = 0; n < 3; n++) {
      const double x = view[0] + 2.0 * view[2] * (n == 1);
      const double y = view[1] + 2.0 * view[3] * (n == 2);

      mesh->vertices[mesh->count++] =
         vertex_at(scene, r, (x - r->x[0]) / (r->x[1] - r->x[0]),
                   (y - r->y[0]) / (r->y[1] - r->y[0]));
   }
}

static void
make_mesh(const struct px_rect_scene *scene, struct px_rng *rng,
          struct mesh *mesh)
{
   mesh->count = 0;
   mesh->mode = GL_TRIANGLES;
   if (scene->outline == PX_LARGE_TRIANGLE) {
      add_large_triangle(scene, mesh);
      return;
   }

   mesh->mode = outlines[scene->outline].mode;
   for (int n = 0; n < scene->count; n++) {
      const struct px_rect_draw *r = &scene->rects[n];
      const char *corners = PX_PICK(rng, outlines[scene->outline].corners);
      struct vertex *v = mesh->vertices + mesh->count;

      /* Strips are joined by triangles with no area. */
      if (n && scene->outline == PX_STRIP) {
         v[0] = v[-1];
         v[1] = vertex_at(scene, r, *corners & 1, *corners >> 1 & 1);
         v += 2;
      }
      for (; *corners; corners++)
         *v++ = vertex_at(scene, r, *corners & 1, *corners >> 1 & 1);
      mesh->count = (int)(v - mesh->vertices);
   }
}

static void
draw_mesh(const struct mesh *mesh, bool is_indexed)
{
   struct vertex shared[PX_COUNT(mesh->vertices)] = {0};
   const struct vertex *vertices = is_indexed ? shared : mesh->vertices;
   GLubyte indices[PX_COUNT(mesh->vertices)];

   for (int i = 0; i < mesh->count; i++) {
      indices[i] = (GLubyte)(mesh->count - 1 - i);
      shared[indices[i]] = mesh->vertices[i];
   }

   glVertexPointer(4, GL_FLOAT, sizeof(*vertices), vertices->position);
   glTexCoordPointer(2, GL_FLOAT, sizeof(*vertices), vertices->place);
   glColorPointer(4, GL_FLOAT, sizeof(*vertices), vertices->color);
   glVertexAttribPointer(6, 2, GL_FLOAT, GL_FALSE, sizeof(*vertices),
                         vertices->place);
   glVertexAttribPointer(7, 4, GL_FLOAT, GL_FALSE, sizeof(*vertices),
                         vertices->color);
   if (is_indexed)
      glDrawElements(mesh->mode, mesh->count, GL_UNSIGNED_BYTE, indices);
   else
      glDrawArrays(mesh->mode, 0, mesh->count);
}

/* Sloped and shaded, so that it is llvmpipe's, and it leaves depths about the
 * rectangle's.
 */
static void
draw_neighbour(struct px_rng *rng)
{
   struct mesh mesh = {GL_TRIANGLES, 3};

   for (int i = 0; i < 3; i++) {
      const float w = 1 + (float)i / 8;

      mesh.vertices[i] = (struct vertex){
         {px_real(rng, -w, w), px_real(rng, -w, w), px_real(rng, -w, w), w},
         .color = {px_unit(rng), px_unit(rng), px_unit(rng), px_unit(rng)},
      };
   }

   glPushAttrib(GL_ENABLE_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
   glEnable(GL_DEPTH_TEST);
   glDepthFunc(GL_ALWAYS);
   glEnable(GL_STENCIL_TEST);
   glStencilFunc(GL_ALWAYS, 2, 0xff);
   glStencilOp(GL_KEEP, GL_KEEP, GL_REPLACE);
   draw_mesh(&mesh, false);
   glPopAttrib();
}

static void
draw_rectangles(const struct px_rect_scene *scene, struct px_rng *rng,
                GLuint query)
{
   struct mesh mesh;

   make_mesh(scene, rng, &mesh);
   glPushAttrib(GL_ALL_ATTRIB_BITS & ~GL_TEXTURE_BIT);
   px_apply_scene_state(scene);
   if (scene->state.miss == PX_FEEDBACK)
      glTextureBarrier();
   if (scene->state.counts)
      glBeginQuery(GL_SAMPLES_PASSED, query);
   draw_mesh(&mesh, scene->is_indexed);
   if (scene->state.counts)
      glEndQuery(GL_SAMPLES_PASSED);
   glPopAttrib();
   glUseProgram(0);
}

/* The draw is pending, and must not see this. */
static void
spoil_texture(const struct px_rect_state *s, const struct px_rect_objects *o,
              struct px_rng *rng)
{
   if (px_chance(rng, 50)) {
      glTexSubImage2D(s->texture_target, 0, 0, 0, s->texture_width,
                      s->texture_height, GL_RGBA, GL_UNSIGNED_BYTE, o->texels);
   }
   glDeleteTextures(1, &o->texture);
   px_load_texture(s);
}

static void
read_picture(const struct px_rect_state *s, const struct px_rect_objects *o,
             struct px_rect_picture *picture)
{
   if (s->samples) {
      glBindFramebuffer(GL_DRAW_FRAMEBUFFER, o->resolved);
      glBlitFramebuffer(0, 0, s->width, s->height, 0, 0, s->width, s->height,
                        GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT |
                           GL_STENCIL_BUFFER_BIT,
                        GL_NEAREST);
      glBindFramebuffer(GL_READ_FRAMEBUFFER, o->resolved);
   }

   glPixelStorei(GL_PACK_ALIGNMENT, 1);
   glReadPixels(0, 0, s->width, s->height, GL_RGBA, GL_FLOAT, picture->color);
   if (s->depth_format) {
      glReadPixels(0, 0, s->width, s->height, GL_DEPTH_COMPONENT, GL_FLOAT,
                   picture->depth);
   }
   if (px_has_stencil(s)) {
      glReadPixels(0, 0, s->width, s->height, GL_STENCIL_INDEX,
                   GL_UNSIGNED_BYTE, picture->stencil);
   }
}

void
px_draw_scene(const struct px_rect_scene *scene,
              struct px_rect_picture *picture)
{
   static GLuint query;
   const struct px_rect_state *s = &scene->state;
   const struct px_rect_objects *objects = px_scene_objects(scene);
   struct px_rng rng = scene->rng;

   if (!query) {
      glGenQueries(1, &query);
      glEnableClientState(GL_VERTEX_ARRAY);
      glEnableClientState(GL_TEXTURE_COORD_ARRAY);
      glEnableClientState(GL_COLOR_ARRAY);
      glEnableVertexAttribArray(6);
      glEnableVertexAttribArray(7);
   }

   glUseProgram(0);
   glBindFramebuffer(GL_FRAMEBUFFER, objects->framebuffer);
   glViewport(0, 0, s->width, s->height);
   glClearColor(PX_BACKGROUND, PX_BACKGROUND, PX_BACKGROUND, PX_BACKGROUND);
   glClearDepth(px_chance(&rng, 50) ? scene->z / 2 + 0.5 : px_unit(&rng));
   glClearStencil(1);
   glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
   if (!scene->clears)
      glFinish();

   if (scene->has_neighbours)
      draw_neighbour(&rng);
   draw_rectangles(scene, &rng, query);
   if (scene->has_neighbours)
      draw_neighbour(&rng);
   if (scene->changes_texture)
      spoil_texture(s, objects, &rng);

   picture->count = 0;
   read_picture(s, objects, picture);
   if (s->counts)
      glGetQueryObjectuiv(query, GL_QUERY_RESULT, &picture->count);
}
