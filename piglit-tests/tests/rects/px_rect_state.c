/* SPDX-License-Identifier: MIT */

/* The objects and GL state that a run of scenes shares. */

#include "px_rect_state.h"

#include <stdio.h>
#include <stdlib.h>

static const char *const versions[] = {
   "#version 330 compatibility\n"
   "#define COLOR gl_Color\n"
   "#define RESULT gl_FragColor\n",
   "#version 300 es\n"
   "precision mediump float;"
   "in vec4 COLOR;"
   "out vec4 RESULT;\n",
};

static const char *const vertex_sources[] = {
   "#version 330 compatibility\n"
   "out vec2 place;"
   "void main() {"
   "   gl_Position = gl_Vertex;"
   "   gl_FrontColor = gl_Color;"
   "   place = gl_MultiTexCoord0.st;"
   "}",
   "#version 300 es\n"
   "layout(location = 0) in vec4 position;"
   "layout(location = 6) in vec2 coordinates;"
   "layout(location = 7) in vec4 color;"
   "out vec2 place;"
   "out vec4 COLOR;"
   "void main() { gl_Position = position; COLOR = color; place = coordinates; "
   "}",
};

static const char fragment_source[] =
   "%s%s"
   "#define TEXEL texture(image, place)\n"
   "uniform vec4 u;"
   "uniform int order;"
   "in highp vec2 place;"
   "vec4 compose(vec4 texel) {"
   "   texel.a *= u.a;"
   "   if (order == 0) return texel.argb;"
   "   return order == 1 ? texel.bgra : texel;"
   "}"
   "void main() { vec4 c = COLOR; RESULT = %s; %s }";

static const char *const samplers[] = {
   "#define FETCH(at) texelFetch(image, at, 0)\n"
   "#define size vec2(textureSize(image, 0))\n"
   "uniform sampler2D image;\n",
   "#define FETCH(at) texelFetch(image, at)\n"
   "#define size 1.0\n"
   "uniform sampler2DRect image;\n",
};

static struct px_rect_objects objects;

static void
attach_shader(GLenum stage, const char *source)
{
   const GLuint shader = glCreateShader(stage);

   glShaderSource(shader, 1, &source, NULL);
   glCompileShader(shader);
   glAttachShader(objects.program, shader);
   glDeleteShader(shader);
}

static void
make_program(const struct px_rect_state *s)
{
   char source[1000];

   snprintf(source, sizeof(source), fragment_source, versions[s->is_mediump],
            samplers[s->texture_target == GL_TEXTURE_RECTANGLE],
            s->shader->color,
            s->miss == PX_DISCARD         ? "if (gl_FragColor.g < 0.2) discard;"
            : s->miss == PX_WRITTEN_DEPTH ? "gl_FragDepth = TEXEL.r;"
                                          : "");
   objects.program = glCreateProgram();
   attach_shader(GL_VERTEX_SHADER, vertex_sources[s->is_mediump]);
   attach_shader(GL_FRAGMENT_SHADER, source);
   glLinkProgram(objects.program);
   glUseProgram(objects.program);
   glUniform1i(glGetUniformLocation(objects.program, "order"), 1);
}

static void
attach_buffer(const struct px_rect_state *s, GLenum attachment, GLenum format,
              int samples)
{
   GLuint *buffer = &objects.buffers[objects.buffer_count++];

   glGenRenderbuffers(1, buffer);
   glBindRenderbuffer(GL_RENDERBUFFER, *buffer);
   glRenderbufferStorageMultisample(GL_RENDERBUFFER, samples, format, s->width,
                                    s->height);
   glFramebufferRenderbuffer(GL_FRAMEBUFFER, attachment, GL_RENDERBUFFER,
                             *buffer);
}

