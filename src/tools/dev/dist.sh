# SPDX-License-Identifier: MIT
# shellcheck shell=bash
# Builds the archive and the wheel against an old Debian release.

# shellcheck source=src/tools/dev/base.sh
. "$(dirname "${BASH_SOURCE[0]}")/base.sh"
# shellcheck source=src/tools/dev/deb.sh
. "$(dirname "${BASH_SOURCE[0]}")/deb.sh"

# Linked in and hidden, so that a program's own versions of them do not matter.
static_libraries=(stdc++ jansson pixman-1 png16 z zstd)

# replace_library NAME OTHERS: has -lNAME lead to the C on standard input, hidden,
# and then to the OTHERS.
replace_library() {
   local name
   in_root base gcc -O2 -fPIC -fno-builtin -fvisibility=hidden -xc -c - \
      -o "/usr/lib/own_$1.o"
   in_root base ar rcs "/usr/lib/libown_$1.a" "/usr/lib/own_$1.o"
   name=$(echo "$dist_work"/base/usr/lib/*/"lib$1.so")
   echo "GROUP(-lown_$1 $2)" >"$name.new"
   mv "$name.new" "$name"
}

# glibc 2.29 gave five functions of libm new versions, which only skip System
# V's error handling. Nothing else in use is newer than 2.28, which many clusters
# run, so -lm is made to lead to the earlier versions.
use_earlier_libm() {
   local version
   version=$(nm --dynamic "$dist_work"/base/lib/*/libm.so.6 |
      sed -n 's/.* pow@G/G/p')
   replace_library m -l:libm.so.6 <<END
#define EARLIER(name, parameters, arguments) \\
   double earlier_##name parameters; \\
   __asm__(".symver earlier_" #name ", " #name "@$version"); \\
   double name parameters { return earlier_##name arguments; }
EARLIER(exp, (double x), (x))
EARLIER(exp2, (double x), (x))
EARLIER(log, (double x), (x))
EARLIER(log2, (double x), (x))
EARLIER(pow, (double x, double y), (x, y))
END
}

# LLVM asks terminfo only whether to colour its messages. libtinfo cannot be
# linked in, and other systems' copies lack Debian's symbol versions.
do_without_terminfo() {
   replace_library tinfo '' <<END
int setupterm(const char *name, int file, int *error) { return -1; }
int tigetnum(const char *name) { return -1; }
void *set_curterm(void *terminal) { return 0; }
int del_curterm(void *terminal) { return 0; }
END
}

# Each step can be repeated.
adapt_base() {
   local base=$dist_work/base name
   # The linker takes an archive where it finds no shared library.
   for name in "${static_libraries[@]}"; do
      rm -f "$base"/usr/lib/{*,gcc/*/*}/"lib$name.so"
   done
   # Mesa asks for libdrm 2.4.109 for one function, which only code that the
   # linker drops here calls. The link would fail if that changed.
   if ! grep -q drmGetDeviceFromDevId "$base/usr/include/xf86drm.h"; then
      sed -i 's/^Version: .*/Version: 2.4.109/' "$base"/usr/lib/*/pkgconfig/libdrm.pc
      sed -i '/^extern int drmGetDevice2/a\
extern int drmGetDeviceFromDevId(dev_t, uint32_t, drmDevicePtr *);' \
         "$base/usr/include/xf86drm.h"
   fi
   use_earlier_libm
   do_without_terminfo
   # The release's own meson is too old for Mesa.
   printf '%s\n' '#!/usr/bin/python3' 'import sys' \
      'from mesonbuild import mesonmain' 'sys.exit(mesonmain.main())' |
      install -D /dev/stdin "$base/usr/local/bin/meson"
}

meson_modules() {
   PYTHONPATH=$cache/meson python3 -c \
      'import mesonbuild; print(mesonbuild.__path__[0])' ||
      die "python3 cannot import mesonbuild; install Debian's meson"
}

# in_base COMMAND...: the checkout is /source there, and $dist_work is /dist.
in_base() {
   local modules
   modules=$(meson_modules)
   in_root base --bind "$root" /source --bind "$dist_work" /dist \
      --ro-bind "$modules" /usr/local/bin/mesonbuild \
      --setenv CCACHE_DIR /dist/ccache --setenv PYTHONDONTWRITEBYTECODE 1 \
      --setenv CC 'ccache gcc' --setenv CXX 'ccache g++' \
      --setenv LLVM_CONFIG /usr/lib/llvm-16/bin/llvm-config "$@"
}

build_in_base() {
   local folder=$dist_work/build hidden link options
   hidden=$(printf 'lib%s.a:' "${static_libraries[@]}")
   link="-static-libgcc -Wl,--exclude-libs=${hidden%:} -Wl,-rpath,\$ORIGIN"
   options=(--prefix=/pixelpipe -Dtests=false -Dmesa:shared-llvm=disabled
      "-Dc_link_args=$link" "-Dcpp_link_args=$link")
   if [[ $folder.txt -ot $dist_work/base.txt ]]; then
      say "compiling Mesa for the old release: about six minutes on two cores"
      rm -rf "$folder"
      in_base meson setup /dist/build /source "${options[@]}"
   elif [[ $(<"$folder.txt") != "${options[*]}" ]]; then
      in_base meson setup --reconfigure --clearcache /dist/build /source \
         "${options[@]}"
   fi
   echo "${options[*]}" >"$folder.txt"
   in_base ninja -C /dist/build
}

# pack_dist: the files appear in build/dist only when both are whole.
pack_dist() (
   local stage=$dist_work/stage version archives=(libgcc_eh.a libLLVMCore.a) name
   umask 022
   rm -rf "$stage"
   mkdir -p "$stage/dist"
   in_base meson install -C /dist/build --no-rebuild --quiet --destdir /dist/stage
   # C's symbols are small, and profilers and the allocation tests read them.
   in_base find /dist/stage -type f -name '*.so*' -exec strip --strip-debug \
      --keep-file-symbols --wildcard --strip-symbol='_Z*' \
      --strip-symbol='_GLOBAL__*' --strip-symbol='.L*' {} +
   drop_development_files "$stage/pixelpipe"
   stage_documents "$stage/pixelpipe"
   for name in "${static_libraries[@]}"; do
      archives+=("lib$name.a")
   done
   version=$(build=$dist_work/build build_fact projectinfo 'facts["version"]')
   python3 "$scripts/dist_files.py" "$stage/pixelpipe" "$dist_work/base" \
      "$stage/dist" "$version" "${archives[@]}"
   rm -rf "$build/dist"
   mv "$stage/dist" "$build/dist"
   rm -rf "$stage"
)

# make_dist MIRROR
make_dist() {
   bwrap --ro-bind / / true ||
      die "bwrap cannot make a namespace here; run ./dev dist as root"
   need_root base "$1" bare build
   need_root bare "$1" bare test
   adapt_base
   build_in_base
   say "packing the archive and the wheel"
   pack_dist
   python3 "$scripts/tally.py" tap python3 "$scripts/tests/test_dist.py" \
      "$build"/dist/*.tar.xz "$build"/dist/*.whl "$dist_work/bare"
}
