# SPDX-License-Identifier: MIT
"""fetch.sh, with a local file standing in for each source of the archive."""

import hashlib
import os

import tap

ARCHIVE = b'the pinned archive'


class Fetch(tap.Case):
    def setUp(self):
        super().setUp()
        self.upstream = self.folder / 'upstream'
        self.debian = self.folder / 'debian'
        self.cached = self.folder / 'pixelpipe/mesa-25.0.7.tar.xz'
        (self.cached.parent / 'downloads').mkdir(parents=True)
        (self.folder / 'subprojects').mkdir()
        (self.folder / 'subprojects/mesa.wrap').write_text(
            f'source_url = {self.upstream.as_uri()}\n'
            f'source_hash = {hashlib.sha256(ARCHIVE).hexdigest()}\n')

    def fetch(self):
        return tap.run('bash', '-euc', '''
            . "$0/fetch.sh"
            root=$1 mesa_archive=$2 backports_mesa=mesa=1-1
            apt_backports() { cp "$root/debian" "$downloads/mesa_1.orig.tar.xz"
            }
            need_mesa_archive''', tap.SCRIPTS, self.folder, self.cached,
                       env={**os.environ, 'XDG_CACHE_HOME': str(self.folder)})

    def assert_fetches(self):
        run = self.fetch()
        self.assertEqual(run.returncode, 0, run.stderr)
        self.assertEqual(self.cached.read_bytes(), ARCHIVE)

    def test_an_interrupted_download_continues_where_it_stopped(self):
        partial = self.cached.parent / f'downloads/{self.cached.name}.part'
        partial.write_bytes(ARCHIVE[:5])
        self.upstream.write_bytes(b'XXXXX' + ARCHIVE[5:])
        self.assert_fetches()

    def test_debian_serves_when_upstream_cannot(self):
        self.debian.write_bytes(ARCHIVE)
        self.assert_fetches()

    def test_a_damaged_archive_in_the_cache_is_replaced(self):
        self.cached.write_bytes(b'damaged')
        self.upstream.write_bytes(ARCHIVE)
        self.assert_fetches()

    def test_an_archive_with_another_hash_is_refused(self):
        self.upstream.write_bytes(b'other')
        self.debian.write_bytes(b'other')
        run = self.fetch()
        self.assertEqual(run.returncode, 1)
        self.assertIn('sha256', run.stderr)
        self.assertFalse(self.cached.exists())


if __name__ == '__main__':
    tap.main()
