/* SPDX-License-Identifier: MIT */

/* Memory that is shared through a file descriptor.
 *
 * Few machines give a test /dev/udmabuf, so this program stands in for it. All
 * the device does is to make a second descriptor for the pages of a memfd.
 */

#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <fcntl.h>
#include <linux/udmabuf.h>
#include <stdarg.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "px_texels.h"

static bool mocks_device;
static int device = -1;

int px_open(const char *path, int flags, ...) __asm__("open64");
int px_ioctl(int fd, unsigned long request, ...) __asm__("ioctl");

int
px_open(const char *path, int flags, ...)
{
   const bool creates = flags & O_CREAT || (flags & O_TMPFILE) == O_TMPFILE;
   va_list rest;

   va_start(rest, flags);
   const mode_t mode = creates ? va_arg(rest, mode_t) : 0;
   va_end(rest);

   if (mocks_device && !strcmp(path, "/dev/udmabuf"))
      return device = memfd_create("udmabuf", MFD_CLOEXEC);
   return (int)syscall(SYS_openat, AT_FDCWD, path, flags, mode);
}

int
px_ioctl(int fd, unsigned long request, ...)
{
   va_list rest;

   va_start(rest, request);
   void *argument = va_arg(rest, void *);
   va_end(rest);

   if (mocks_device && fd == device && request == UDMABUF_CREATE)
      return dup((int)((struct udmabuf_create *)argument)->memfd);
   return (int)syscall(SYS_ioctl, fd, request, argument);
}

static void
mock_device(void)
{
   mocks_device = true;
}

struct exported {
   int fd;
   EGLint stride_B, offset_B;
};

static EGLImage
make_image(GLuint texture, int level)
{
   return eglCreateImage(
      eglGetCurrentDisplay(), eglGetCurrentContext(), EGL_GL_TEXTURE_2D,
      (EGLClientBuffer)(uintptr_t)texture,
      (const EGLAttrib[]){EGL_GL_TEXTURE_LEVEL, level, EGL_NONE});
}

static struct exported
export_image(EGLImage image)
{
   const PFNEGLEXPORTDMABUFIMAGEMESAPROC function =
      (PFNEGLEXPORTDMABUFIMAGEMESAPROC)eglGetProcAddress(
         "eglExportDMABUFImageMESA");
   struct exported memory = {-1, 0, 0};

   PX_EXPECT(function(eglGetCurrentDisplay(), image, &memory.fd,
                      &memory.stride_B, &memory.offset_B));
   eglDestroyImage(eglGetCurrentDisplay(), image);
   return memory;
}

static int
byte_at(int fd, off_t offset_B)
{
   GLubyte byte;

   glFinish();
   return pread(fd, &byte, 1, offset_B) == 1 ? byte : -1;
}

static int
exported_red(struct exported memory, int x, int y)
{
   return byte_at(memory.fd, memory.offset_B + y * memory.stride_B + 4 * x);
}

static void
glyphs_follow_a_target_that_is_exported(void)
{
   EGLImage image = make_image(px_bind_texture_framebuffer(GL_RGBA8), 0);

   px_clear_rect(0, 0, PX_WIDTH, PX_HEIGHT, 0);
   glFinish();
   px_set_color(px_opaque_red(7));
   glWindowPos2i(0, 1);
   for (int i = 0; i < 3; i++)
      px_draw_solid_bitmap(1, 1);

   const struct exported memory = export_image(image);

   px_draw_solid_bitmap(1, 1);
   PX_EXPECT_EQUAL(exported_red(memory, 2, 1), 7);
   PX_EXPECT_EQUAL(exported_red(memory, 3, 1), 7);
}

static void
scenes_under_way_reach_the_exported_memory(void)
{
   const GLuint texture = px_bind_new_texture(GL_TEXTURE_2D);

   glTexStorage2D(GL_TEXTURE_2D, 1, GL_RGBA8, 1024, 1024);
   px_attach_to_new_framebuffer(texture);
   glViewport(0, 0, 1024, 1024);

   EGLImage image = make_image(texture, 0);

   px_clear_rect(0, 0, 1024, 1024, 0);
   glEnable(GL_BLEND);
   glBlendFunc(GL_ONE, GL_ONE);
   for (int i = 0; i < 50; i++)
      px_fill_window(px_opaque_red(1));
   glFlush();

   const struct exported memory = export_image(image);

   for (int i = 0; i < 1024; i += 64)
      PX_EXPECT_EQUAL(exported_red(memory, i, i), 50);
}

static void
bound_sampler_sees_what_others_write_after_an_export(void)
{
   const GLuint texture = px_bind_new_texture(GL_TEXTURE_2D);

   px_define_level(GL_TEXTURE_2D, 0, GL_RGBA8, 8, 1);

   EGLImage image = make_image(texture, 0);

   glEnable(GL_TEXTURE_2D);
   glRecti(-1, -1, 1, 1);
   glFinish();

   const struct exported memory = export_image(image);

   PX_EXPECT_EQUAL(pwrite(memory.fd, "\2\0\0\xff", 4, memory.offset_B), 4);
   glRecti(-1, -1, 1, 1);
   PX_EXPECT_REDS(1, 1, 2);
}

