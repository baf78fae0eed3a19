// A checkpoint's file is a row of blocks, each with its length before it and its CRC-32 after: the
// title, the notes as V8 serialises them, each typed array of the notes, and the run's own arrays.
// Arrays go straight between their memory and the file.
import { open, type FileHandle } from 'node:fs/promises';
import { DefaultDeserializer, DefaultSerializer } from 'node:v8';
import { crc32 } from 'node:zlib';
import type { PausedRun, SavedRun } from '@ektlab/transport';

const VERSION = 1;
/** Summed and moved at once, while the processor's cache holds them. */
const PIECE_BYTES = 2 ** 19;
const ARRAY_TYPES = [Float64Array, Float32Array, Int32Array, Uint32Array, Uint8Array];

function titleOf(record: string): Buffer {
  return Buffer.from(`ektlab-checkpoint ${VERSION} ${record}\n`);
}

/** Leaves typed arrays out, and lists them. */
class NotesWriter extends DefaultSerializer {
  readonly arrays: ArrayBufferView[] = [];

  _writeHostObject(array: Float64Array): void {
    const type = ARRAY_TYPES.findIndex((each) => array instanceof each);
    if (type < 0) throw new Error(`A checkpoint cannot hold a ${array.constructor.name}.`);
    this.writeUint32(type);
    this.writeDouble(array.length);
    this.arrays.push(array);
  }
}

/** Makes those arrays, and lists them to be filled. */
class NotesReader extends DefaultDeserializer {
  readonly arrays: ArrayBufferView[] = [];

  _readHostObject(): ArrayBufferView {
    const array = new ARRAY_TYPES[this.readUint32()](this.readDouble());
    this.arrays.push(array);
    return array;
  }
}

function* piecesOf({ buffer, byteOffset, byteLength }: ArrayBufferView): Iterable<Uint8Array> {
  for (let at = 0; at < byteLength; at += PIECE_BYTES)
    yield new Uint8Array(buffer, byteOffset + at, Math.min(PIECE_BYTES, byteLength - at));
}

/** Joins the arrays that follow each other in memory, since the solver has thousands of small ones. */
function joined(arrays: readonly ArrayBufferView[]): ArrayBufferView[] {
  const spans: { buffer: ArrayBufferLike; byteOffset: number; byteLength: number }[] = [];
  for (const { buffer, byteOffset, byteLength } of arrays) {
    const last = spans.at(-1);
    if (last?.buffer === buffer && last.byteOffset + last.byteLength === byteOffset)
      last.byteLength += byteLength;
    else spans.push({ buffer, byteOffset, byteLength });
  }
  return spans;
}

/** All that a checkpoint's file holds, as views of the run's memory. */
export function blocksOf(record: string, { notes, arrays }: PausedRun<unknown>): ArrayBufferView[] {
  const writer = new NotesWriter();
  writer.writeHeader();
  writer.writeValue(notes);
  return [titleOf(record), writer.releaseBuffer(), ...writer.arrays, ...joined(arrays)];
}

export function* bytesOf(blocks: readonly ArrayBufferView[]): Iterable<Uint8Array> {
  for (const block of blocks) {
    let sum = 0;
    yield* piecesOf(BigUint64Array.of(BigInt(block.byteLength)));
    for (const piece of piecesOf(block)) {
      sum = crc32(piece, sum);
      yield piece;
    }
    yield* piecesOf(Uint32Array.of(sum));
  }
}

/** Reads blocks in turn, and throws at one that is not as it was written. */
class BlockReader {
  constructor(
    private readonly file: FileHandle,
    public position = 0,
  ) {}

  private async fill<View extends ArrayBufferView>(view: View): Promise<View> {
    for (const piece of piecesOf(view)) {
      for (let at = 0; at < piece.length;) {
        const { bytesRead } = await this.file.read(piece, at, piece.length - at, this.position);
        if (bytesRead === 0) throw new Error('it is cut short');
        at += bytesRead;
        this.position += bytesRead;
      }
    }
    return view;
  }

  /** The next block, in memory of its own unless that is given. */
  async next(into?: ArrayBufferView): Promise<ArrayBufferView> {
    const length = Number((await this.fill(new BigUint64Array(1)))[0]);
    const fits = into ? length === into.byteLength : length < 2 ** 30;
    if (!fits) throw new Error('it is damaged');
    const block = await this.fill(into ?? new Uint8Array(length));
    let sum = 0;
    for (const piece of piecesOf(block)) sum = crc32(piece, sum);
    if (sum !== (await this.fill(new Uint32Array(1)))[0]) throw new Error('it is damaged');
    return block;
  }
}

/** The run in a checkpoint of this record. Here and in `read`, `onFault` hears why there is none. */
export async function readCheckpoint<Notes>(
  path: string,
  record: string,
  onFault: (reason: string) => void,
): Promise<SavedRun<Notes> | undefined> {
  let position = 0;
  async function reading<T>(work: (blocks: BlockReader) => Promise<T>): Promise<T | undefined> {
    let file: FileHandle | undefined;
    try {
      const blocks = new BlockReader((file = await open(path)), position);
      const result = await work(blocks);
      ({ position } = blocks);
      return result;
    } catch (error) {
      return void onFault((error as Error).message);
    } finally {
      await file?.close();
    }
  }

  async function fill(blocks: BlockReader, arrays: readonly ArrayBufferView[]): Promise<true> {
    for (const array of arrays) await blocks.next(array);
    return true;
  }

  return reading(async (blocks) => {
    if (!titleOf(record).equals((await blocks.next()) as Uint8Array))
      throw new Error('it is of another request, or another version of ektlab');
    const reader = new NotesReader((await blocks.next()) as Uint8Array);
    reader.readHeader();
    const notes = reader.readValue() as Notes;
    await fill(blocks, reader.arrays);
    return {
      notes,
      read: async (arrays) => (await reading((rest) => fill(rest, joined(arrays)))) ?? false,
    };
  });
}
