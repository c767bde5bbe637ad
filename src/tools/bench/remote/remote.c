/* SPDX-License-Identifier: MIT */

#include "remote.h"

#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "frames/modules.h"
#include "frames/protocol.h"
#include "px_child.h"
#include "support/support.h"

struct px_remote {
   struct px_child child;
   struct px_greeting greeting;
};

static int
become_program(int socket, const void *data)
{
   const struct px_workload *workload = data;
   char path[PATH_MAX] = "", width[16], height[16];

   PX_SET_TEXT(width, "%d", workload->width);
   PX_SET_TEXT(height, "%d", workload->height);

   /* As px_keep_freed_memory() does for a worker. */
   setenv("MALLOC_MMAP_MAX_", "0", true);
   setenv("MALLOC_TRIM_THRESHOLD_", "2147483647", true);

   /* The standard output may be carrying a saved run. */
   if (px_find_program(workload->module, &path) &&
       dup2(socket, STDIN_FILENO) >= 0 &&
       dup2(STDERR_FILENO, STDOUT_FILENO) >= 0)
      execl(path, path, workload->variant, width, height, NULL);
   perror(path);

   /* exit() would wait for the driver's threads, which a fork does not have. */
   _exit(EXIT_FAILURE);
}

static const char *
remote_open(struct px_stage *stage)
{
   struct px_remote *remote = px_allocate_pages(sizeof(*remote));

   stage->remote = remote;
   if (!px_child_start(&remote->child, become_program, &stage->workload) ||
       !px_receive(remote->child.socket, &remote->greeting,
                   sizeof(remote->greeting), PX_WAIT_FOREVER))
      return "could not start the frame's program";
   return NULL;
}

/* Whoever waits for this process has the time limit. */
static void
ask(const struct px_stage *stage, int32_t request, void *answer, size_t size_B)
{
   struct px_child *child = &stage->remote->child;

   if (!px_send(child->socket, &request, sizeof(request)) ||
       !px_receive(child->socket, answer, size_B, PX_WAIT_FOREVER)) {
      const char *ending = px_child_stop(child);

      px_refuse("%s: its program %s", stage->workload.name,
                ending ? ending : "exited early");
   }
}

static double
remote_time_ms(struct px_stage *stage, int count)
{
   double mean_ms = 0;

   ask(stage, count, &mean_ms, sizeof(mean_ms));
   return mean_ms;
}

static struct px_picture
remote_picture(const struct px_stage *stage)
{
   const size_t count =
      (size_t)stage->workload.width * stage->workload.height * 3;
   uint16_t *values = px_resize(NULL, count * sizeof(*values));
   uint8_t *rgb = px_allocate_pages(count);

   ask(stage, PX_SEND_PICTURE, rgb, count);
   for (size_t i = 0; i < count; i++)
      values[i] = rgb[i];
   free(rgb);
   return (struct px_picture){values, count};
}

static struct px_driver_status
remote_status(const struct px_stage *stage)
{
   const struct px_remote *remote = stage->remote;

   return (struct px_driver_status){remote->greeting.renderer,
                                    remote->greeting.version, GL_NO_ERROR,
                                    remote->child.pid};
}

static void
remote_close(struct px_stage *stage)
{
   const char *ending = px_child_stop(&stage->remote->child);

   free(stage->remote);
   if (ending)
      px_refuse("%s: its program %s", stage->workload.name, ending);
}

const struct px_contender px_remote_contender = {
   .open = remote_open,
   .close = remote_close,
   .status = remote_status,
   .take_picture = remote_picture,
   .time_ms = remote_time_ms,
};
