/* SPDX-License-Identifier: MIT */

#include "quads.h"

#include <stddef.h>
#include <string.h>

#include "programs.h"
#include "support/support.h"

#define SOURCE_B 512

struct vertex {
   float position[2], place[2];
   uint8_t color[4];
};

/* Corners in units of the rectangle, which lies between 0 and 1. */
static const struct outline {
   GLenum mode;
   int count;
   uint8_t corners[6][2];
} outlines[] = {
   [PX_STRIP] = {GL_TRIANGLE_STRIP, 4, {{0, 0}, {1, 0}, {0, 1}, {1, 1}}},
   [PX_FAN] = {GL_TRIANGLE_FAN, 4, {{0, 0}, {1, 0}, {1, 1}, {0, 1}}},
   [PX_ONE_QUAD] = {GL_QUADS, 4, {{0, 0}, {1, 0}, {1, 1}, {0, 1}}},
   [PX_TWO_TRIANGLES] = {GL_TRIANGLES,
                         6,
                         {{0, 0}, {0, 1}, {1, 0}, {0, 1}, {1, 0}, {1, 1}}},
   [PX_INDEXED_TRIANGLES] = {GL_TRIANGLES, 4, {{0, 0}, {1, 0}, {1, 1}, {0, 1}}},
   [PX_LARGE_TRIANGLE] = {GL_TRIANGLES, 3, {{0, 0}, {2, 0}, {0, 2}}},
};

static const char vertex_shader[] =
   "#version 150 compatibility\n"
   "out vec2 place, swapped;"
   "out vec4 tint;"
   "void main() {"
   "   gl_Position = gl_ModelViewProjectionMatrix * gl_Vertex;"
   "   place = gl_MultiTexCoord0.st;"
   "   swapped = place.ts;"
   "   tint = gl_Color;"
   "}";

static const char *const fragment_colors[] = {
   [PX_GLSL_TEXEL] = "texture(image, place)",
   [PX_GLSL_OPACITY] = "texture(image, place) * opacity",
   [PX_GLSL_SWIZZLE] = "texture(image, place).bgra",
   [PX_GLSL_VERTEX_COLOR] = "tint * texture(image, place)",
   [PX_GLSL_SCALE_BIAS] =
      "vec4(texture(image, place).rgb * opacity + 0.1, 1.0)",
   [PX_GLSL_FETCH] = "texelFetch(image, ivec2(gl_FragCoord.xy), 0)",
   [PX_GLSL_SOLID] = "tint",
   [PX_GLSL_SWAPPED] = "texture(image, swapped.ts)",
};

static void
set_shading(const struct px_workload *workload)
{
   const enum px_shading shading = workload->quad.shading;
   const GLenum target = workload->surfaces.texture_target;
   char source[SOURCE_B];

   if (shading < PX_FIRST_GLSL) {
      if (shading != PX_SOLID)
         glEnable(target);
      glTexEnvi(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE,
                shading == PX_REPLACE ? GL_REPLACE : GL_MODULATE);
   } else if (shading == PX_GLSL_FRAGMENT_ONLY) {
      px_use_program(NULL,
                     "uniform sampler2D image;"
                     "void main() {"
                     "   gl_FragColor = texture2D(image, gl_TexCoord[0].st);"
                     "}");
   } else {
      PX_SET_TEXT(source,
                  "#version 150 compatibility\n"
                  "uniform %s image;"
                  "uniform float opacity;"
                  "in vec2 place, swapped;"
                  "in vec4 tint;"
                  "out vec4 color;"
                  "void main() { color = %s; }",
                  target == GL_TEXTURE_2D ? "sampler2D" : "sampler2DRect",
                  fragment_colors[shading]);

      const GLuint program = px_use_program(vertex_shader, source);
      glUniform1f(glGetUniformLocation(program, "opacity"), 0.8f);
   }
}

static void
upload(struct px_stage *stage)
{
   const struct px_workload *workload = &stage->workload;

   glTexSubImage2D(workload->surfaces.texture_target, 0, 0, 0,
                   stage->shape.width, stage->shape.height, workload->format,
                   workload->type, px_next_image(stage));
}

