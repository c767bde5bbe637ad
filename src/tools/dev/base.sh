# SPDX-License-Identifier: MIT
# shellcheck shell=bash
# Makes roots of an old Debian release, and runs commands in them. Packages are
# unpacked and never configured, so none of this needs root.

# shellcheck source=src/tools/dev/build.sh
. "$(dirname "${BASH_SOURCE[0]}")/build.sh"

base_suite=bullseye
dist_work=$build/variants/dist

# base_packages GROUP: the names that base-packages.txt has in that group.
base_packages() {
   awk -v group="$1" '$1 == group { print $2 }' "$scripts/base-packages.txt"
}

# apt_base ARGS...: apt-get for a machine of that release with nothing installed.
apt_base() {
   local state=$dist_work/apt
   private_apt "$state" -o "Dir::State::Status=$state/status" \
      -o "Dir::State::Extended_States=$state/extended_states" \
      -o "Dir::Cache::Archives=$state/archives" \
      -o Dir::Etc::Preferences=/dev/null -o "Dir::Etc::PreferencesParts=$state/parts" \
      -o APT::Default-Release= -o Debug::NoLocking=true \
      -o APT::Install-Recommends=false "$@"
}

no_base() {
   die "could not get Debian's $base_suite release${1:+ from $1}."$'\n'"Mirrors" \
      "drop old releases. Name one that has it, such as Debian's archive:" \
      $'\n'"  ./dev dist --mirror URL"
}

# unpack_packages FOLDER MIRROR PACKAGE...: with all that they depend on.
unpack_packages() {
   local folder=$1 mirror=$2 state=$dist_work/apt deb debs keyrings
   keyrings=$(printf '%s,' /usr/share/keyrings/debian-archive-{keyring,removed-keys}.gpg)
   mkdir -p "$state"/{parts,lists/partial,archives/partial,none/partial}
   : >"$state/status"
   echo "deb [signed-by=${keyrings%,} arch=$(dpkg --print-architecture)]" \
      "$mirror $base_suite main" >"$state/sources.list"
   apt_base update --error-on=any || no_base "$mirror"
   apt_base install --download-only --yes "${@:3}" || no_base "$mirror"
   # apt names only what its folder lacks, so it is shown an empty one.
   debs=$(apt_base -o "Dir::Cache::Archives=$state/none" install -q \
      --print-uris "${@:3}" | awk '/^\047/ { print $2 }')
   mkdir -p "$folder/var/lib/pixelpipe"
   for deb in $debs; do
      dpkg-deb --fsys-tarfile "$state/archives/$deb" |
         tar -xv --no-same-owner -C "$folder" >"$folder/var/lib/pixelpipe/${deb%.deb}"
   done
}

# need_root NAME MIRROR GROUP...: keeps $dist_work/NAME while the packages of
# those groups stay the same.
need_root() {
   local folder=$dist_work/$1 mirror=$2 group packages=()
   for group in "${@:3}"; do
      mapfile -t -O "${#packages[@]}" packages < <(base_packages "$group")
   done
   [[ -f $folder.txt && $(<"$folder.txt") == "$base_suite ${packages[*]}" ]] &&
      return
   [[ -n $mirror ]] || mirror=$(debian_mirror) || no_base
   say "unpacking Debian's $base_suite release into $folder"
   rm -rf "$folder" "$folder.txt"
   unpack_packages "$folder" "$mirror" "${packages[@]}"
   echo "$base_suite ${packages[*]}" >"$folder.txt"
}

# in_root NAME [BWRAP_OPTION...] COMMAND...
in_root() {
   bwrap --bind "$dist_work/$1" / --dev /dev --ro-bind /proc /proc \
      --ro-bind /sys /sys --tmpfs /tmp --clearenv --setenv HOME /tmp \
      --setenv PATH /usr/local/bin:/usr/bin:/bin --setenv LC_ALL C.UTF-8 \
      --chdir / "${@:2}"
}
