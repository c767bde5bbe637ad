# SPDX-License-Identifier: MIT
# shellcheck shell=bash
# Takes a checkout from any state to an up-to-date build. Every step can be
# interrupted and run again.

# shellcheck source=src/tools/dev/fetch.sh
. "$(dirname "${BASH_SOURCE[0]}")/fetch.sh"

# mesa_tree ACTION ARGS...
mesa_tree() {
   locked "$cache" need_mesa_archive
   python3 "$scripts/mesa_tree.py" "$root/subprojects" "$1" "$mesa_archive" \
      "${@:2}"
}

need_patched_mesa() {
   local status=0
   python3 "$scripts/mesa_tree.py" "$root/subprojects" is-current || status=$?
   ((status == 1)) || return "$status"
   mesa_tree apply
}

# configure FOLDER OPTION...: meson writes build.ninja last, so a folder without
# one was never configured to the end.
configure() {
   [[ -f $1/build.ninja ]] && return
   rm -rf "$1/meson-private"
   meson setup "$1" "$root" "${@:2}"
}

# meson does not look again for an optional library that it once missed. A folder
# without a record was configured by hand, with who knows what installed.
configure_main() {
   local record=$build/missing-packages.txt missing
   missing=$(missing_packages bench frames clients)
   if [[ ! -f $build/build.ninja ]]; then
      say "the first build compiles Mesa: about eight minutes on two cores"
      configure "$build"
   elif [[ ! -f $record || $(<"$record") != "$missing" ]]; then
      meson configure --clearcache "$build"
      meson setup --reconfigure "$build" "$root"
   fi
   echo "$missing" >"$record"
}

build_main() {
   need_patched_mesa
   configure_main
   (cd "$build" && ninja)
}

# build_library VARIANT OPTION...: the pipeline, the kernels and their tests,
# without Mesa or GL, in build/variants/VARIANT.
build_library() {
   local folder=$build/variants/$1
   configure "$folder" -Ddriver=false -Dtools=false "${@:2}"
   ninja -C "$folder"
}

build_sanitized() {
   build_library sanitize -Db_sanitize=address,undefined -Db_lundef=false \
      -Dbuildtype=debug -Doptimization=1 -Dc_args=-fno-sanitize-recover=all
}

# Tracing comparisons would spend the time on pixels, not on requests. Only gcc
# defines the macro itself, and not every instrumented loop can be unrolled.
build_fuzzer() {
   local flags=(-fsanitize=fuzzer-no-link -fno-sanitize-coverage=trace-cmp
      -fno-sanitize-recover=all -D__SANITIZE_ADDRESS__ -Wno-pass-failed)
   CC=clang configure "$build/variants/fuzz" -Ddriver=false \
      -Db_sanitize=address,undefined -Db_lundef=false -Dbuildtype=debug \
      -Doptimization=1 -Dc_args="${flags[*]}"
   ninja -C "$build/variants/fuzz" piglit-tests/robust/px-fuzz
}

build_for_aarch64() {
   build_library aarch64 --cross-file "$scripts/aarch64.ini" -Db_ndebug=false
}

# Fails on aarch64 too, where the main build has NEON already.
can_cross_build() {
   [[ $(uname -m) != aarch64 ]] && locked "$root" need_packages cross
}

# set_up GROUP...: the tools, with the build's packages and those of the groups.
set_up() {
   use_build_environment
   mkdir -p "$cache"
   locked "$root" need_packages build "$@"
   need_meson
} </dev/null >&2

# prepare GROUP...: leaves standard input and output to the program that follows.
prepare() {
   set_up "$@"
   locked "$root" build_main
} </dev/null >&2