static void
make_texture(struct px_stage *stage)
{
   const struct px_surfaces *surfaces = &stage->workload.surfaces;
   const GLenum target = surfaces->texture_target;
   const GLint filter = surfaces->linear ? GL_LINEAR : GL_NEAREST;
   const GLint wrap =
      stage->workload.quad.repeats ? GL_REPEAT : GL_CLAMP_TO_EDGE;

   glGenTextures(1, &stage->texture_name);
   glBindTexture(target, stage->texture_name);
   glTexParameteri(target, GL_TEXTURE_MIN_FILTER, filter);
   glTexParameteri(target, GL_TEXTURE_MAG_FILTER, filter);
   glTexParameteri(target, GL_TEXTURE_WRAP_S, wrap);
   glTexParameteri(target, GL_TEXTURE_WRAP_T, wrap);
   glTexStorage2D(target, 1, surfaces->source_format, stage->shape.width,
                  stage->shape.height);
   px_make_images(stage, stage->shape.size_B);
   upload(stage);
}

static float
place_of(int corner, float zoom, int extent_px, GLenum target)
{
   return (float)(zoom < 0 ? 1 - corner : corner) *
          (target == GL_TEXTURE_RECTANGLE ? (float)extent_px : 1);
}

static void
set_vertices(const struct px_stage *stage)
{
   static const uint8_t white[4] = {255, 255, 255, 255};
   static const uint8_t tint[4] = {255, 204, 102, 204};
   const struct px_workload *workload = &stage->workload;
   const struct px_quad *quad = &workload->quad;
   const struct outline *outline = &outlines[quad->outline];
   const struct px_box box = px_covered_box(workload);
   const GLenum target = workload->surfaces.texture_target;
   struct vertex vertices[PX_COUNT(outline->corners)];
   GLuint buffer;

   for (int i = 0; i < outline->count; i++) {
      const int x = outline->corners[i][0], y = outline->corners[i][1];

      vertices[i] = (struct vertex){
         {(float)(x * box.width) + quad->shift_px,
          (float)(y * box.height) + quad->shift_px},
         {place_of(x, workload->zoom_x, stage->shape.width, target),
          place_of(y, workload->zoom_y, stage->shape.height, target)},
      };
      memcpy(vertices[i].color, quad->tinted ? tint : white, sizeof(white));
   }

   glGenBuffers(1, &buffer);
   glBindBuffer(GL_ARRAY_BUFFER, buffer);
   glBufferData(GL_ARRAY_BUFFER,
                (GLsizeiptr)(outline->count * sizeof(*vertices)), vertices,
                GL_STATIC_DRAW);
   glVertexPointer(2, GL_FLOAT, sizeof(*vertices), NULL);
   glTexCoordPointer(2, GL_FLOAT, sizeof(*vertices),
                     (void *)offsetof(struct vertex, place));
   glColorPointer(4, GL_UNSIGNED_BYTE, sizeof(*vertices),
                  (void *)offsetof(struct vertex, color));
   glEnableClientState(GL_VERTEX_ARRAY);
   glEnableClientState(GL_TEXTURE_COORD_ARRAY);

   /* A program that does not tint leaves the current colour white. */
   glColor4ubv(white);
   if (quad->tinted || quad->shading == PX_GLSL_VERTEX_COLOR)
      glEnableClientState(GL_COLOR_ARRAY);
}

static void
draw(const struct px_quad *quad)
{
   static const GLushort indices[] = {0, 1, 2, 0, 2, 3};
   const struct outline *outline = &outlines[quad->outline];

   if (quad->outline == PX_INDEXED_TRIANGLES)
      glDrawElements(outline->mode, PX_COUNT(indices), GL_UNSIGNED_SHORT,
                     indices);
   else
      glDrawArrays(outline->mode, 0, outline->count);
}

void
px_prepare_quad(struct px_stage *stage)
{
   const struct px_workload *workload = &stage->workload;
   const struct px_box box = px_covered_box(workload);

   if (px_is_textured(&workload->quad))
      make_texture(stage);
   set_shading(workload);
   set_vertices(stage);

   /* The memory that compiling its shaders takes is not the rectangle's. */
   glViewport(0, 0, 0, 0);
   draw(&workload->quad);

   glViewport(0, 0, box.width, box.height);
   glMatrixMode(GL_PROJECTION);
   glLoadIdentity();
   glOrtho(0, box.width, 0, box.height, -1, 1);
   glMatrixMode(GL_MODELVIEW);
}

void
px_play_quad(struct px_stage *stage)
{
   if (stage->workload.quad.uploads)
      upload(stage);
   draw(&stage->workload.quad);
}
