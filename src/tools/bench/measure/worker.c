/* SPDX-License-Identifier: MIT */

#include "worker.h"

#include <stdlib.h>

#include "support/support.h"

/* The worker is a fork, so a workload's pointers to constants hold there. */
struct request {
   enum verb {
      OPEN,
      PICTURE,
      ROUND,
      CLOSE,
   } verb;
   struct px_workload workload;
   double budget_ms;
};

static bool
answer(int socket, const char *column, struct px_trial *trial,
       const struct request *request)
{
   struct px_worker_reply reply = {0};
   struct px_picture picture = {0};
   const char *error;

   switch (request->verb) {
   case OPEN:
      error =
         px_open_trial(trial, column, &request->workload, &reply.memory_MiB);
      if (error)
         PX_SET_TEXT(reply.error, "%s", error);
      else
         px_describe_trial(trial, column, reply.version);
      break;
   case PICTURE:
      picture = px_trial_picture(trial);
      reply.picture_count = picture.count;
      break;
   case ROUND:
      px_time_round(trial, request->budget_ms, &reply.round);
      break;
   case CLOSE:
      px_close_trial(trial);
      break;
   }

   const bool sent =
      px_send(socket, &reply, sizeof(reply)) &&
      px_send(socket, picture.values, picture.count * sizeof(*picture.values));
   free(picture.values);
   return sent;
}

static int
serve(int socket, const void *column)
{
   struct px_trial trial = {0};
   struct request request;

   px_become(column);
   while (px_receive(socket, &request, sizeof(request), PX_WAIT_FOREVER) &&
          answer(socket, column, &trial, &request))
      continue;
   px_close_trial(&trial);
   return EXIT_SUCCESS;
}

static bool
give_up(struct px_worker *worker, const char *error)
{
   const char *ending = px_child_stop(&worker->child);
   char number[16] = "";

   if (!error)
      error = ending ? ending : "exited early";
   if (worker->workload->number)
      PX_SET_TEXT(number, "%d ", worker->workload->number);
   px_complain("%s%s: the %s worker %s", number, worker->workload->name,
               worker->column, error);
   return false;
}

static bool
ask(struct px_worker *worker, enum verb verb, double budget_ms)
{
   const struct request request = {verb, *worker->workload, budget_ms};

   if (!px_send(worker->child.socket, &request, sizeof(request)) ||
       !px_child_receive(&worker->child, &worker->reply, sizeof(worker->reply),
                         worker->timeout_s + budget_ms / 1e3))
      return give_up(worker, NULL);
   return !worker->reply.error[0] || give_up(worker, worker->reply.error);
}

bool
px_worker_open(struct px_worker *worker, const struct px_workload *workload)
{
   worker->workload = workload;
   return (worker->child.pid ||
           px_child_start(&worker->child, serve, worker->column)) &&
          ask(worker, OPEN, 0);
}

bool
px_worker_picture(struct px_worker *worker, struct px_picture *picture)
{
   if (!ask(worker, PICTURE, 0))
      return false;

   const size_t size_B = worker->reply.picture_count * sizeof(*picture->values);
   picture->values = px_resize(picture->values, size_B);
   picture->count = worker->reply.picture_count;
   return px_child_receive(&worker->child, picture->values, size_B,
                           worker->timeout_s) ||
          give_up(worker, NULL);
}

bool
px_worker_round(struct px_worker *worker, double budget_ms)
{
   return ask(worker, ROUND, budget_ms);
}

bool
px_worker_close(struct px_worker *worker)
{
   return ask(worker, CLOSE, 0);
}

bool
px_worker_stop(struct px_worker *worker)
{
   const char *ending = px_child_stop(&worker->child);

   if (ending)
      px_complain("after its last workload, the %s worker %s", worker->column,
                  ending);
   return !ending;
}
