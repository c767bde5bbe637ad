# SPDX-License-Identifier: MIT
"""mesa_tree.py, on a small stand-in for Mesa."""

import os
import shutil
import sys
import tarfile

import tap

ONE = '''Change a.

Its reason.

--- a/a.c
+++ b/a.c
@@ -1 +1 @@
-a
+a patched
'''
TWO = '''--- a/b.c
+++ b/b.c
@@ -1 +1 @@
-b
+b patched
'''


class MesaTree(tap.Case):
    def setUp(self):
        super().setUp()
        self.tree = self.folder / 'mesa-1'
        self.tree.mkdir()
        for name in 'abc':
            (self.tree / f'{name}.c').write_text(f'{name}\n')
        self.archive = self.folder / 'mesa.tar.xz'
        with tarfile.open(self.archive, 'w:xz') as tar:
            tar.add(self.tree, 'mesa-1')
        shutil.rmtree(self.tree)

        self.patches = self.folder / 'packagefiles'
        self.patches.mkdir()
        (self.patches / 'one.patch').write_text(ONE)
        (self.patches / 'two.patch').write_text(TWO)
        self.write_wrap('one.patch, two.patch')
        self.succeed('apply')

    def write_wrap(self, names):
        (self.folder / 'mesa.wrap').write_text(
            f'[wrap-file]\ndirectory = mesa-1\ndiff_files = {names}\n')

    def tool(self, action, *rest):
        if action != 'is-current':
            rest = (self.archive, *rest)
        return tap.run(sys.executable, tap.SCRIPTS / 'mesa_tree.py',
                       self.folder, action, *rest)

    def succeed(self, *arguments):
        run = self.tool(*arguments)
        self.assertEqual(run.returncode, 0, run.stderr)

    def refuse(self, message, *arguments):
        run = self.tool(*arguments)
        self.assertEqual(run.returncode, 2)
        self.assertIn(message, run.stderr)

    def contents(self):
        return [path.read_text() for path in sorted(self.tree.glob('*.c'))]

    def touched_by(self, action):
        for path in self.tree.glob('*.c'):
            os.utime(path, (1, 1))
        self.succeed(action)
        return [path.name for path in self.tree.glob('*.c')
                if path.stat().st_mtime != 1]

    def edit_first_patch(self):
        (self.patches / 'one.patch').write_text(ONE.replace('patched', 'new'))

    def test_a_new_tree_is_patched_and_current(self):
        self.assertEqual(self.contents(),
                         ['a patched\n', 'b patched\n', 'c\n'])
        self.succeed('is-current')

    def test_an_edited_patch_touches_only_its_changed_file(self):
        self.edit_first_patch()
        self.assertEqual(self.tool('is-current').returncode, 1)
        self.assertEqual(self.touched_by('apply'), ['a.c'])
        self.assertEqual(self.contents()[0], 'a new\n')

    def test_a_dropped_patch_is_undone(self):
        self.write_wrap('one.patch')
        self.succeed('apply')
        self.assertEqual(self.contents(), ['a patched\n', 'b\n', 'c\n'])

    def test_a_matching_tree_without_a_stamp_is_adopted_untouched(self):
        (self.tree / '.pixelpipe-patches.json').unlink()
        self.assertEqual(self.touched_by('apply'), [])
        self.succeed('is-current')

    def test_a_hand_edit_survives_a_change_to_another_patch(self):
        (self.tree / 'b.c').write_text('by hand\n')
        self.edit_first_patch()
        self.succeed('apply')
        self.assertEqual(self.contents(), ['a new\n', 'by hand\n', 'c\n'])

    def test_a_conflicting_hand_edit_is_kept_until_deleted(self):
        (self.tree / 'a.c').write_text('by hand\n')
        self.edit_first_patch()
        self.refuse('refresh-patches', 'apply')
        self.assertEqual(self.contents()[0], 'by hand\n')
        (self.tree / 'a.c').unlink()
        self.succeed('apply')
        self.assertEqual(self.contents()[0], 'a new\n')

    def test_a_patch_that_does_not_apply_changes_nothing(self):
        self.edit_first_patch()
        (self.patches / 'two.patch').write_text(TWO.replace('-b\n', '-x\n'))
        self.refuse('two.patch does not apply', 'apply')
        self.assertEqual(self.contents()[0], 'a patched\n')

    def test_two_patches_may_not_share_a_file(self):
        (self.patches / 'two.patch').write_text(ONE)
        self.refuse('a file belongs to one patch', 'apply')

    def test_refresh_keeps_the_description_and_writes_no_timestamps(self):
        (self.tree / 'a.c').write_text('a new\n')
        self.succeed('refresh')
        self.assertEqual((self.patches / 'one.patch').read_text(),
                         ONE.replace('patched', 'new'))
        self.assertEqual((self.patches / 'two.patch').read_text(), TWO)
        self.succeed('is-current')

    def test_refresh_does_not_undo_a_patch_that_is_newer_than_the_tree(self):
        self.edit_first_patch()
        self.succeed('refresh')
        self.assertIn('+a new', (self.patches / 'one.patch').read_text())

    def test_refresh_gives_unowned_files_only_to_a_named_patch(self):
        (self.tree / 'c.c').write_text('c edited\n')
        (self.tree / 'd.c').write_text('d added\n')
        self.refuse('  c.c\n  d.c\n', 'refresh')
        self.succeed('refresh', 'two.patch')
        shutil.rmtree(self.tree)
        self.succeed('apply')
        self.assertEqual(self.contents()[1:],
                         ['b patched\n', 'c edited\n', 'd added\n'])


if __name__ == '__main__':
    tap.main()
