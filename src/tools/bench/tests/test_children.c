/* SPDX-License-Identifier: MIT */

#include <signal.h>

#include "check.h"
#include "px_child.h"

#define PATIENCE_S 60

/* More than a socket holds, so that both ends have to loop. */
static char message[1 << 20];

static int
echo(int socket, const void *unused)
{
   (void)unused;
   while (px_receive(socket, message, sizeof(message), PX_WAIT_FOREVER))
      px_send(socket, message, sizeof(message));
   return 0;
}

static int
end_by(int socket, const void *signal_number)
{
   (void)socket;
   if (signal_number)
      raise(*(const int *)signal_number);
   return 3;
}

static void
an_older_child_answers_and_stops_beside_a_younger(void)
{
   struct px_child older, younger;

   CHECK(px_child_start(&older, echo, NULL));
   CHECK(px_child_start(&younger, echo, NULL));
   message[sizeof(message) - 1] = 'z';
   CHECK(px_send(older.socket, message, sizeof(message)));
   message[sizeof(message) - 1] = 0;
   CHECK(px_child_receive(&older, message, sizeof(message), PATIENCE_S));
   CHECK(message[sizeof(message) - 1] == 'z');
   CHECK(!px_child_stop(&older));
   CHECK(!px_child_stop(&younger));
}

static const char *
ending(const int *signal_number, double timeout_s)
{
   struct px_child child;

   CHECK(px_child_start(&child, end_by, signal_number));
   CHECK(!px_child_receive(&child, message, 1, timeout_s));
   return px_child_stop(&child);
}

static void
a_failure_a_death_and_a_hang_are_told_apart(void)
{
   const char *text = ending(NULL, PATIENCE_S);
   CHECK_HAS(text, "status 3");
   text = ending(&(int){SIGKILL}, PATIENCE_S);
   CHECK_HAS(text, "died");
   text = ending(&(int){SIGSTOP}, 0.01);
   CHECK_HAS(text, "no answer");
}

static void
a_renderer_is_known_by_its_first_word(void)
{
   CHECK(px_renderer_is("pixelpipe (avx2, llvmpipe)", "pixelpipe"));
   CHECK(!px_renderer_is("pixelpipe (avx2, llvmpipe)", "llvmpipe"));
   CHECK(px_renderer_is("softpipe", "softpipe"));
   CHECK(!px_renderer_is("softpipe", "soft"));
}

const struct px_bench_test px_bench_tests[] = {
   TEST(an_older_child_answers_and_stops_beside_a_younger),
   TEST(a_failure_a_death_and_a_hang_are_told_apart),
   TEST(a_renderer_is_known_by_its_first_word),
   {0},
};
