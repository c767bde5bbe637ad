# SPDX-License-Identifier: MIT
"""Check that no x86 tier holds instructions that its CPUs may lack.

    test_instructions.py OBJDUMP LIBRARY...
"""

import re
import subprocess
import sys
from pathlib import Path

TIERS = ['scalar', 'sse4', 'avx2', 'avx512']
INSTRUCTION = re.compile(r'^ *[0-9a-f]+:\t([0-9a-f ]+)\t(.*)$', re.MULTILINE)
PREFIXES = re.compile(r'^((26|2e|36|3e|4.|6[4-7]|f[023]) )*')


def least_tier(code, text):
    """Tell an instruction's tier from how it is encoded."""
    opcode = PREFIXES.sub('', code)
    if opcode.startswith('62') or re.search(r'%k[0-7]', text):
        return 'avx512'
    if opcode.startswith(('c4', 'c5')):
        return 'avx2'
    return 'sse4' if opcode.startswith(('0f 38', '0f 3a')) else 'scalar'


def highest_instruction(objdump, library):
    listing = subprocess.check_output(
        [objdump, '--disassemble', '--insn-width=16', library], text=True)
    found = {least_tier(code, text): text
             for code, text in INSTRUCTION.findall(listing)}
    tier = max(found, key=TIERS.index)
    return tier, found[tier]


def main(objdump, *libraries):
    print(f'1..{len(libraries)}')
    failures = 0
    for number, library in enumerate(libraries, 1):
        suffix = Path(library).stem.rpartition('_')[2]
        tier = suffix if suffix in TIERS else 'scalar'
        needed, example = highest_instruction(objdump, library)
        claim = f'{tier} uses its own instructions and none of a higher tier'
        if needed == tier:
            print(f'ok {number} - {claim}')
        else:
            print(f'not ok {number} - {claim}\n# {needed}: {example}')
            failures += 1
    return 1 if failures else 0


if __name__ == '__main__':
    sys.exit(main(*sys.argv[1:]) if len(sys.argv) > 2 else __doc__)
