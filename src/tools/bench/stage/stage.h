/* SPDX-License-Identifier: MIT */

/* A workload made ready to run, on GL or on a library. */

#ifndef PX_BENCH_STAGE_H
#define PX_BENCH_STAGE_H

#include <sys/types.h>

#include "workloads/workload.h"

struct px_frame;
struct px_remote;
struct px_window;

/* Where a scene puts one of its things. */
struct px_spot {
   int x, y;
   float z;
   uint8_t color[4];
};

struct px_stage {
   struct px_workload workload;
   struct px_image_shape shape;
   unsigned turn;      /* counts the images used so far */
   uint8_t *images[2]; /* client memory, used in turn */

   /* GL only. */
   struct px_window *window;
   GLuint framebuffer; /* of the target; 0 for the drawable */
   GLuint source_framebuffer;
   GLuint texture_name;
   GLuint pbos[2];
   struct px_spot *spots;
   float *depths; /* what a scene read back */
   const struct px_frame *client;

   struct px_remote *remote; /* only in another process */

   /* Libraries only. */
   uint8_t *frame, *texture;
   size_t copy_B;
};

/* What a workload left behind, as values that are comparable in steps. */
struct px_picture {
   uint16_t *values;
   size_t count;
};

struct px_driver_status {
   const char *renderer, *version;
   GLenum error;
   pid_t pid; /* of the process that it runs in */
};

/* What a worker times: a GL driver, a library or memcpy. */
struct px_contender {
   /* Returns NULL, or why it failed. close() follows either way. */
   const char *(*open)(struct px_stage *stage);
   void (*sample)(struct px_stage *stage);
   void (*close)(struct px_stage *stage);

   /* NULL for a library. The caller frees the picture's values. */
   struct px_driver_status (*status)(const struct px_stage *stage);
   struct px_picture (*take_picture)(const struct px_stage *stage);

   /* In place of sample(), where the clock is another process's: the mean of
    * `count` samples.
    */
   double (*time_ms)(struct px_stage *stage, int count);
};

/* Mesa keeps its last uploads and compares each new image with them. A change
 * in the first byte defeats that, and costs both it and us the least.
 */
static inline uint8_t *
px_next_image(struct px_stage *stage)
{
   if (stage->workload.modes & PX_UNCHANGED)
      return stage->images[0];

   uint8_t *image = stage->images[stage->turn++ % 2];
   image[0]++;
   return image;
}

/* The image that px_next_image() returned last. */
static inline unsigned
px_last_turn(const struct px_stage *stage)
{
   return (stage->turn + 1) % 2;
}

/* A colour for a clear, unlike the last in every channel. No two of its bytes
 * are equal, which would let memset do the work.
 */
static inline void
px_next_color(struct px_stage *stage, uint8_t color[4])
{
   stage->turn++;
   for (unsigned i = 0; i < 4; i++)
      color[i] = (uint8_t)(stage->turn * 77 + i * 53);
}

/* Two images of noise, of the workload's type. */
void px_make_images(struct px_stage *stage, size_t size_B);

#endif
