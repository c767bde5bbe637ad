# SPDX-License-Identifier: MIT
"""The lint keeps llvmpipe behind its seam, and calls going one way."""

import json
import shutil
import sys

import tap

LLVMPIPE = 'subprojects/mesa-1/src/gallium/drivers/llvmpipe'


class Rooms(tap.Case):
    def lint(self, files):
        """Lints a small checkout of these files, with stand-ins for clang."""
        shutil.copytree(tap.SCRIPTS, self.folder / 'src/tools/dev')
        for tool in 'clang-format', 'clang-tidy':
            self.write_script(f'build/bin/{tool}', 'exit 0')
        files = {f'{LLVMPIPE}/lp_scene.h': 'int lp_bins(void);', **files}
        for name, text in files.items():
            (self.folder / name).parent.mkdir(parents=True, exist_ok=True)
            (self.folder / name).write_text(text + '\n')
        (self.folder / 'build/compile_commands.json').write_text(json.dumps([
            {'directory': str(self.folder / 'build'), 'file': f'../{name}',
             'output': 'lib.p/a.o',
             'command': f'cc -I../src -I../{LLVMPIPE} -c ../{name}'}
            for name in files if name.endswith('.c')]))
        run = tap.run('sh', '-c', 'PATH=$0/build/bin:$PATH exec "$@"',
                      self.folder, sys.executable,
                      self.folder / 'src/tools/dev/lint.py',
                      self.folder / 'src/driver')
        return run.returncode, run.stdout + run.stderr

    def assert_refused(self, files, words):
        status, output = self.lint(files)
        self.assertEqual(status, 1)
        self.assertIn(words, output)

    def test_the_seam_may_include_llvmpipe_and_be_included(self):
        status, output = self.lint({
            'src/driver/llvmpipe/a.h': 'int a(void);',
            'src/driver/llvmpipe/a.c': '#include "a.h"\n#include "lp_scene.h"'
                                       '\nint a(void) { return lp_bins(); }',
            'src/driver/calls/b.c': '#include "driver/llvmpipe/a.h"'})
        self.assertEqual(status, 0, output)

    def test_another_room_may_not_include_llvmpipe(self):
        self.assert_refused({'src/driver/calls/b.c': '#include "lp_scene.h"'},
                            'src/driver/calls may not include llvmpipe')

    def test_nor_may_it_through_a_header_of_the_seam(self):
        self.assert_refused(
            {'src/driver/llvmpipe/a.h': '#include <lp_scene.h>',
             'src/driver/b.c': '#include "driver/llvmpipe/a.h"'},
            'src/driver may not include llvmpipe')

    def test_nor_declare_its_functions_by_hand(self):
        self.assert_refused(
            {'src/driver/b.c': 'int lp_bins(void), b(void);\n'
                               'int b(void) { return lp_bins(); }'},
            "uses llvmpipe's lp_bins")

    def test_a_room_may_not_include_one_above(self):
        self.assert_refused(
            {'src/driver/calls/a.h': 'int a(void);',
             'src/driver/schedule/b.c': '#include "driver/calls/a.h"'},
            'src/driver/schedule may not include src/driver/calls')

    def test_two_files_may_not_call_each_other(self):
        both = 'int a(void), b(void);\n'
        self.assert_refused(
            {'src/driver/a.c': both + 'int a(void) { return b(); }',
             'src/driver/b.c': both + 'int b(void) { return a(); }'},
            'these call each other')


if __name__ == '__main__':
    tap.main()
