/* SPDX-License-Identifier: MIT */

#include "pipe.h"

#include <GL/gl.h>
#include <math.h>

#define SEGMENTS 84
#define SIDES 12
#define THICKNESS 0.52f
#define KNOT_RADIUS 3.0f
#define TURN (2 * (float)M_PI)

struct vector {
   float x, y, z;
};

static struct vector
add_scaled(struct vector a, float scale, struct vector b)
{
   return (struct vector){a.x + scale * b.x, a.y + scale * b.y,
                          a.z + scale * b.z};
}

static float
dot(struct vector a, struct vector b)
{
   return a.x * b.x + a.y * b.y + a.z * b.z;
}

static struct vector
unit_cross(struct vector a, struct vector b)
{
   const struct vector cross = {a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z,
                                a.x * b.y - a.y * b.x};

   return add_scaled((struct vector){0}, 1 / sqrtf(dot(cross, cross)), cross);
}

static struct vector
knot(float angle)
{
   return (struct vector){sinf(angle) + 2 * sinf(2 * angle),
                          2 * cosf(2 * angle) - cosf(angle), -sinf(3 * angle)};
}

/* Cool light from above, and the sunset from the left. */
static void
shade(struct vector normal)
{
   const float sky = fmaxf(dot(normal, (struct vector){0.3f, 0.6f, 0.74f}), 0);
   const float glow =
      powf(fmaxf(dot(normal, (struct vector){-0.85f, -0.5f, 0.15f}), 0), 2);
   const float shine = 0.6f * powf(sky, 14);

   glColor3f(0.07f + 0.12f * sky + 0.95f * glow + shine,
             0.13f + 0.62f * sky + 0.40f * glow + shine,
             0.36f + 0.42f * sky + 0.05f * glow + shine);
}

static void
emit_vertex(int segment, int side, float radius_px)
{
   const float angle = TURN * (segment % SEGMENTS) / SEGMENTS;
   const float around = TURN * (side % SIDES) / SIDES;
   const struct vector centre = knot(angle);
   const struct vector ahead = add_scaled(knot(angle + 0.01f), -1, centre);

   /* The knot never runs along z, so z gives a frame without a twist. */
   const struct vector right = unit_cross(ahead, (struct vector){0, 0, 1});
   const struct vector normal =
      add_scaled(add_scaled((struct vector){0}, cosf(around), right),
                 sinf(around), unit_cross(right, ahead));
   const struct vector point = add_scaled(centre, THICKNESS, normal);
   const float scale = radius_px / (KNOT_RADIUS + THICKNESS);

   shade(normal);
   glVertex3f(point.x * scale, point.y * scale, point.z * scale);
}

unsigned
px_pipe_list(float radius_px)
{
   const GLuint list = glGenLists(1);

   glNewList(list, GL_COMPILE);
   for (int segment = 0; segment < SEGMENTS; segment++) {
      glBegin(GL_TRIANGLE_STRIP);
      for (int side = 0; side <= SIDES; side++) {
         emit_vertex(segment, side, radius_px);
         emit_vertex(segment + 1, side, radius_px);
      }
      glEnd();
   }
   glEndList();
   return list;
}
