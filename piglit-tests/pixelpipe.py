# SPDX-License-Identifier: MIT
"""The piglit profile: piglit's pixel and texture tests, and the project's."""

from framework import status
from framework.profile import TestProfile, load_test_profile
from framework.test.piglit_test import PiglitBaseTest

import listings

KEPT_CHARACTERS = 50_000


def abridged(text: str) -> str:
    """Stock Mesa can print one complaint millions of times."""
    if len(text) <= 2 * KEPT_CHARACTERS:
        return text
    return f'{text[:KEPT_CHARACTERS]}\n[...]\n{text[-KEPT_CHARACTERS:]}'


class OwnTest(PiglitBaseTest):
    """A program of this project that speaks piglit's result protocol."""

    def run(self) -> None:
        super().run()
        self.result.out = abridged(self.result.out)
        self.result.err = abridged(self.result.err)

    def interpret_result(self) -> None:
        super().interpret_result()
        # piglit judges by the subtests alone, so a program that stopped after
        # a few good ones would pass.
        if self.result.raw_result is status.NOTRUN:
            self.result.result = status.CRASH


def make_profile() -> TestProfile:
    made = TestProfile()
    wanted = set(listings.upstream_tests())
    for name, test in load_test_profile('opengl').itertests():
        if name in wanted:
            # piglit gives a concurrent test an FBO in place of a window, and
            # then skips it if it wants samples.
            if 'samples=' in name:
                test.run_concurrent = False
            made.test_list[name] = test
    for own in listings.own_tests():
        # One at a time, since windows on one screen may cover each other.
        made.test_list[own.name] = OwnTest(
            own.command, run_concurrent=False, env=own.environment,
            cwd=str(listings.BUILD))
    return made


profile = make_profile()
