// TRENTo's texts are often joined end to end.
import { countLines } from '@ektlab/io';

/** A spreadsheet may put delimiters and quotes around it. */
const EVENT_LINE = /^[^\w\r\n]{0,9}#[ \t]*event[ \t]+(\d+)[^\w\r\n]*$/gm;
const ROW = /^[ \t"]*[-+.\d]\S*[ \t,;]+"?[-+.\d]/m;

export function hasEventLine(text: string): boolean {
  return text.search(EVENT_LINE) >= 0;
}

/** The parts of a text that was joined from several files, each of which starts with `# event`. */
export function joinedEventsIn(whole: string): { name: string; text: string; firstLine: number }[] {
  const starts = Array.from(whole.matchAll(EVENT_LINE), (line) => [line.index, Number(line[1])]);
  // What stands above the first belongs to it, unless it is an event with no header.
  if (!ROW.test(whole.slice(0, starts[0]?.[0] ?? 0))) starts[0] = [0, starts[0]?.[1] ?? 0];
  else starts.unshift([0, 0]);
  let [firstLine, text] = [1, ''];
  return starts.map(([start, number], place) => {
    firstLine += countLines(text);
    text = whole.slice(start, starts[place + 1]?.[0]);
    return { name: `event_${number}`, text, firstLine };
  });
}
