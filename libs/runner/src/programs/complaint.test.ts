import { spawnSync } from 'node:child_process';
import { expect, it } from 'vitest';
import { complaintOf } from './complaint.js';

it('leads with the fault of a Node program, and keeps all that it printed', () => {
  const program = 'function fit() { throw new RangeError("no data\\nin fold " + 3); } fit()';
  const { stderr } = spawnSync(process.execPath, ['-e', program], { encoding: 'utf8' });
  expect(complaintOf(stderr)).toBe(`RangeError: no data\n\n${stderr.trim()}`);
});

it.each([
  [
    'Traceback (most recent call last):\n  File "a.py", line 1\n    raise ValueError(why)\nValueError: shapes differ:\n(3,) and (4,)',
    'ValueError: shapes differ:',
  ],
  [
    "Error in fit(x) : object 'y' not found\nExecution halted",
    "Error in fit(x) : object 'y' not found",
  ],
  ['reading\nout of luck', 'out of luck'],
])('leads with the telling line of %j', (stderr, headline) => {
  expect(complaintOf(`${stderr}\n`)).toBe(`${headline}\n\n${stderr}`);
});

it('says a single line once, without what a progress bar has written over', () => {
  expect(complaintOf('10%\r20%\r\u001b[31mout of luck\u001b[0m\r\n')).toBe('out of luck');
  expect(complaintOf('')).toBe('');
});

it('says so when it leaves out the start of a long output', () => {
  const complaint = complaintOf(`${'chatter\n'.repeat(5000)}KeyError: 7\n`);
  expect(complaint).toMatch(/^KeyError: 7\n\n\[The log has what came before\]\n.*KeyError: 7$/s);
  expect(complaint.length).toBeLessThan(11_000);
});
