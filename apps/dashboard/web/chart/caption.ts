import { rounded } from '@ektlab/base/format';
import { plainText } from '../design/math-text.js';

/** Such as `{ run: 'rta', event: 'event_0', 'τ (fm/c)': 0.6 }`. `undefined` leaves its key out. */
export type Facts = Readonly<Record<string, string | number | undefined>>;

/** What a saved file says about itself, since it is read without the page around it. */
export interface Caption {
  readonly title: string;
  readonly subject: Facts;
  readonly note?: string;
}

/** File systems allow a name 255 bytes, and a browser may add a number to it. */
const NAME_BYTES = 200;

export function factsOf({ subject }: Caption): [key: string, value: string | number][] {
  return Object.entries(subject).flatMap(([key, value]) =>
    value === undefined || value === '' ? [] : [[key, value]],
  );
}

function wordsOf(text: string): string {
  const words = plainText(text)
    .normalize('NFKC')
    .match(/[\p{L}\p{N}]+(?:[._]\p{N}+)*/gu);
  return words?.join('-') ?? '';
}

/** A name stands for itself, and a number follows its key without the unit. */
function namePart([key, value]: [string, string | number]): string {
  if (typeof value === 'string') return wordsOf(value);
  return `${wordsOf(key.replace(/\(.*/, ''))}-${rounded(value, 6)}`;
}

/** Such as `rta_event_0_τ-0.6_energy-density`. If it is too long, its longest parts are shortened. */
export function fileStem(caption: Caption): string {
  const parts = [...factsOf(caption).map(namePart), wordsOf(caption.title).toLowerCase() || 'chart']
    .filter(Boolean)
    .map((part) => [...part].slice(0, NAME_BYTES));
  const joined = (): string => parts.map((part) => part.join('')).join('_');
  while (new TextEncoder().encode(joined()).length > NAME_BYTES)
    parts.reduce((longest, part) => (part.length > longest.length ? part : longest)).pop();
  return joined();
}
