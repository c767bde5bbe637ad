/* SPDX-License-Identifier: MIT */

/* Mesa chooses its driver once per process, so a program that compares drivers
 * needs a child for each. The child is forked, not executed: it shares the
 * parent's addresses, and must be started before the parent first uses GL.
 */

#ifndef PX_CHILD_H
#define PX_CHILD_H

#include <stdbool.h>
#include <stddef.h>
#include <sys/types.h>

struct px_child {
   pid_t pid; /* 0 when there is none */
   int socket;
   bool hung; /* px_child_receive() gave up on it */
};

#define PX_WAIT_FOREVER (-1.0)

/* Makes this process, and its children, use the named Gallium driver. */
void px_choose_driver(const char *driver);

/* llvmpipe allocates an image's worth for each call. Fresh pages from the
 * kernel each time would cost it more than the call, on a virtual machine, so a
 * fair timing has malloc keep them.
 */
void px_keep_freed_memory(void);

/* Whether a GL_RENDERER string is that of the named driver. */
bool px_renderer_is(const char *renderer, const char *driver);

/* The child runs body(), and exits with its result. It never outlives the
 * parent. Prints why and returns false if it cannot be started.
 */
bool px_child_start(struct px_child *child,
                    int (*body)(int socket, const void *data),
                    const void *data);

/* These return false when the other end has gone or time has run out. */
bool px_send(int socket, const void *data, size_t size_B);
bool px_receive(int socket, void *data, size_t size_B, double timeout_s);
bool px_child_receive(struct px_child *child, void *data, size_t size_B,
                      double timeout_s);

/* Hangs up, or kills a hung child, and waits. Returns NULL after a clean exit,
 * and otherwise what happened, as in "died: Aborted", until the next call.
 */
const char *px_child_stop(struct px_child *child);

#endif
