/* SPDX-License-Identifier: MIT */

/* The helper with which pixelpipe-run asks the dynamic loader about libraries.
 * For each argument that does not load, it prints a line: the argument, a tab,
 * and the loader's reason. It needs libc alone, so it runs where they do not.
 */

#include <dlfcn.h>
#include <stdio.h>

int
main(int argc, char **argv)
{
   for (int i = 1; i < argc; i++) {
      if (!dlopen(argv[i], RTLD_NOW | RTLD_LOCAL))
         printf("%s\t%s\n", argv[i], dlerror());
   }
   return 0;
}
