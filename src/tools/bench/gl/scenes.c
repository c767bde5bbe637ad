/* SPDX-License-Identifier: MIT */

#include "scenes.h"

#include <string.h>
#include <sys/param.h>

#include "px_font.h"
#include "support/support.h"
#include "textures.h"

#define LINE_GLYPHS 80
#define LINE_PITCH_PX 16
#define LABEL_GLYPHS 8
#define ICON_PX 16
#define TRIANGLE_PX 60

/* Twice a line, so that a line can start anywhere in the first half. */
static char text[2 * LINE_GLYPHS];

/* The font as FTGL keeps it: white LUMINANCE_ALPHA, with soft edges. */
static uint8_t pixmaps[PX_FONT_END][PX_GLYPH_HEIGHT][PX_GLYPH_WIDTH][2];

typedef void print_fn(const char *string, int length);

static void
print_directly(const char *string, int length)
{
   for (int i = 0; i < length; i++)
      px_draw_glyph(string[i]);
}

static void
print_from_lists(const char *string, int length)
{
   glCallLists(length, GL_UNSIGNED_BYTE, string);
}

static void
print_like_freeglut(const char *string, int length)
{
   for (int i = 0; i < length; i++) {
      glPushClientAttrib(GL_CLIENT_PIXEL_STORE_BIT);
      glPixelStorei(GL_UNPACK_SWAP_BYTES, GL_FALSE);
      glPixelStorei(GL_UNPACK_LSB_FIRST, GL_FALSE);
      glPixelStorei(GL_UNPACK_ROW_LENGTH, 0);
      glPixelStorei(GL_UNPACK_SKIP_ROWS, 0);
      glPixelStorei(GL_UNPACK_SKIP_PIXELS, 0);
      glPixelStorei(GL_UNPACK_ALIGNMENT, 1);
      px_draw_glyph(string[i]);
      glPopClientAttrib();
   }
}

static void
print_like_ftgl(const char *string, int length)
{
   float tint[4];

   glPushAttrib(GL_ENABLE_BIT | GL_PIXEL_MODE_BIT | GL_COLOR_BUFFER_BIT);
   glPushClientAttrib(GL_CLIENT_PIXEL_STORE_BIT);
   glEnable(GL_BLEND);
   glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA);
   glGetFloatv(GL_CURRENT_RASTER_COLOR, tint);
   glPixelTransferf(GL_RED_SCALE, tint[0]);
   glPixelTransferf(GL_GREEN_SCALE, tint[1]);
   glPixelTransferf(GL_BLUE_SCALE, tint[2]);
   glPixelTransferf(GL_ALPHA_SCALE, tint[3]);

   for (int i = 0; i < length; i++) {
      const float pen_x = (float)i * PX_GLYPH_WIDTH;

      glBitmap(0, 0, 0, 0, pen_x, -PX_GLYPH_DESCENT, NULL);
      glPixelStorei(GL_UNPACK_ROW_LENGTH, 0);
      glPixelStorei(GL_UNPACK_ALIGNMENT, 2);
      glDrawPixels(PX_GLYPH_WIDTH, PX_GLYPH_HEIGHT, GL_LUMINANCE_ALPHA,
                   GL_UNSIGNED_BYTE, pixmaps[(unsigned char)string[i]]);
      glBitmap(0, 0, 0, 0, -pen_x, PX_GLYPH_DESCENT, NULL);
   }
   glPopClientAttrib();
   glPopAttrib();
}

static void
play_page(struct px_stage *stage, print_fn *print)
{
   for (int line = 0; line < stage->workload.count; line++) {
      glColor4ubv(stage->spots[line].color);
      glWindowPos3f(10, (float)(10 + line * LINE_PITCH_PX), 0.5f);
      print(text + line % LINE_GLYPHS, LINE_GLYPHS);
   }
}