static void
export_of_a_level_tells_where_that_is(void)
{
   const GLuint texture = px_bind_new_texture(GL_TEXTURE_2D);

   glTexStorage2D(GL_TEXTURE_2D, 7, GL_RGBA8, 64, 64);
   glClearTexImage(texture, 0, GL_RED, GL_UNSIGNED_BYTE, NULL);
   glClearTexImage(texture, 1, GL_RED, GL_UNSIGNED_BYTE, NULL);
   glTexSubImage2D(GL_TEXTURE_2D, 1, 2, 3, 1, 1, GL_RED, GL_UNSIGNED_BYTE,
                   &(GLubyte){9});
   PX_EXPECT_EQUAL(exported_red(export_image(make_image(texture, 1)), 2, 3), 9);
}

#define HEADER_B 4096
#define MEMORY_B 8192
#define PROC(type, name) ((type)eglGetProcAddress(name))

/* As lavapipe exports it. The tag is the start of the SHA-1 of "llvmpipe", and
 * the offset is repeated just before the data.
 */
static int
import_memory(GLuint *memory)
{
   const struct {
      size_t size_B, offset_B;
      GLubyte tag[16];
   } header = {HEADER_B + MEMORY_B,
               HEADER_B,
               {0x6c, 0xb9, 0xee, 0x07, 0x4a, 0x0b, 0xad, 0x7b, 0x01, 0x2e,
                0x1b, 0xe9, 0x69, 0x7e, 0x53, 0x0f}};
   const int fd = memfd_create("memory", MFD_CLOEXEC);

   if (ftruncate(fd, HEADER_B + MEMORY_B) ||
       write(fd, &header, sizeof(header)) < 0 ||
       pwrite(fd, &header.offset_B, sizeof(size_t), HEADER_B - sizeof(size_t)) <
          0)
      exit(1);
   PROC(PFNGLCREATEMEMORYOBJECTSEXTPROC, "glCreateMemoryObjectsEXT")(1, memory);

   const PFNGLIMPORTMEMORYFDEXTPROC import =
      PROC(PFNGLIMPORTMEMORYFDEXTPROC, "glImportMemoryFdEXT");

   import(*memory, MEMORY_B, GL_HANDLE_TYPE_OPAQUE_FD_EXT, dup(fd));
   return fd;
}

static void
textures_lie_at_their_offsets_in_a_memory_object(void)
{
   const PFNGLTEXSTORAGEMEM2DEXTPROC store =
      PROC(PFNGLTEXSTORAGEMEM2DEXTPROC, "glTexStorageMem2DEXT");
   GLuint memory;
   const int fd = import_memory(&memory);

   for (int i = 0; i < 2; i++) {
      const GLuint texture = px_bind_new_texture(GL_TEXTURE_2D);

      store(GL_TEXTURE_2D, 1, GL_RGBA8, 8, 8, memory, (GLuint64)i * 4096);
      px_attach_to_new_framebuffer(texture);
      px_draw_color(0, 0, px_opaque_red(5 + i));
   }
   PX_EXPECT_EQUAL(byte_at(fd, HEADER_B), 5);
   PX_EXPECT_EQUAL(byte_at(fd, HEADER_B + 4096), 6);

   px_bind_new_texture(GL_TEXTURE_2D);
   store(GL_TEXTURE_2D, 1, GL_RGBA8, 8, 8, memory, MEMORY_B - 64);
   PX_EXPECT(glGetError() != GL_NO_ERROR);
}

static void
pack_buffer_lies_at_its_offset_in_a_memory_object(void)
{
   const PFNGLBUFFERSTORAGEMEMEXTPROC store =
      PROC(PFNGLBUFFERSTORAGEMEMEXTPROC, "glBufferStorageMemEXT");
   GLuint memory;
   const int fd = import_memory(&memory);

   glBindBuffer(GL_PIXEL_PACK_BUFFER, 1);
   store(GL_PIXEL_PACK_BUFFER, 64, memory, 256);
   px_fill_window(px_opaque_red(8));
   glReadPixels(0, 0, 1, 1, GL_RED, GL_UNSIGNED_BYTE, NULL);
   PX_EXPECT_EQUAL(byte_at(fd, HEADER_B + 256), 8);
}

static const struct px_test tests[] = {
   PX_TEST(glyphs_follow_a_target_that_is_exported),
   PX_TEST(scenes_under_way_reach_the_exported_memory),
   PX_TEST(bound_sampler_sees_what_others_write_after_an_export),
   PX_TEST(export_of_a_level_tells_where_that_is),
   PX_TEST(textures_lie_at_their_offsets_in_a_memory_object),
   PX_TEST(pack_buffer_lies_at_its_offset_in_a_memory_object),
   {0},
};

const struct px_suite px_suite_exports = {
   "exports", tests, {PX_PLATFORM_EGL}, .prepare = mock_device};
