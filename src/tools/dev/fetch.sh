# SPDX-License-Identifier: MIT
# shellcheck shell=bash
# Brings Mesa's archive and a recent meson into the user's cache.

# shellcheck source=src/tools/dev/packages.sh
. "$(dirname "${BASH_SOURCE[0]}")/packages.sh"

# Debian's source package with the archive that subprojects/mesa.wrap pins.
backports_suite=bookworm-backports
backports_mesa=mesa=25.0.7-2~bpo12+1
oldest_meson=1.1.0

mesa_archive=$cache/$(wrap_value source_filename)
downloads=$cache/downloads

# Prints the Debian mirror that the user's apt is set up for.
debian_mirror() {
   local mirror
   have apt-get || return
   # shellcheck disable=SC2016 # apt expands these
   mirror=$(apt-get indextargets --no-release-info \
      --format '$(REPO_URI) $(RELEASE)' |
      awk '$2 ~ /^(bookworm|trixie|stable|oldstable)$/ && !n++ { print $1 }')
   if [[ -z $mirror ]]; then
      say "apt's sources name no Debian mirror"
      return 1
   fi
   echo "$mirror"
}

# private_apt FOLDER ARGS...: apt-get on FOLDER/sources.list alone. It needs no
# root, leaves the system's apt as it is, and continues partial downloads.
private_apt() {
   apt-get -q -o "Dir::Etc::SourceList=$1/sources.list" \
      -o "Dir::Etc::SourceParts=$1/parts" -o "Dir::State::Lists=$1/lists" \
      -o Dir::Cache::pkgcache= -o Dir::Cache::srcpkgcache= \
      -o "APT::Sandbox::User=$(id -un)" "${@:2}"
}

# apt_backports ARGS...: apt-get in the downloads folder, on the backports of
# the user's own mirror.
apt_backports() {
   local state=$cache/apt mirror
   local keyring=/usr/share/keyrings/debian-archive-keyring.gpg
   mirror=$(debian_mirror) || return
   mkdir -p "$state/parts" "$state/lists/partial" "$downloads"
   printf "%s [signed-by=$keyring] %s $backports_suite main\n" \
      deb "$mirror" deb-src "$mirror" >"$state/sources.list"
   private_apt "$state" update &&
      (cd "$downloads" && private_apt "$state" "$@")
}

is_pinned_mesa() {
   [[ -f $1 && $(sha256sum <"$1") == "$(wrap_value source_hash) "* ]]
}

# adopt_archive FILE: a complete download becomes the cached archive, or goes.
adopt_archive() {
   if is_pinned_mesa "$1"; then
      mv "$1" "$mesa_archive"
   else
      say "discarding $1: its sha256 is not the one in subprojects/mesa.wrap"
      rm -f "$1"
      return 1
   fi
}

download_from_upstream() {
   local partial=$downloads/${mesa_archive##*/}.part
   mkdir -p "$downloads"
   curl --fail --location --progress-bar --connect-timeout 15 \
      --speed-limit 1000 --speed-time 60 --continue-at - \
      --output "$partial" "$(wrap_value source_url)" && adopt_archive "$partial"
}

download_from_debian() {
   local version=${backports_mesa#*=}
   apt_backports source --download-only --tar-only "$backports_mesa" &&
      adopt_archive "$downloads/mesa_${version%%-*}.orig.tar.xz"
}

need_mesa_archive() {
   is_pinned_mesa "$mesa_archive" && return
   say "downloading ${mesa_archive##*/} into $cache"
   download_from_upstream && return
   say "trying Debian's copy of the same archive"
   download_from_debian && return
   die "could not get Mesa; save $(wrap_value source_url) as $mesa_archive"
}

is_recent_meson_version() {
   printf '%s\n' "$oldest_meson" "$1" | sort --version-sort --check=quiet
}

# meson finds its modules when they lie beside it, so the unpacked copy runs
# with no PYTHONPATH, also when ninja calls it.
unpack_backported_meson() {
   local unpacked=$downloads/meson
   say "downloading meson from $backports_suite into $cache"
   rm -rf "$unpacked" "$cache/meson"
   apt_backports download "meson/$backports_suite" ||
      die "could not get meson; install version $oldest_meson or later"
   dpkg-deb --extract "$downloads"/meson_*.deb "$unpacked"
   mv "$unpacked/usr/lib/python3/dist-packages/mesonbuild" "$unpacked/usr/bin/"
   mv "$unpacked/usr/bin" "$cache/meson"
   rm -rf "$unpacked" "$downloads"/meson_*.deb
}

provide_meson() {
   if [[ -x $cache/meson/meson ]] ||
      is_recent_meson_version "$(meson --version 2>/dev/null)"; then
      return
   elif ! have apt-get; then
      die "install meson $oldest_meson or later"
   elif is_recent_meson_version "$(offered_version meson)"; then
      install_packages meson
   else
      unpack_backported_meson
   fi
}

# Puts a meson that can build Mesa on PATH.
need_meson() {
   locked "$cache" provide_meson
   PATH=$cache/meson:$PATH
}
