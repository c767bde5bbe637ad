/* SPDX-License-Identifier: MIT */

#include "px_child.h"

#include <errno.h>
#include <malloc.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#define EXIT_TIMEOUT_S 10

void
px_choose_driver(const char *driver)
{
   /* Both, so that an inherited value of one cannot contradict the other. */
   setenv("MESA_LOADER_DRIVER_OVERRIDE", driver, 1);
   setenv("GALLIUM_DRIVER", driver, 1);
}

void
px_keep_freed_memory(void)
{
#ifdef __GLIBC__
   mallopt(M_MMAP_MAX, 0);
   mallopt(M_TRIM_THRESHOLD, -1);
#endif
}

bool
px_renderer_is(const char *renderer, const char *driver)
{
   const size_t length = strcspn(renderer, " ");

   return length == strlen(driver) && !strncmp(renderer, driver, length);
}

bool
px_child_start(struct px_child *child,
               int (*body)(int socket, const void *data), const void *data)
{
   int ends[2];

   *child = (struct px_child){0};
   if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends)) {
      perror("cannot connect to a child process");
      return false;
   }

   /* Or the child would print what is buffered a second time. */
   fflush(NULL);
   const pid_t pid = fork();
   if (pid == 0) {
      prctl(PR_SET_PDEATHSIG, SIGKILL);
      close(ends[0]);
      exit(body(ends[1], data));
   }
   if (pid < 0) {
      perror("cannot start a child process");
      close(ends[0]);
   } else {
      *child = (struct px_child){.pid = pid, .socket = ends[0]};
   }
   close(ends[1]);
   return pid > 0;
}

bool
px_send(int socket, const void *data, size_t size_B)
{
   for (size_t done_B = 0; done_B < size_B;) {
      const ssize_t sent_B = send(socket, (const char *)data + done_B,
                                  size_B - done_B, MSG_NOSIGNAL);
      if (sent_B < 0 && errno != EINTR)
         return false;
      if (sent_B > 0)
         done_B += sent_B;
   }
   return true;
}

bool
px_receive(int socket, void *data, size_t size_B, double timeout_s)
{
   struct pollfd wanted = {.fd = socket, .events = POLLIN};

   for (size_t done_B = 0; done_B < size_B;) {
      const int ready = poll(&wanted, 1, (int)(timeout_s * 1e3));
      if (ready < 0 && errno == EINTR)
         continue;

      const ssize_t got_B =
         ready > 0 ? read(socket, (char *)data + done_B, size_B - done_B) : 0;
      if (got_B <= 0) {
         errno = ready ? EPIPE : ETIMEDOUT;
         return false;
      }
      done_B += got_B;
   }
   return true;
}

bool
px_child_receive(struct px_child *child, void *data, size_t size_B,
                 double timeout_s)
{
   if (px_receive(child->socket, data, size_B, timeout_s))
      return true;
   child->hung = errno == ETIMEDOUT;
   return false;
}

const char *
px_child_stop(struct px_child *child)
{
   static char text[80];
   char unread;
   int status = 0;

   if (!child->pid)
      return NULL;

   /* close() would not do: younger children hold copies of this end. The
    * child's own end closes when it exits.
    */
   shutdown(child->socket, SHUT_WR);
   while (!child->hung && px_child_receive(child, &unread, 1, EXIT_TIMEOUT_S))
      continue;
   if (child->hung)
      kill(child->pid, SIGKILL);
   waitpid(child->pid, &status, 0);
   close(child->socket);
   child->pid = 0;

   if (child->hung)
      return "gave no answer in time and was killed";
   if (WIFSIGNALED(status))
      snprintf(text, sizeof(text), "died: %s", strsignal(WTERMSIG(status)));
   else
      snprintf(text, sizeof(text), "exited with status %d",
               WEXITSTATUS(status));
   return status ? text : NULL;
}
