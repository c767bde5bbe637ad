# SPDX-License-Identifier: MIT
# shellcheck shell=bash
# Installs the system packages of packages.txt.

# shellcheck source=src/tools/dev/common.sh
. "$(dirname "${BASH_SOURCE[0]}")/common.sh"

probe_succeeds() {
   local name=${1#*:}
   case $1 in
   cmd:*) have "$name" ;;
   pc:*) pkg-config --exists "$name" ;;
   py:*) python3 -c "import $name" ;;
   h:*) cc -E -include "$name" - </dev/null ;;
   esac >/dev/null 2>&1
}

# missing_packages GROUP...: prints the table's entries that are not installed.
missing_packages() {
   local group package probe installed=
   if have dpkg-query; then
      installed=$(dpkg-query -W -f '${db:Status-Status} ${Package}\n' |
         sed -n 's/^installed //p')
   fi
   while read -r group package probe; do
      [[ -n $group && " $* " == *" $group "* ]] || continue
      if [[ -n $installed ]]; then
         grep -qxF "${package//|/$'\n'}" <<<"$installed" || echo "$package"
      else
         probe_succeeds "$probe" || echo "$package"
      fi
   done <"$scripts/packages.txt"
}

as_root() {
   if ((EUID == 0)); then
      "$@"
   else
      sudo "$@"
   fi
}

# offered_version PACKAGE: prints what apt would install, if anything.
offered_version() {
   LC_ALL=C apt-cache policy "$1" | sed -n 's/^ *Candidate: \([0-9]\)/\1/p'
}

# first_offered 'A|B': the first that apt offers, or else the last.
first_offered() {
   local name
   for name in ${1//|/ }; do
      [[ -z $(offered_version "$name") ]] || break
   done
   echo "$name"
}

# install_packages ENTRY...: returns 1, having said why, if it cannot.
install_packages() {
   local entry names=()
   if ! have apt-get; then
      say "there is no apt here; install what Debian calls: ${*//|/ or }"
      return 1
   fi
   if ((EUID != 0)) && ! have sudo; then
      say "there is no sudo here; as root, run: apt-get install ${*%%|*}"
      return 1
   fi
   say "installing with apt-get: ${*//|/ or }"
   # One unreachable third-party source need not stop the installation.
   as_root apt-get update -q || say "apt-get update failed; trying anyway"
   for entry; do
      if [[ $entry == *'|'* ]]; then
         entry=$(first_offered "$entry")
      fi
      names+=("$entry")
   done
   as_root env DEBIAN_FRONTEND=noninteractive apt-get install -q --yes \
      --no-install-recommends --no-remove -o DPkg::Lock::Timeout=600 \
      "${names[@]}" && return
   say "apt-get could not install: ${names[*]}"
   return 1
}

# need_packages GROUP...
need_packages() {
   local missing
   mapfile -t missing < <(missing_packages "$@")
   ((${#missing[@]} == 0)) || install_packages "${missing[@]}"
}
