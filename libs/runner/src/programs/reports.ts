// What a user's program says on stdout: a JSON object with a `value`, on lines of its own, is a report.

export interface Report {
  /** NaN if the program gave no number. */
  readonly value: number;
  /** As it was given, to be checked. */
  readonly step?: unknown;
  /** Its other entries that are finite numbers, text, true or false. */
  readonly metrics: Readonly<Record<string, number | string | boolean>>;
}

const STRING = /"(?:[^"\\]|\\.)*"/g;
/** What Python, C, R or Julia print and JSON lacks. */
const NOT_FINITE = /[-+]?\b(?:nan|inf|infinity|na)\b/;
const LONG_INTEGER = /(?<![\d.])-?\d{16,}(?![\d.e])/;
const TOKEN = new RegExp(
  [STRING, NOT_FINITE, LONG_INTEGER].map(({ source }) => source).join('|'),
  'gi',
);

/** An integer that a number would round is kept as text. */
function asJson(line: string): string {
  return line.replace(TOKEN, (token) => {
    if (token.startsWith('"')) return token;
    if (/\d/.test(token)) return Number.isSafeInteger(Number(token)) ? token : `"${token}"`;
    return /inf/i.test(token) ? `${token.startsWith('-') ? '-' : ''}1e999` : 'null';
  });
}

function numberOf(value: unknown): number {
  if (typeof value === 'string' && value.trim() !== '') return Number(value);
  return typeof value === 'number' ? value : NaN;
}

function isMetric(value: unknown): value is Report['metrics'][string] {
  return Number.isFinite(value) || typeof value === 'string' || typeof value === 'boolean';
}

/** The entries of the JSON object that a text is, if it is one. */
export function parseObject(lines: string): Record<string, unknown> | undefined {
  const text = lines.trim();
  if (!text.startsWith('{') || !text.endsWith('}')) return undefined;
  try {
    return JSON.parse(asJson(text));
  } catch {
    return undefined;
  }
}

/** How many more braces a line opens than it closes. */
export function bracesOpenedBy(line: string): number {
  const bare = line.replace(STRING, '');
  return bare.split('{').length - bare.split('}').length;
}

/** The report that an object is, if it is one. */
export function reportOf(entries: Record<string, unknown> = {}): Report | undefined {
  const { value, step, ...others } = entries;
  if (value === undefined) return undefined;
  const metrics = Object.entries(others).flatMap(([name, metric]) =>
    isMetric(metric) ? [[name, metric] as const] : [],
  );
  return { value: numberOf(value), step, metrics: Object.fromEntries(metrics) };
}

/** Whether a line that is no report was likely meant as one. */
export function resemblesReport(line: string): boolean {
  return /(^|[{,])\s*["']value["']\s*:/.test(line);
}
