import { Hdf5File, loadHdf5 } from '@ektlab/io';
import type { Sample, ShardHeader } from '../shards/format.js';
import { inShard, readHeader, readRows } from '../shards/read.js';

interface ShardPreview extends ShardHeader {
  /** The number of samples in the whole shard. */
  readonly count: number;
  readonly samples: readonly Sample[];
}

/** A shard's header, and at most `most` samples spread evenly over it. */
export async function previewShard(path: string, most: number): Promise<ShardPreview> {
  const library = await loadHdf5();
  const file = inShard(path, () => new Hdf5File(library, path));
  try {
    const header = readHeader(file);
    const [evolutions, times] = inShard(path, () => [file.read('evolution'), file.read('t')]);
    const length = Math.min(most, header.count);
    const samples = Array.from({ length }, (_, k) => {
      const row = Math.floor((k * header.count) / length);
      return {
        ...readRows(file, header.grid.plasma, row, row + 1, true)[0],
        evolution: evolutions[row],
        t: times[row],
      };
    });
    return { ...header, samples };
  } finally {
    file.close();
  }
}
