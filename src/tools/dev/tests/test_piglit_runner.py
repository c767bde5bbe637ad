# SPDX-License-Identifier: MIT
"""How piglit's results are read, judged and compared."""

import importlib
import sys

import tap

sys.path.insert(0, str(tap.ROOT / 'piglit-tests'))
compare, expectations, listings, session = map(
    importlib.import_module,
    ['compare', 'expectations', 'listings', 'session'])


def piglit_result(result, returncode=0, **subtests):
    return {'result': result, 'returncode': returncode, 'out': '', 'err': '',
            'command': '', 'environment': '',
            'subtests': {'__type__': 'Subtests', **subtests}}


class Runner(tap.Case):
    def surprises(self, lines, results, missing=(), is_whole_run=True):
        path = self.folder / 'e.txt'
        path.write_text(lines)
        return sorted(expectations.judge(
            results, missing, expectations.read_expectations(path),
            is_whole_run).surprises)

    def flatten(self, test):
        return {name: outcome.result
                for name, outcome in session.outcomes({'t': test}).items()}

    def test_only_a_pass_needs_no_line(self):
        results = {'a': 'pass', 'b': 'skip', 'c': 'fail', 'd': 'notrun'}
        self.assertEqual(self.surprises('', results), ['b', 'c', 'd'])

    def test_a_missing_result_is_a_surprise(self):
        self.assertEqual(self.surprises('', {}, missing=['a']), ['a'])

    def test_an_unexpected_pass_is_a_surprise(self):
        self.assertEqual(
            self.surprises('a* | fail | why', {'a1': 'fail', 'a2': 'pass'}),
            ['a2'])

    def test_a_flaky_line_allows_each_of_its_results(self):
        results = {'a1': 'fail', 'a2': 'pass', 'a3': 'crash'}
        self.assertEqual(self.surprises('a* | pass fail | why', results),
                         ['a3'])

    def test_an_unused_line_fails_a_whole_run_only(self):
        line = 'gone | fail | why'
        self.assertEqual(self.surprises(line, {}), ['e.txt:1'])
        self.assertEqual(self.surprises(line, {}, is_whole_run=False), [])

    def test_a_line_needs_a_reason_and_a_known_result(self):
        for line in 'a | fail', 'a | fail |', 'a | flail | why', 'a | | why':
            with self.assertRaises(listings.ListingError):
                self.surprises(line, {})

    def test_subtests_stand_for_their_test(self):
        self.assertEqual(
            self.flatten(piglit_result('fail', 1, a='pass', b='fail')),
            {'t@a': 'pass', 't@b': 'fail'})

    def test_good_subtests_do_not_hide_a_bad_end(self):
        self.assertEqual(self.flatten(piglit_result('crash', -11, a='pass')),
                         {'t@a': 'pass', 't': 'crash'})
        self.assertEqual(self.flatten(piglit_result('pass', 1, a='pass')),
                         {'t@a': 'pass', 't': 'fail'})

    def test_a_comparison_tells_worse_from_better(self):
        self.assertEqual(
            compare.differences(
                {'t': piglit_result('fail', 1, a='pass', b='fail', c='pass')},
                {'t': piglit_result('crash', -11, a='pass', b='pass')}),
            [('better', 't@b', 'fail', 'pass'),
             ('worse', 't', 'fail', 'crash'),
             ('worse', 't@c', 'pass', 'absent')])


if __name__ == '__main__':
    tap.main()