static void
draw_icon(struct px_stage *stage, const struct px_spot *spot)
{
   if (stage->workload.on_texture) {
      px_make_texture_call(&stage->workload,
                           (struct px_box){spot->x, spot->y, ICON_PX, ICON_PX},
                           px_next_image(stage));
      return;
   }
   glWindowPos2i(spot->x, spot->y);
   glDrawPixels(ICON_PX, ICON_PX, GL_RGBA, GL_UNSIGNED_BYTE,
                px_next_image(stage));
}

static void
draw_triangles(const struct px_spot *spots, int count, float side_px)
{
   glBegin(GL_TRIANGLES);
   for (const struct px_spot *spot = spots; spot < spots + count; spot++) {
      const float x = (float)spot->x, y = (float)spot->y;

      glColor4ubv(spot->color);
      glVertex3f(x, y, spot->z);
      glVertex3f(x + side_px, y, spot->z);
      glVertex3f(x + side_px / 2, y + side_px, spot->z);
   }
   glEnd();
}

static void
play_sprites(struct px_stage *stage)
{
   for (int i = 0; i < stage->workload.count; i++)
      draw_icon(stage, &stage->spots[i]);
}

static void
play_picks(struct px_stage *stage)
{
   uint8_t(*picked)[4] = (void *)px_next_image(stage);

   for (int i = 0; i < stage->workload.count; i++) {
      glReadPixels(stage->spots[i].x, stage->spots[i].y, 1, 1, GL_RGBA,
                   GL_UNSIGNED_BYTE, picked[i]);
   }
}

static void
play_labels(struct px_stage *stage, print_fn *print)
{
   for (int i = 0; i < stage->workload.count; i++) {
      const struct px_spot *spot = &stage->spots[i];

      draw_triangles(spot, 1, TRIANGLE_PX);
      /* A little nearer than its triangle, and clear of pixel edges. */
      glColor3f(1, 1, 1);
      glRasterPos3f((float)spot->x + 0.25f, (float)spot->y + 20.25f,
                    spot->z + 0.01f);
      print(text + i % LINE_GLYPHS, LABEL_GLYPHS);
   }
}

static void
play_icons(struct px_stage *stage)
{
   for (int i = 0; i < stage->workload.count; i++) {
      draw_triangles(&stage->spots[i], 1, TRIANGLE_PX);
      draw_icon(stage, &stage->spots[i]);
   }
}

static void
play_video_frame(struct px_stage *stage, print_fn *print)
{
   glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
   glWindowPos2i(0, stage->shape.height);
   glDrawPixels(stage->shape.width, stage->shape.height, stage->workload.format,
                stage->workload.type, px_next_image(stage));
   play_page(stage, print);
}

static void
play_triangles(struct px_stage *stage)
{
   glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
   draw_triangles(stage->spots, stage->workload.count, TRIANGLE_PX);
}

static void
read_color_and_depth(struct px_stage *stage)
{
   const int width = stage->shape.width, height = stage->shape.height;

   glReadPixels(0, 0, width, height, GL_RGB, GL_UNSIGNED_BYTE,
                px_next_image(stage));
   glReadPixels(0, 0, width, height, GL_DEPTH_COMPONENT, GL_FLOAT,
                stage->depths);
}

static void
play_render_read(struct px_stage *stage)
{
   play_triangles(stage);
   read_color_and_depth(stage);
}

static void
play_antialiased_frame(struct px_stage *stage)
{
   const int width = stage->shape.width, height = stage->shape.height;

   /* The colour changes, since the read takes the next image. */
   glBindFramebuffer(GL_FRAMEBUFFER, stage->source_framebuffer);
   glClearColor(0.2f, (float)(stage->turn % 256) / 255, 0.4f, 1);
   glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
   draw_triangles(stage->spots, stage->workload.count, (float)width / 24);

   glBindFramebuffer(GL_DRAW_FRAMEBUFFER, stage->framebuffer);
   glBlitFramebuffer(0, 0, width, height, 0, 0, width, height,
                     GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT, GL_NEAREST);
   glBindFramebuffer(GL_READ_FRAMEBUFFER, stage->framebuffer);
   read_color_and_depth(stage);
}

