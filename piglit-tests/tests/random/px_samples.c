/* SPDX-License-Identifier: MIT */

/* Setting and seeing each sample of a multisampled texture. */

#include "px_target.h"

#define GROUP_SIZE 64

enum word {
   FLOATS,
   UNSIGNED,
   SIGNED,
   WORD_COUNT,
};

static const char *const definitions[WORD_COUNT] = {
   "#define SAMPLER sampler2DMS\n#define WORD float\n#define VECTOR vec4\n"
   "#define FLOATS\n",
   "#define SAMPLER usampler2DMS\n#define WORD uint\n#define VECTOR uvec4\n",
   "#define SAMPLER isampler2DMS\n#define WORD int\n#define VECTOR ivec4\n",
};

/* In one pixel of four, the samples are alike. Depths and stencil values often
 * repeat, so that comparisons meet equal numbers.
 */
static const char filler[] =
   "layout(location = 0) uniform uint seed;\n"
   "layout(location = 1) uniform float excess;\n"
   "out VECTOR color;\n"
   "uvec4 stir(uvec4 x) {\n"
   "   x = (x ^ x >> 15) * 0x9e3779b1u;\n"
   "   x = (x ^ x >> 13) * 0x6c8e9cf5u;\n"
   "   return x ^ x >> 16;\n"
   "}\n"
   "void main() {\n"
   "   uvec2 at = uvec2(gl_FragCoord.xy);\n"
   "   uvec4 bits = stir(seed + at.x * 4u + (at.y << 16) + uvec4(0, 1, 2, "
   "3));\n"
   "   if (bits.x % 4u != 0u)\n"
   "      bits = stir(bits + uint(gl_SampleID));\n"
   "   vec4 unit = vec4(bits >> 8) / 16777216.0;\n"
   "#ifdef FLOATS\n"
   "   color = unit * (1.0 + 2.0 * excess) - excess;\n"
   "#else\n"
   "   color = VECTOR(bits) >> (bits.yzwx & 31u);\n"
   "#endif\n"
   "   gl_FragDepth = bits.y % 4u == 0u ? float(bits.x % 5u) / 4.0 : unit.x;\n"
   "   gl_FragStencilRefARB =\n"
   "      int(bits.z % 2u == 0u ? bits.w % 5u - 1u : bits.w) & 255;\n"
   "}\n";

static const char fetcher[] =
   "layout(local_size_x = 64) in;\n"
   "layout(std430, binding = 0) buffer Words { WORD words[]; };\n"
   "layout(location = 0) uniform int channels;\n"
   "uniform SAMPLER image;\n"
   "void main() {\n"
   "   ivec2 size = textureSize(image);\n"
   "   int i = int(gl_GlobalInvocationID.x), pixel = i / 4;\n"
   "   if (pixel >= size.x * size.y)\n"
   "      return;\n"
   "   VECTOR texel =\n"
   "      texelFetch(image, ivec2(pixel % size.x, pixel / size.x), i % 4);\n"
   "   for (int c = 0; c < channels; c++)\n"
   "      words[i * channels + c] = texel[c];\n"
   "}\n";

static void
use_program(const struct px_plane *plane, bool fills)
{
   const enum px_ref_kind kind = plane->surface.format.kind;
   const enum word word = kind == PX_REF_UINT   ? UNSIGNED
                          : kind == PX_REF_SINT ? SIGNED
                                                : FLOATS;
   const char *source[] = {
      "#version 430\n",
      fills ? "#extension GL_ARB_shader_stencil_export : require\n" : "",
      definitions[word], fills ? filler : fetcher};

   /* All of a process's contexts share their objects. */
   static GLuint programs[WORD_COUNT][2];
   if (!programs[word][fills]) {
      programs[word][fills] =
         glCreateShaderProgramv(fills ? GL_FRAGMENT_SHADER : GL_COMPUTE_SHADER,
                                PX_COUNT(source), source);
   }
   glUseProgram(programs[word][fills]);
}

/* One plane at a time, since llvmpipe compiles for each set of attachments. */
void
px_fill_samples(const struct px_plane *plane, struct px_rng *rng)
{
   const GLenum attachment = plane->aspect == GL_RGBA ? GL_COLOR_ATTACHMENT0
                             : plane->aspect == GL_DEPTH_COMPONENT
                                ? GL_DEPTH_ATTACHMENT
                                : GL_STENCIL_ATTACHMENT;
   GLuint framebuffer;

   glCreateFramebuffers(1, &framebuffer);
   glBindFramebuffer(GL_DRAW_FRAMEBUFFER, framebuffer);
   glViewport(0, 0, plane->image->width, plane->image->height);
   glPushAttrib(GL_ENABLE_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
   glEnable(GL_DEPTH_TEST);
   glEnable(GL_STENCIL_TEST);
   glDepthFunc(GL_ALWAYS);
   glStencilFunc(GL_ALWAYS, 0, 0);
   glStencilOp(GL_REPLACE, GL_REPLACE, GL_REPLACE);
   use_program(plane, true);
   glUniform1f(1, plane->surface.format.kind == PX_REF_UNORM ? 0.03f : 0.8f);

   for (int layer = 0; layer < plane->layers; layer++) {
      if (plane->layers > 1) {
         glNamedFramebufferTextureLayer(framebuffer, attachment, plane->texture,
                                        0, layer);
      } else {
         glNamedFramebufferTexture(framebuffer, attachment, plane->texture, 0);
      }
      glUniform1ui(0, px_bits(rng));
      glRectf(-1, -1, 1, 1);
   }
   glUseProgram(0);
   glPopAttrib();
   glDeleteFramebuffers(1, &framebuffer);
}

/* The view also keeps the shader from decoding sRGB. */
static GLuint
view_layer(const struct px_plane *plane, int layer)
{
   const GLenum format = plane->image->format->value;
   GLuint view;

   glGenTextures(1, &view);
   glTextureView(view, GL_TEXTURE_2D_MULTISAMPLE, plane->texture,
                 format == GL_SRGB8_ALPHA8 ? GL_RGBA8
                 : format == GL_SRGB8      ? GL_RGB8
                                           : format,
                 0, 1, layer, 1);
   if (plane->aspect == GL_STENCIL_INDEX)
      glTextureParameteri(view, GL_DEPTH_STENCIL_TEXTURE_MODE,
                          GL_STENCIL_INDEX);
   return view;
}

void
px_download_samples(const struct px_plane *plane, void *words)
{
   const struct px_ref_surface *surface = &plane->surface;
   const int count = surface->width * surface->height * surface->samples;
   const GLsizeiptr layer_B = (GLsizeiptr)plane->layer_size * 4;
   GLuint buffer;

   glCreateBuffers(1, &buffer);
   glNamedBufferData(buffer, layer_B, NULL, GL_STREAM_READ);
   glBindBufferBase(GL_SHADER_STORAGE_BUFFER, 0, buffer);
   use_program(plane, false);
   glUniform1i(0, surface->channels);

   for (int layer = 0; layer < plane->layers; layer++) {
      const GLuint view = view_layer(plane, layer);

      glBindTextureUnit(0, view);
      glDispatchCompute((count + GROUP_SIZE - 1) / GROUP_SIZE, 1, 1);
      glMemoryBarrier(GL_BUFFER_UPDATE_BARRIER_BIT);
      glGetNamedBufferSubData(buffer, 0, layer_B,
                              (char *)words + layer * layer_B);
      glDeleteTextures(1, &view);
   }
   glUseProgram(0);
   glDeleteBuffers(1, &buffer);
}
