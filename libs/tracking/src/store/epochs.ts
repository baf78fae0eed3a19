// Reading a trial's epochs: all of them, or few enough to draw.
import type { EpochRecord } from './records.js';
import { listOf, sql, type Query, type Run } from './sql.js';

export interface Thinning {
  /** The first and the last epoch to consider. */
  readonly from?: number;
  readonly to?: number;
  /** How many equal runs of epochs to sum up, such as one for each pixel of a chart. */
  readonly buckets: number;
}

export interface ThinnedEpochs {
  /** How many epochs the range holds. */
  readonly count: number;
  /** The last that the trial has reached, whatever the range. */
  readonly lastEpoch?: number;
  readonly epochs: EpochRecord[];
}

type Loss = 'trainLoss' | 'validationLoss' | 'comparableTrainLoss';

export function epochsWhere(run: Run, condition: Query): EpochRecord[] {
  const rows = run<Omit<EpochRecord, Loss> & Record<Loss, number | null>>(sql`
    SELECT epoch, trainLoss, validationLoss, sparsity, learningRate, comparableTrainLoss
    FROM epochs WHERE ${condition} ORDER BY epoch`);
  return rows.map((row) => {
    const { epoch, sparsity, learningRate, comparableTrainLoss } = row;
    // SQLite stores NaN as NULL.
    const [trainLoss, validationLoss] = [row.trainLoss ?? NaN, row.validationLoss ?? NaN];
    const record = { epoch, trainLoss, validationLoss, sparsity, learningRate };
    return comparableTrainLoss === null ? record : { ...record, comparableTrainLoss };
  });
}

const LOSSES = [sql`trainLoss`, sql`validationLoss`];
/** A bucket keeps the least and the greatest of each loss, and one gap. */
const MOST_LANDMARKS = 2 * LOSSES.length + 1;

/** Whether a logarithmic axis can show a loss. SQLite reads 9e999 as infinity. */
function drawable(loss: Query): Query {
  return sql`${loss} > 0 AND ${loss} < 9e999`;
}

/** Beside a lone min() or max(), SQLite takes the other columns from the row that attains it. */
function landmarksIn(run: Run, bucket: Query): { epoch: number }[] {
  const rows = sql`FROM epochs WHERE ${bucket}`;
  // Nearly every bucket has drawable losses alone, and is searched faster without the filters.
  const extremes = LOSSES.flatMap((loss) => [
    sql`SELECT epoch, min(${loss}) > 0 AND count(${loss}) = count(*) AS plain ${rows}`,
    sql`SELECT epoch, max(${loss}) < 9e999 AS plain ${rows}`,
  ]).flatMap(run<{ epoch: number; plain: number | null }>);
  if (extremes.every(({ plain }) => plain)) return extremes;

  const [train, validation] = LOSSES.map(drawable);
  return [
    ...LOSSES.map((loss) => sql`SELECT epoch, min(${loss}) ${rows} AND ${drawable(loss)}`),
    ...LOSSES.map((loss) => sql`SELECT epoch, max(${loss}) ${rows} AND ${drawable(loss)}`),
    sql`SELECT epoch ${rows} AND (${train} AND ${validation}) IS NOT TRUE ORDER BY epoch LIMIT 1`,
  ].flatMap(run<{ epoch: number }>);
}

/**
 * Keeps the first and last epoch and, in each bucket, those with the least and the greatest of each
 * loss and the first with a loss that is zero or not finite. The search runs inside SQLite, which
 * is ten times as fast as bringing every row out.
 */
export function thinEpochs(run: Run, trialId: number, thinning: Thinning): ThinnedEpochs {
  const { from = 0, to = Number.MAX_SAFE_INTEGER, buckets } = thinning;
  const own = sql`trialId = ${trialId}`;
  const range = sql`${own} AND epoch BETWEEN ${from} AND ${to}`;
  const [{ count, first, last, lastEpoch }] = run<Record<string, number>>(sql`SELECT
    (SELECT count(*) FROM epochs WHERE ${range}) AS count,
    (SELECT min(epoch) FROM epochs WHERE ${range}) AS first,
    (SELECT max(epoch) FROM epochs WHERE ${range}) AS last,
    (SELECT max(epoch) FROM epochs WHERE ${own}) AS lastEpoch`);
  const extent = { count, lastEpoch: lastEpoch ?? undefined };
  if (count <= MOST_LANDMARKS * buckets) return { ...extent, epochs: epochsWhere(run, range) };

  const kept = [first, last];
  const edge = (at: number): number => first + Math.floor((at * (last - first + 1)) / buckets);
  for (let at = 0; at < buckets; at++) {
    const bucket = sql`${own} AND epoch BETWEEN ${edge(at)} AND ${edge(at + 1) - 1}`;
    kept.push(...landmarksIn(run, bucket).map(({ epoch }) => epoch));
  }
  return { ...extent, epochs: epochsWhere(run, sql`${own} AND epoch IN ${listOf(kept)}`) };
}
