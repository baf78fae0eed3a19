// What statistics packages put around a table that they print.
import type { Line } from '@ektlab/io';

const FRAMES: readonly (readonly [RegExp, string])[] = [
  // R's matrix: `[1,]` before each row, and `[,1]` over a column that has no name.
  [/^\s*\[\d+,\]/, ''],
  [/\[,(\d+)\]/g, 'V$1'],
  // Stata's list: `1. | 0.1  18 |`.
  [/^\s*(?:\d+\.\s+)?\|(\s[^|]*)\|\s*$/, '$1'],
];

export function* withoutFrames(lines: Iterable<Line>): Generator<Line> {
  for (const line of lines) {
    if (!/[[|]/.test(line.text)) yield line;
    else {
      const text = FRAMES.reduce((rest, [frame, kept]) => rest.replace(frame, kept), line.text);
      yield { ...line, text };
    }
  }
}