static GLuint
make_framebuffer(const struct px_rect_state *s, int samples, int targets)
{
   static const GLenum names[] = {GL_COLOR_ATTACHMENT0, GL_COLOR_ATTACHMENT1};
   GLuint framebuffer;

   glGenFramebuffers(1, &framebuffer);
   glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
   for (int i = 0; i < targets; i++)
      attach_buffer(s, names[i], s->target->internal_format, samples);
   if (s->depth_format) {
      attach_buffer(s,
                    px_has_stencil(s) ? GL_DEPTH_STENCIL_ATTACHMENT
                                      : GL_DEPTH_ATTACHMENT,
                    s->depth_format, samples);
   }
   glDrawBuffers(targets, names);
   glReadBuffer(names[targets - 1]);
   return framebuffer;
}

/* Floats and signed formats go a little beyond the range of the other formats.
 */
static void
choose_texels(const struct px_rect_state *s, uint64_t state_number)
{
   struct px_rng rng = px_rng_for_case(0, state_number);
   const int count = 4 * s->texture_width * s->texture_height;
   const bool is_wide = (!s->texture->bits || s->texture->bits % 8 == 7) &&
                        !s->blends && px_chance(&rng, 50);

   for (int i = 0; i < count; i++)
      objects.texels[i] =
         is_wide ? px_real(&rng, -0.25f, 1.25f) : px_unit(&rng);
}

void
px_load_texture(const struct px_rect_state *s)
{
   static const GLint swizzles[] = {GL_RED,   GL_GREEN, GL_BLUE,
                                    GL_ALPHA, GL_ZERO,  GL_ONE};
   static const float border[4] = {0.2f, 0.9f, 0.4f, 0.6f};
   static const char names[] = "rgba01";
   const GLenum target = s->texture_target;

   glGenTextures(1, &objects.texture);
   glBindTexture(target, objects.texture);
   glTexParameteri(target, GL_TEXTURE_MIN_FILTER, (GLint)s->min_filter);
   glTexParameteri(target, GL_TEXTURE_MAG_FILTER, (GLint)s->mag_filter);
   glTexParameteri(target, GL_TEXTURE_WRAP_S, (GLint)s->wraps[0]);
   glTexParameteri(target, GL_TEXTURE_WRAP_T, (GLint)s->wraps[1]);
   glTexParameterfv(target, GL_TEXTURE_BORDER_COLOR, border);
   for (unsigned i = 0; i < 4; i++) {
      glTexParameteri(target, GL_TEXTURE_SWIZZLE_R + i,
                      swizzles[strchr(names, s->swizzle[i]) - names]);
   }

   /* The smaller levels are unlike the first, and so show if they are used. */
   const bool has_levels = s->min_filter > GL_LINEAR;
   for (int level = 0, width = s->texture_width, height = s->texture_height;;
        level++) {
      glTexImage2D(target, level, (GLint)s->texture->internal_format, width,
                   height, 0, GL_RGBA, GL_FLOAT, objects.texels);
      if (!has_levels || width * height == 1)
         break;
      width -= (width + 1) / 2 - (width == 1);
      height -= (height + 1) / 2 - (height == 1);
   }
}

static void
delete_objects(void)
{
   glUseProgram(0);
   glDeleteProgram(objects.program);
   glDeleteTextures(1, &objects.texture);
   glDeleteFramebuffers(1, &objects.framebuffer);
   glDeleteFramebuffers(1, &objects.resolved);
   glDeleteRenderbuffers(objects.buffer_count, objects.buffers);
   objects.program = objects.framebuffer = objects.resolved = 0;
   objects.buffer_count = 0;
}

