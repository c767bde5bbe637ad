# SPDX-License-Identifier: MIT
# shellcheck shell=bash
# The suites of ./dev test. Each ends its output with a count, and the counts
# are summed.

# shellcheck source=src/tools/dev/deb.sh
. "$(dirname "${BASH_SOURCE[0]}")/deb.sh"

all_suites=(unit sanitize sanitize-gl fuzz neon package piglit)
# These run only when they are named.
other_suites=(sanitize-threads)

package_groups_of_suites() {
   local suite
   for suite; do
      case $suite in
      unit) echo bench xvfb ;;
      sanitize | sanitize-threads | neon) ;;
      sanitize-gl) echo xvfb ;;
      fuzz) echo fuzz ;;
      package) echo bench xvfb package ;;
      piglit) echo xvfb piglit frames clients ;;
      *) die "unknown suite '$suite'; the suites are: ${all_suites[*]}" \
         "${other_suites[*]}" ;;
      esac
   done
}

piglit_script() {
   "$scripts/with-xvfb" python3 "$root/piglit-tests/$1" "${@:2}"
}

skip_suite() {
   echo "skipped: $1"
   echo "0 passed, 0 failed, 1 skipped"
}

suite_unit() {
   "$scripts/with-xvfb" python3 "$scripts/tally.py" meson "$build"
}

suite_sanitize() {
   locked "$root" build_sanitized
   python3 "$scripts/tally.py" meson "$build/variants/sanitize" \
      --timeout-multiplier 10
}

suite_sanitize_gl() {
   "$scripts/with-xvfb" python3 "$scripts/tally.py" tap \
      python3 "$scripts/sanitize_gl.py" "$build"
}

suite_sanitize_threads() {
   python3 "$scripts/tally.py" tap \
      python3 "$scripts/sanitize_gl.py" --threads "$build"
}

# It starts from earlier findings and a fixed seed, so each run tries the same
# inputs.
suite_fuzz() {
   local folder=$build/variants/fuzz
   locked "$root" build_fuzzer
   rm -rf "$folder/corpus"
   cp -r "$root/piglit-tests/robust/findings" "$folder/corpus"
   python3 "$scripts/tally.py" tap "$folder/piglit-tests/robust/px-fuzz" \
      -seed=1 -runs=10000 -max_len=256 -len_control=0 -verbosity=0 \
      -print_funcs=0 -print_final_stats=1 -artifact_prefix="$folder/" \
      -reload=0 "$folder/corpus"
}

suite_neon() {
   if can_cross_build; then
      locked "$root" build_for_aarch64
      python3 "$scripts/tally.py" meson "$build/variants/aarch64" \
         --timeout-multiplier 20
   else
      skip_suite "no cross build for aarch64 on this machine"
   fi
}

suite_package() {
   local deb
   deb=$(locked "$root" make_deb)
   "$scripts/with-xvfb" python3 "$scripts/tally.py" tap \
      python3 "$scripts/tests/test_package.py" "$deb" "$build"
}

suite_piglit() {
   piglit_script run.py
}

# A suite that stops without a count, or fails with a clean one, is one failure.
run_suites() {
   local count='^([0-9]+) passed, ([0-9]+) failed(, ([0-9]+) skipped)?$'
   local suite log status started_s table=() passed=0 failed=0 skipped=0
   local -i p f s
   mkdir -p "$build/test-logs"
   for suite; do
      printf '\n== %s\n' "$suite"
      log=$build/test-logs/$suite.txt
      started_s=$SECONDS
      # Not `|| status=$?`, which would switch errexit off inside the suite.
      set +e
      (set -e && "suite_${suite//-/_}") </dev/null | tee "$log"
      status=${PIPESTATUS[0]}
      set -e
      p=0 f=1 s=0
      if [[ $(tail -n 1 "$log") =~ $count ]]; then
         p=${BASH_REMATCH[1]} f=${BASH_REMATCH[2]} s=${BASH_REMATCH[4]:-0}
      fi
      ((status == 0 || f > 0)) || f=1
      table+=("$suite" "$p" "$f" "$s" $((SECONDS - started_s)))
      passed=$((passed + p)) failed=$((failed + f)) skipped=$((skipped + s))
   done
   echo
   printf '%-11s %7s %7s %8s %8s\n' suite passed failed skipped seconds \
      "${table[@]}"
   echo
   echo "$passed passed, $failed failed, $skipped skipped"
   ((failed == 0))
}
