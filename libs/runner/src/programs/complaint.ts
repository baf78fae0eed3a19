import { stripVTControlCharacters } from 'node:util';

const LONGEST_HEADLINE = 300;
/** Room for a deep traceback, and little enough to list for thousands of trials. */
const LONGEST_ERROR = 10_000;

/** How languages begin the line that names a fault. Frames of a stack are indented. */
const NAMES_A_FAULT = /^(?!\s).*(error|exception|fatal|panic|fault)/i;

/**
 * Why a program has crashed, from the end of its stderr: the line that says most and then, if there
 * are others, all of them. The last line alone may be `Node.js v22.1.0` or `Execution halted`.
 */
export function complaintOf(stderr: string): string {
  const text = stripVTControlCharacters(stderr)
    .split(/\r*\n/)
    // A progress bar writes over its line.
    .map((line) => line.slice(line.lastIndexOf('\r', line.length - 2) + 1).trimEnd())
    .join('\n')
    .trim();
  const lines = text.split('\n');
  const telling = lines.findLast((line) => NAMES_A_FAULT.test(line)) ?? lines[lines.length - 1];
  const headline = telling.trim().slice(0, LONGEST_HEADLINE);
  if (headline === text) return text;
  const omission = text.length > LONGEST_ERROR ? '[The log has what came before]\n' : '';
  return `${headline}\n\n${omission}${text.slice(-LONGEST_ERROR)}`;
}