/* A scene has either play(), or play_text() and its way to print. */
static const struct scene {
   void (*play)(struct px_stage *);
   void (*play_text)(struct px_stage *, print_fn *);
   print_fn *print;
} scenes[] = {
   [PX_SPRITES] = {play_sprites},
   [PX_PICKS] = {play_picks},
   [PX_TEXT] = {NULL, play_page, print_directly},
   [PX_LISTED_TEXT] = {NULL, play_page, print_from_lists},
   [PX_FREEGLUT_TEXT] = {NULL, play_page, print_like_freeglut},
   [PX_FTGL_TEXT] = {NULL, play_page, print_like_ftgl},
   [PX_LABELS] = {NULL, play_labels, print_directly},
   [PX_LISTED_LABELS] = {NULL, play_labels, print_from_lists},
   [PX_ICONS] = {play_icons},
   [PX_VIDEO_FRAME] = {NULL, play_video_frame, print_directly},
   [PX_TRIANGLES] = {play_triangles},
   [PX_RENDER_READ] = {play_render_read},
   [PX_ANTIALIASED_FRAME] = {play_antialiased_frame},
};

static void
make_pixmaps(void)
{
   for (int code = PX_FONT_FIRST; code < PX_FONT_END; code++) {
      const uint8_t *rows = px_glyph((char)code);

      for (int y = 0; y < PX_GLYPH_HEIGHT; y++) {
         const int fringe = rows[y] << 1 | rows[y] >> 1;

         for (int x = 0; x < PX_GLYPH_WIDTH; x++) {
            const int bit = 0x80 >> x;
            pixmaps[code][y][x][0] = 255;
            pixmaps[code][y][x][1] = fringe & bit ? 70 : 0;
            if (rows[y] & bit)
               pixmaps[code][y][x][1] = 255;
         }
      }
   }
}

static struct px_spot *
scatter(const struct px_workload *workload, uint64_t *state)
{
   struct px_spot *spots = px_allocate_pages(workload->count * sizeof(*spots));
   const int room_x = MAX(1, workload->width - TRIANGLE_PX);
   const int room_y = MAX(1, workload->height - TRIANGLE_PX);

   for (struct px_spot *spot = spots; spot < spots + workload->count; spot++) {
      const uint64_t color = px_random(state);

      spot->x = px_random_below(state, room_x);
      spot->y = px_random_below(state, room_y);
      spot->z = (float)px_random_below(state, 1 << 20) * 0x1p-20f - 0.5f;
      memcpy(spot->color, &color, 3);
      spot->color[3] = 255;
   }
   return spots;
}

void
px_prepare_scene(struct px_stage *stage)
{
   const struct px_workload *workload = &stage->workload;
   const struct scene *scene = &scenes[workload->action];
   uint64_t state = 1;

   stage->spots = scatter(workload, &state);
   for (int i = 0; i < PX_COUNT(text); i++)
      text[i] = (char)('!' + px_random_below(&state, '~' - '!' + 1));

   /* A whole frame is room enough for whatever a scene draws or reads. */
   px_make_images(stage, stage->shape.size_B);
   if (workload->action == PX_RENDER_READ ||
       workload->action == PX_ANTIALIASED_FRAME) {
      stage->depths = px_allocate_pages((size_t)workload->width *
                                        workload->height * sizeof(float));
   }
   if (scene->print == print_from_lists)
      glListBase(px_font_lists());
   if (scene->print == print_like_ftgl)
      make_pixmaps();
   /* GL's default, which freeglut's calls have to change for each glyph. */
   if (scene->print == print_like_freeglut || scene->print == print_like_ftgl)
      glPixelStorei(GL_UNPACK_ALIGNMENT, 4);
}

void
px_play_scene(struct px_stage *stage)
{
   const struct scene *scene = &scenes[stage->workload.action];

   if (scene->play)
      scene->play(stage);
   else
      scene->play_text(stage, scene->print);
}
