import { createHash } from 'node:crypto';

/** One point of a metric. Its value may be NaN or infinite. */
export interface Metric {
  readonly key: string;
  readonly value: number;
  readonly step: number;
  readonly timestamp: number;
}

export interface RunData {
  readonly params: Readonly<Record<string, string>>;
  readonly tags: Readonly<Record<string, string>>;
  readonly metrics: readonly Metric[];
}

type Batch = Record<keyof RunData, object[]>;

/** MLflow's limits for one `log-batch` request. */
const MOST = { params: 100, tags: 100, metrics: 1000 };
const MOST_ITEMS = 1000;
/** 1 MB, less room for the envelope. */
const MOST_BYTES = 990_000;
const MOST_KEY_LENGTH = 250;
/** Params may have 6000 characters and tags 8000, but 5000 on older servers. */
const MOST_VALUE_LENGTH = { params: 6000, tags: 5000 };

function shorten(text: string, most: number): string {
  return text.length > most ? `${text.slice(0, most - 1).replace(/[\ud800-\udbff]$/, '')}…` : text;
}

/** A key that MLflow takes: its characters are few, and it must be a plain relative path. */
export function mlflowKey(name: string): string {
  const plain = name.replace(/[^\w. -]|^\.|^$/g, '_');
  if (plain === name && name.length <= MOST_KEY_LENGTH) return name;
  const digest = createHash('sha256').update(name).digest('hex').slice(0, 8);
  return `${plain.slice(0, MOST_KEY_LENGTH - digest.length - 1)}-${digest}`;
}

export function keyValues(
  kind: 'params' | 'tags',
  entries: RunData['params'],
): { key: string; value: string }[] {
  return Object.entries(entries).map(([key, value]) => ({
    key: mlflowKey(key),
    // PostgreSQL holds no NUL, and protobuf no lone surrogate.
    value: shorten(value, MOST_VALUE_LENGTH[kind]).replace(/[\0\p{Cs}]/gu, '\ufffd'),
  }));
}

/** The bodies of as few `log-batch` requests as MLflow's limits allow. */
export function batchesOf({ params, tags, metrics }: RunData): Batch[] {
  const items: Batch = {
    params: keyValues('params', params),
    tags: keyValues('tags', tags),
    // Protobuf's JSON spells NaN and the infinities as strings, just as JavaScript does.
    metrics: metrics.map(({ value, ...point }) => ({
      ...point,
      value: Number.isFinite(value) ? value : String(value),
    })),
  };
  const batches: Batch[] = [];
  let count = 0;
  let bytes = 0;
  for (const kind of ['params', 'tags', 'metrics'] as const) {
    for (const item of items[kind]) {
      const size = Buffer.byteLength(JSON.stringify(item)) + 1;
      const last = batches.at(-1);
      if (
        !last ||
        last[kind].length === MOST[kind] ||
        count === MOST_ITEMS ||
        bytes + size > MOST_BYTES
      ) {
        batches.push({ params: [], tags: [], metrics: [] });
        count = bytes = 0;
      }
      batches[batches.length - 1][kind].push(item);
      count++;
      bytes += size;
    }
  }
  return batches;
}
