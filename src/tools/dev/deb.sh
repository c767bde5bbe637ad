# SPDX-License-Identifier: MIT
# shellcheck shell=bash
# Makes a Debian package from what `meson install` gives.

# shellcheck source=src/tools/dev/build.sh
. "$(dirname "${BASH_SOURCE[0]}")/build.sh"

# build_fact KIND EXPRESSION: a Python expression over meson's JSON, as `facts`.
build_fact() {
   python3 -c "import json, sys; facts = json.load(sys.stdin); print($2)" \
      <"$build/meson-info/intro-$1.json"
}

# drop_development_files PREFIX: the pkg-config files name another prefix, and
# programs are compiled against the system's headers.
drop_development_files() {
   rm -rf "$1/include" "$1/lib/pixelpipe/pkgconfig"
}

# stage_files PACKAGE_ROOT: the launcher finds its files relative to itself, so
# a build for any prefix serves for /usr.
stage_files() {
   local prefix installed=$1.installed stray
   prefix=$(build_fact buildoptions \
      'next(each["value"] for each in facts if each["name"] == "prefix")')
   meson install -C "$build" --no-rebuild --quiet --strip --destdir "$installed"
   mkdir -p "$1"
   mv "$installed$prefix" "$1/usr"
   drop_development_files "$1/usr"

   stray=$(cd "$1" && find usr ! -type d ! -path '*/pixelpipe/*' \
      ! -name 'pixelpipe-*')
   [[ -z $stray ]] ||
      die "these would collide with the system's Mesa:" "$stray" \
         $'\n'"build/ was set up with other folders; delete it and try again"

   find "$1/usr/share/man" -type f -exec gzip -9n {} +
   find "$1/usr/lib" -type f -name '*.so*' -exec chmod 644 {} +
}

# stage_documents PREFIX
stage_documents() {
   local folder=$1/share/doc/pixelpipe mesa
   mesa=$root/subprojects/$(wrap_value directory)
   mkdir -p "$folder"
   {
      cat "$root/LICENSE"
      printf '\nThe libraries are built from %s. Its notice follows, and the\n' \
         "${mesa##*/}"
      printf 'texts that it refers to are in mesa-licenses/.\n\n'
      cat "$mesa/docs/license.rst"
   } >"$folder/copyright"
   cp -r "$mesa/licenses" "$folder/mesa-licenses"
   find "$root/README.md" "$root/docs" -prune -exec cp -r {} "$folder" \;
}

# dpkg-shlibdeps must run beside debian/control, with the package under debian/.
shared_library_dependencies() {
   local file binaries=()
   : >debian/control
   while IFS= read -r -d '' file; do
      if cmp -s -n 4 "$file" <(printf '\177ELF'); then
         binaries+=("$file")
      fi
   done < <(find debian/pixelpipe -type f -print0)
   env -u LD_LIBRARY_PATH dpkg-shlibdeps -O --warnings=0 \
      -ldebian/pixelpipe/usr/lib/pixelpipe "${binaries[@]}" |
      sed 's/^shlibs:Depends=//'
}

# assemble_deb FILE VERSION ARCHITECTURE
assemble_deb() (
   local package=debian/pixelpipe depends size_KiB
   umask 022
   rm -rf "$build/package"
   mkdir -p "$build/package"
   cd "$build/package" || exit
   stage_files "$PWD/$package"
   stage_documents "$package/usr"
   chmod -R u+w,go=u-w "$package"
   size_KiB=$(du -sk "$package" | cut -f1)

   mkdir "$package/DEBIAN"
   depends=$(shared_library_dependencies)
   sed -e '/^#/d' -e "s/@VERSION@/$2/" -e "s/@ARCHITECTURE@/$3/" \
      -e "s/@SIZE@/$size_KiB/" -e "s/@DEPENDS@/$depends/" \
      "$scripts/control.in" >"$package/DEBIAN/control"
   (cd "$package" && find usr -type f -exec md5sum {} + | sort -k2) \
      >"$package/DEBIAN/md5sums"
   dpkg-deb --root-owner-group -Zxz -z1 --build "$package" package.deb
   mv package.deb "$1"
   rm -rf "$build/package"
)

# Prints the package's path.
make_deb() {
   local version architecture deb
   version=$(build_fact projectinfo 'facts["version"]')
   architecture=$(dpkg --print-architecture)
   deb=$build/pixelpipe_${version}_$architecture.deb
   assemble_deb "$deb" "$version" "$architecture" >&2
   echo "$deb"
}