const struct px_rect_objects *
px_scene_objects(const struct px_rect_scene *scene)
{
   const struct px_rect_state *s = &scene->state;

   if (objects.texture && objects.state_number == scene->state_number)
      return &objects;

   delete_objects();
   objects.state_number = scene->state_number;
   if (s->samples)
      objects.resolved = make_framebuffer(s, 0, 1);
   if (s->target)
      objects.framebuffer =
         make_framebuffer(s, s->samples, 1 + s->has_two_targets);
   if (s->shader->color)
      make_program(s);

   choose_texels(s, scene->state_number);
   px_load_texture(s);
   glGetTexImage(s->texture_target, 0, GL_RGBA, GL_FLOAT,
                 objects.stored_texels);
   if (s->miss == PX_FEEDBACK) {
      glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, s->width, s->height, 0, GL_RGBA,
                   GL_FLOAT, NULL);
      glFramebufferTexture(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0,
                           objects.texture, 0);
   }
   return &objects;
}

const float *
px_scene_texels(void)
{
   return objects.stored_texels;
}

static void
set_enabled(GLenum capability, bool on)
{
   (on ? glEnable : glDisable)(capability);
}

static void
apply_shading(const struct px_rect_scene *scene)
{
   const struct px_rect_state *s = &scene->state;

   glUseProgram(objects.program);
   if (objects.program) {
      glUniform4fv(glGetUniformLocation(objects.program, "u"), 1,
                   scene->uniform);
   } else {
      set_enabled(s->texture_target, s->shader->channels[0] != '0');
      glTexEnvi(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE,
                s->shader->scale[0] == 'c' ? GL_MODULATE : GL_REPLACE);
   }
   glShadeModel(s->is_flat ? GL_FLAT : GL_SMOOTH);
   glProvokingVertex(s->first_provokes ? GL_FIRST_VERTEX_CONVENTION
                                       : GL_LAST_VERTEX_CONVENTION);
}

void
px_apply_scene_state(const struct px_rect_scene *scene)
{
   const struct px_rect_state *s = &scene->state;
   const int *view = scene->viewport, *scissor = scene->scissor;

   apply_shading(scene);
   glViewport(view[0], view[1], view[2], view[3]);
   set_enabled(GL_SCISSOR_TEST, scissor[2]);
   glScissor(scissor[0], scissor[1], scissor[2], scissor[3]);
   set_enabled(GL_CULL_FACE, scene->culled);
   glCullFace(scene->culled ? scene->culled : GL_BACK);
   set_enabled(GL_MULTISAMPLE, !s->lacks_multisampling);

   set_enabled(GL_ALPHA_TEST, s->alpha_func);
   glAlphaFunc(s->alpha_func ? s->alpha_func : GL_ALWAYS,
               scene->alpha_reference);
   set_enabled(GL_DEPTH_TEST, s->depth_func);
   glDepthFunc(s->depth_func ? s->depth_func : GL_LESS);
   glDepthMask(s->writes_depth);
   set_enabled(GL_POLYGON_OFFSET_FILL, s->offsets_depth);
   glPolygonOffset(1, 40);
   set_enabled(GL_DEPTH_CLAMP, s->clamps_depth);
   set_enabled(GL_STENCIL_TEST, s->stencil_funcs[0]);
   for (int i = 0; i < 2 && s->stencil_funcs[0]; i++) {
      glStencilFuncSeparate(GL_FRONT + i, s->stencil_funcs[i],
                            1 + (s->stencil_ops[i] != s->stencil_ops[0]), 0xff);
      glStencilOpSeparate(GL_FRONT + i, s->stencil_ops[!i], GL_DECR_WRAP,
                          s->stencil_ops[i]);
   }

   set_enabled(GL_BLEND, s->blends);
   glBlendFuncSeparate(s->blend[0], s->blend[1], s->blend[2], s->blend[3]);
   glBlendEquation(s->blend_equation);
   glBlendColor(0.2f, 0.4f, 0.6f, 0.8f);
   set_enabled(GL_COLOR_LOGIC_OP, s->logic_op);
   glLogicOp(s->logic_op ? s->logic_op : GL_COPY);
   glColorMask(s->color_mask & 1, s->color_mask >> 1 & 1,
               s->color_mask >> 2 & 1, s->color_mask >> 3);
   set_enabled(GL_FRAMEBUFFER_SRGB, s->target);
}
