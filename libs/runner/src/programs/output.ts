import { stripVTControlCharacters } from 'node:util';
import { complaintOf } from './complaint.js';
import { bracesOpenedBy, parseObject, reportOf, resemblesReport, type Report } from './reports.js';

/** A longer line is no report, and is not held back until it ends. */
const LONGEST_LINE = 65_536;
/** Of what has not been sent yet, the log keeps this many characters, as the store does. */
const LONGEST_LOG = 100_000;
const LONGEST_GARBLED = 300;
/** The coordinator stores so many reports in one go, and hears signals between those. */
const REPORTS_AT_ONCE = 2000;
/** A later line of an object that is printed over several. An object at the margin is a new one. */
const CONTINUATION = /^(\s+\{|\s*([-"}[\],:\d]|true|false|null|nan|inf|$))/i;

/** What a program has written since it was last asked. */
export interface Writing {
  readonly log: string;
  readonly reports: readonly Report[];
}

/** Sorts a program's output into reports and its log, in bounded memory. */
export class ProgramOutput {
  #log = '';
  readonly #reports: Report[] = [];
  #openLine = '';
  /** The lines so far of an object that is printed over several. */
  #object?: { lines: string[]; length: number; depth: number };
  #lastErrors = '';
  #garbled: string | undefined;

  /** A line after the last report that looks like a report, but cannot be read. */
  get garbled(): string | undefined {
    return this.#garbled;
  }

  get complaint(): string {
    return complaintOf(this.#lastErrors);
  }

  /** How many reports are yet to be taken. */
  get backlog(): number {
    return this.#reports.length;
  }

  addStdout(text: string): void {
    // A progress bar ends its line with \r alone.
    const lines = (this.#openLine + text).split(/(?<=\n|\r(?=[^\n]))/);
    const last = lines[lines.length - 1];
    const isOpen = !last.endsWith('\n') && last.length <= LONGEST_LINE;
    this.#openLine = isOpen ? last : '';
    for (const line of isOpen ? lines.slice(0, -1) : lines) this.#addLine(line);
    this.#log = this.#log.slice(-LONGEST_LOG);
  }

  #addLine(line: string): void {
    const plain = stripVTControlCharacters(line);
    if (!CONTINUATION.test(plain)) this.#endObject();
    const opened = this.#object || plain.startsWith('{') ? bracesOpenedBy(plain) : 0;
    if (!this.#object && opened <= 0) return this.#addWhole(plain);
    const object = (this.#object ??= { lines: [], length: 0, depth: 0 });
    object.lines.push(plain);
    object.length += plain.length;
    object.depth += opened;
    if (object.depth <= 0 || object.length > LONGEST_LINE) this.#endObject();
  }

  /** Lines that make no object after all count one by one. */
  #endObject(): void {
    if (!this.#object) return;
    const { lines } = this.#object;
    this.#object = undefined;
    const text = lines.join('');
    const entries = parseObject(text);
    if (!entries) for (const line of lines) this.#addWhole(line);
    else if (reportOf(entries)) this.#addWhole(text);
    else this.#log += text;
  }

  #addWhole(text: string): void {
    const report = reportOf(parseObject(text));
    if (report) {
      this.#reports.push(report);
      this.#garbled = undefined;
    } else {
      this.#log += text;
      if (resemblesReport(text)) this.#garbled = text.trim().slice(-LONGEST_GARBLED);
    }
  }

  addStderr(text: string): void {
    this.#lastErrors = (this.#lastErrors + text).slice(-LONGEST_LINE);
    this.#log = (this.#log + text).slice(-LONGEST_LOG);
  }

  /** Counts a last line that has no end. */
  finish(): void {
    if (this.#openLine !== '') this.addStdout('\n');
    this.#endObject();
  }

  take(): Writing | undefined {
    const [log, reports] = [this.#log, this.#reports.splice(0, REPORTS_AT_ONCE)];
    if (log === '' && reports.length === 0) return undefined;
    this.#log = '';
    return { log: stripVTControlCharacters(log).replace(/\r\n?/g, '\n'), reports };
  }
}
