# SPDX-License-Identifier: MIT
# shellcheck shell=bash disable=SC2034
# The paths and the few helpers that all of ./dev shares.

# Without this, errexit is off inside $(...).
shopt -s inherit_errexit

scripts=$(dirname "$(realpath "${BASH_SOURCE[0]}")")
root=${scripts%/src/tools/dev}
build=$root/build
cache=${XDG_CACHE_HOME:-$HOME/.cache}/pixelpipe
launcher=$build/src/tools/launcher/pixelpipe-run

say() {
   printf 'dev: %s\n' "$*" >&2
}

die() {
   say "$@"
   exit 1
}

have() {
   command -v "$1" >/dev/null
}

# wrap_value KEY: a value of subprojects/mesa.wrap.
wrap_value() {
   sed -n "s/^$1 *= *//p" "$root/subprojects/mesa.wrap"
}

# locked PATH COMMAND...: runs COMMAND in a subshell while holding a lock on an
# existing file or folder. The kernel drops the lock however the holder ends.
locked() {
   (
      if ! flock --nonblock 9; then
         say "waiting for another ./dev that is using $1"
         flock 9
      fi
      "${@:2}" 9<&-
   ) 9<"$1"
}

# The environment of the build tools, which a user's program never sees.
use_build_environment() {
   # A version manager's python3 or flake8 must not hide what apt installed.
   if have dpkg-query; then
      PATH=/usr/bin:$PATH
   fi
   # With paths relative to the checkout, every clone shares one cache.
   export CCACHE_DIR=$cache/ccache CCACHE_BASEDIR=$root CCACHE_NOHASHDIR=1
   export PYTHONDONTWRITEBYTECODE=1
}
