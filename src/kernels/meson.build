# SPDX-License-Identifier: MIT

# A fused multiply-add rounds differently, and only some tiers have one.
exact_float_args = ['-ffp-contract=off', '-fno-math-errno']

families = [
  'bits', 'blend', 'convert', 'fragment', 'lerp', 'lookup', 'mean', 'move',
  'packed', 'repack', 'shuffle', 'wide',
]
scalar_files = files('px_tables.c', 'px_tiers.c')
vector_files = []
foreach family : families
  scalar_files += files('scalar' / family + '.c')
  vector_files += files('vector' / family + '.c')
endforeach

# Each tier is a library of its own, so that its flags reach no other code.
# px_tiers.c asks the CPU for the same features.
avx2_args = ['-mavx2', '-mbmi2', '-mf16c']
# Before 11, gcc moves an unaligned vector in halves, for CPUs that lack AVX2.
if cc.get_id() == 'gcc' and cc.version().version_compare('< 11')
  avx2_args += [
    '-mno-avx256-split-unaligned-load', '-mno-avx256-split-unaligned-store',
  ]
endif
known_tiers = {
  'sse4' : ['x86_64', 16, ['-msse4.1']],
  'avx2' : ['x86_64', 32, avx2_args],
  'avx512' : [
    'x86_64', 64,
    avx2_args + ['-mavx512bw', '-mavx512dq', '-mavx512vl', '-mavx512vbmi'],
  ],
  'neon' : ['aarch64', 16, []],
}

tier_libs = []
tier_defines = []
foreach tier, about : known_tiers
  if tier in get_option('tiers') and about[0] == host_machine.cpu_family()
    tier_defines += '-DPX_HAVE_' + tier.to_upper()
    tier_libs += static_library(
      'px_kernels_' + tier,
      vector_files,
      c_args : [
        exact_float_args, about[2],
        '-DPX_TIER=' + tier, '-DPX_VECTOR_B=@0@'.format(about[1]),
      ],
      include_directories : inc_pixelpipe,
      gnu_symbol_visibility : 'hidden',
    )
  endif
endforeach

lib_kernels = static_library(
  'px_kernels',
  scalar_files,
  c_args : [exact_float_args, tier_defines],
  include_directories : inc_pixelpipe,
  link_with : tier_libs,
  gnu_symbol_visibility : 'hidden',
)

dep_kernels = declare_dependency(
  link_with : lib_kernels,
  include_directories : inc_pixelpipe,
  dependencies : dep_m,
)

if get_option('tests')
  subdir('tests')
endif
