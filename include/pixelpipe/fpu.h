/* SPDX-License-Identifier: MIT */

/* Our arithmetic needs rounding to nearest, denormals kept and traps off,
 * whatever the application or a rasteriser thread has set.
 */

#ifndef PIXELPIPE_FPU_H
#define PIXELPIPE_FPU_H

#include <stdint.h>

#if defined(__x86_64__)

#define PX_FPU_DEFAULT 0x1f80u
#define PX_FPU_MODE_BITS 0xffc0u

static inline uint64_t
px_fpu_get(void)
{
   uint32_t csr;
   __asm__ volatile("stmxcsr %0" : "=m"(csr) : : "memory");
   return csr;
}

static inline void
px_fpu_set(uint64_t state)
{
   const uint32_t csr = (uint32_t)state;
   __asm__ volatile("ldmxcsr %0" : : "m"(csr) : "memory");
}

#elif defined(__aarch64__)

#define PX_FPU_DEFAULT 0u
#define PX_FPU_MODE_BITS UINT64_MAX

static inline uint64_t
px_fpu_get(void)
{
   uint64_t fpcr;
   __asm__ volatile("mrs %0, fpcr" : "=r"(fpcr) : : "memory");
   return fpcr;
}

static inline void
px_fpu_set(uint64_t state)
{
   __asm__ volatile("msr fpcr, %0" : : "r"(state) : "memory");
}

#else
#error "pixelpipe runs on x86-64 and AArch64"
#endif

/* Returns what px_fpu_leave() needs. Writing the mode is slow, and rarely
 * needed on the application's thread.
 */
static inline uint64_t
px_fpu_enter(void)
{
   const uint64_t saved = px_fpu_get();
   if ((saved & PX_FPU_MODE_BITS) != PX_FPU_DEFAULT)
      px_fpu_set(PX_FPU_DEFAULT);
   return saved;
}

static inline void
px_fpu_leave(uint64_t saved)
{
   if ((saved & PX_FPU_MODE_BITS) != PX_FPU_DEFAULT)
      px_fpu_set(saved);
}

#endif
