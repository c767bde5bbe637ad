/* SPDX-License-Identifier: MIT */

#include "geometry.h"

#include <math.h>
#include <stdlib.h>

#include "support/support.h"

#define ATLAS_PX 256
#define GLYPH_WIDTH_PX 8
#define GLYPH_HEIGHT_PX 13
#define LINE_GLYPHS 200
#define LINE_PITCH_PX 16

/* GL_T2F_C4UB_V3F. */
struct vertex {
   float s, t;
   uint8_t color[4];
   float x, y, z;
};

static const int corners[6][2] = {{0, 0}, {1, 0}, {1, 1},
                                  {0, 0}, {1, 1}, {0, 1}};

static int
vertex_count(const struct px_workload *workload)
{
   return workload->count * (workload->action == PX_MESH ? 3 : 6);
}

static void
set_texture(GLint filter)
{
   const size_t size_B = (size_t)ATLAS_PX * ATLAS_PX * 4;
   void *noise = px_allocate_pages(size_B);

   px_fill_noise(noise, size_B, GL_UNSIGNED_BYTE, false, 3);
   glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, ATLAS_PX, ATLAS_PX, 0, GL_RGBA,
                GL_UNSIGNED_BYTE, noise);
   glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, filter);
   glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, filter);
   glEnable(GL_TEXTURE_2D);
   free(noise);
}

/* make() gives a corner of a cell, and a cell is two triangles. */
static void
set_vertices(const struct px_workload *workload,
             struct vertex (*make)(int cell, int cell_count, const int *corner))
{
   const int count = vertex_count(workload);
   struct vertex *vertices = px_resize(NULL, count * sizeof(*vertices));
   GLuint buffer;

   for (int i = 0; i < count; i++)
      vertices[i] = make(i / 6, count / 6, corners[i % 6]);
   glGenBuffers(1, &buffer);
   glBindBuffer(GL_ARRAY_BUFFER, buffer);
   glBufferData(GL_ARRAY_BUFFER, (GLsizeiptr)(count * sizeof(*vertices)),
                vertices, GL_STATIC_DRAW);
   glInterleavedArrays(GL_T2F_C4UB_V3F, 0, NULL);
   free(vertices);
}

static struct vertex
sheet_vertex(int cell, int cell_count, const int *corner)
{
   const int side = (int)sqrt(cell_count);
   const int column = cell % side + corner[0], row = cell / side + corner[1];
   const float s = (float)column / (float)side, t = (float)row / (float)side;
   const float height = sinf(14 * s) * cosf(11 * t);
   const uint8_t shade = (uint8_t)(190 + 60 * height);

   return (struct vertex){s,         t,         {shade, shade, 255, 255},
                          2 * s - 1, 2 * t - 1, height / 12};
}

void
px_prepare_mesh(struct px_stage *stage)
{
   set_texture(GL_LINEAR);
   set_vertices(&stage->workload, sheet_vertex);
   glMatrixMode(GL_PROJECTION);
   glLoadIdentity();
   glFrustum(-0.48, 0.48, -0.27, 0.27, 1, 6);
   glMatrixMode(GL_MODELVIEW);
   glTranslatef(0, 0.15f, -3.2f);
   glRotatef(-55, 1, 0, 0);
   glRotatef(25, 0, 0, 1);
}

static struct vertex
glyph_vertex(int cell, int cell_count, const int *corner)
{
   const int line = cell / LINE_GLYPHS;
   const int dx = corner[0] * GLYPH_WIDTH_PX, dy = corner[1] * GLYPH_HEIGHT_PX;
   uint64_t state = cell;
   const int s_px = px_random_below(&state, ATLAS_PX - GLYPH_WIDTH_PX);
   const int t_px = px_random_below(&state, ATLAS_PX - GLYPH_HEIGHT_PX);

   return (struct vertex){
      (float)(s_px + dx) / ATLAS_PX,
      (float)(t_px + dy) / ATLAS_PX,
      {255, (uint8_t)(255 * line * LINE_GLYPHS / cell_count), 128, 255},
      (float)(cell % LINE_GLYPHS * (GLYPH_WIDTH_PX + 1) + dx),
      (float)(line * LINE_PITCH_PX + dy),
   };
}

void
px_prepare_tiny_rectangles(struct px_stage *stage)
{
   set_texture(GL_NEAREST);
   set_vertices(&stage->workload, glyph_vertex);
}

void
px_play_geometry(struct px_stage *stage)
{
   glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
   glDrawArrays(GL_TRIANGLES, 0, vertex_count(&stage->workload));
}
