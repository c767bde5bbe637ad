# SPDX-License-Identifier: MIT
# shellcheck shell=bash
# One function for each command of ./dev.

# shellcheck source=src/tools/dev/suites.sh
. "$(dirname "${BASH_SOURCE[0]}")/suites.sh"
# shellcheck source=src/tools/dev/dist.sh
. "$(dirname "${BASH_SOURCE[0]}")/dist.sh"

# The subshells keep the build's environment from the user's program.
command_run() {
   (prepare)
   (($# > 0)) || set -- "$build/src/tools/demo/pixelpipe-demo"
   exec "$launcher" "$@"
}

command_bench() {
   (prepare bench frames)
   exec "$launcher" "$build/src/tools/bench/pixelpipe-bench" "$@"
}

command_test() {
   (($# > 0)) || set -- "${all_suites[@]}"
   local groups
   groups=$(package_groups_of_suites "$@")
   # shellcheck disable=SC2086 # a list of words
   prepare $groups
   locked "$build" run_suites "$@"
}

names_c_files() {
   [[ -n $(find "${@/#-/./-}" -name '*.[ch]' -print -quit 2>/dev/null) ]]
}

command_lint() {
   set_up lint bench frames clients
   # Only C needs the build, for its commands and generated headers.
   if (($# == 0)) || names_c_files "$@"; then
      locked "$root" build_main >&2
      if can_cross_build >&2; then
         locked "$root" build_for_aarch64 >&2
      fi
   fi
   python3 "$scripts/lint.py" "$@"
}

command_package() {
   (($# == 0)) || die "package takes no arguments"
   prepare bench package
   locked "$root" make_deb
}

command_dist() {
   local mirror=
   case $#:${1-} in
   0:) ;;
   1:--mirror=?*) mirror=${1#*=} ;;
   2:--mirror) mirror=$2 ;;
   *) die "usage: ./dev dist [--mirror URL]" ;;
   esac
   have apt-get ||
      die "dist needs apt-get, to fetch an old Debian release to build on"
   set_up dist
   mkdir -p "$dist_work"
   locked "$root" need_patched_mesa
   locked "$dist_work" make_dist "$mirror"
   printf '%s\n' "$build"/dist/*
}

command_piglit() {
   prepare piglit xvfb frames clients
   locked "$build" piglit_script run.py "$@"
}

command_piglit_compare() {
   prepare piglit xvfb
   locked "$build" piglit_script compare.py "$@"
}

command_refresh_patches() {
   set_up
   locked "$root" mesa_tree refresh "$@"
}
