/* SPDX-License-Identifier: MIT */

/* A library whose soname is libOSMesa.so, and which only needs libOSMesa.so.8.
 * dlsym on it searches that one too. It stands in for the symbolic link where a
 * link cannot serve: in a wheel, and in a process that is already running.
 */

extern void *OSMesaGetCurrentContext(void);

/* The linker would drop a dependency that nothing uses. */
void *(*const px_osmesa_alias)(void) = OSMesaGetCurrentContext;
