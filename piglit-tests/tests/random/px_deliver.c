/* SPDX-License-Identifier: MIT */

/* Making a call: from client memory or a buffer, directly or from a list. */

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>

#include "px_case.h"

#define ARENA_B (64 << 20)
#define GUARD_B (1 << 20)
#define LIST 1

/* The last `size_B` bytes before pages that cannot be touched. */
static uint8_t *
guarded_memory(size_t size_B)
{
   static uint8_t *arena;

   if (!arena) {
      arena = mmap(NULL, ARENA_B + GUARD_B, PROT_READ | PROT_WRITE,
                   MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
      if (arena == MAP_FAILED ||
          mprotect(arena + ARENA_B, GUARD_B, PROT_NONE)) {
         perror("cannot map client memory");
         exit(1);
      }
   }
   if (size_B > ARENA_B) {
      fprintf(stderr, "an image of %zu bytes is too large to test\n", size_B);
      exit(1);
   }
   return arena + ARENA_B - size_B;
}

static void
issue(const struct px_ref_call *call, const struct px_delivery *delivery,
      size_t image_B, void *pixels)
{
   switch (call->command) {
   case PX_REF_DRAW:
      glDrawPixels(call->width, call->height, call->format, call->type, pixels);
      break;
   case PX_REF_BITMAP:
      glBitmap(call->width, call->height, call->origin[0], call->origin[1],
               call->move[0], call->move[1], pixels);
      break;
   case PX_REF_COPY:
      glCopyPixels(call->x, call->y, call->width, call->height, call->format);
      break;
   case PX_REF_READ:
      if (delivery->robust_read) {
         glReadnPixels(call->x, call->y, call->width, call->height,
                       call->format, call->type, (GLsizei)image_B, pixels);
      } else {
         glReadPixels(call->x, call->y, call->width, call->height, call->format,
                      call->type, pixels);
      }
      break;
   }
}

/* A list was unpacked when it was compiled, so these modes must not matter. */
static void
call_list(void)
{
   glPushClientAttrib(GL_CLIENT_PIXEL_STORE_BIT);
   glPixelStorei(GL_UNPACK_SKIP_PIXELS, 3);
   glPixelStorei(GL_UNPACK_ALIGNMENT, 8);
   glPixelStorei(GL_UNPACK_SWAP_BYTES, true);
   glPixelStorei(GL_UNPACK_LSB_FIRST, true);
   glPixelStorei(GL_UNPACK_SKIP_IMAGES, 1);
   glCallList(LIST);
   glPopClientAttrib();
}

struct px_ref_memory
px_deliver(const struct px_ref_call *call, const struct px_ref_store *store,
           const struct px_delivery *delivery, struct px_rng *rng)
{
   static uint8_t *copies;
   const size_t image_B = px_ref_image_size_B(store, call);
   const size_t size_B = delivery->lead_B + image_B + delivery->tail_B;
   const GLenum binding = call->command == PX_REF_READ ? GL_PIXEL_PACK_BUFFER
                                                       : GL_PIXEL_UNPACK_BUFFER;
   uint8_t *memory = guarded_memory(size_B);
   uintptr_t pixels = delivery->lead_B;
   GLuint buffer = 0;

   free(copies);
   copies = px_allocate(2 * size_B);
   px_random_image(call, store->swap_bytes, copies, size_B, rng);
   memcpy(memory, copies, size_B);
   if (delivery->pixel_buffer) {
      glGenBuffers(1, &buffer);
      glBindBuffer(binding, buffer);
      glBufferData(binding, (GLsizeiptr)size_B, memory, GL_DYNAMIC_DRAW);
   } else {
      pixels += (uintptr_t)memory;
   }

   if (delivery->list_mode)
      glNewList(LIST, delivery->list_mode);
   if (delivery->issue)
      delivery->issue(delivery->context, image_B, (void *)pixels);
   else
      issue(call, delivery, image_B, (void *)pixels);
   if (delivery->list_mode)
      glEndList();

   if (buffer)
      glGetBufferSubData(binding, 0, (GLsizeiptr)size_B, memory);
   memcpy(copies + size_B, memory, size_B);
   memset(memory, 0x5a, size_B);
   if (buffer)
      glBufferSubData(binding, 0, (GLsizeiptr)size_B, memory);

   if (delivery->list_mode == GL_COMPILE)
      call_list();
   if (delivery->list_mode)
      glDeleteLists(LIST, 1);
   glDeleteBuffers(1, &buffer);
   return (struct px_ref_memory){copies, copies + size_B, size_B,
                                 delivery->lead_B};
}

bool
px_memory_is_unchanged(const struct px_ref_memory *memory,
                       struct px_ref_verdict *verdict)
{
   if (memcmp(memory->before, memory->after, memory->size_B) == 0)
      return true;
   snprintf(verdict->fault, sizeof(verdict->fault),
            "the client's image was written to");
   return false;
}

bool
px_count_is_right(uint64_t samples_passed, struct px_ref_verdict *verdict)
{
   if (samples_passed >= verdict->min_samples_passed &&
       samples_passed <= verdict->max_samples_passed)
      return true;
   snprintf(verdict->fault, sizeof(verdict->fault),
            "%" PRIu64 " samples passed, should be %" PRIu64 " to %" PRIu64,
            samples_passed, verdict->min_samples_passed,
            verdict->max_samples_passed);
   return false;
}

bool
px_no_gl_error(struct px_ref_verdict *verdict)
{
   const GLenum error = glGetError();

   if (error)
      snprintf(verdict->fault, sizeof(verdict->fault), "GL error %#x", error);
   return !error;
}
