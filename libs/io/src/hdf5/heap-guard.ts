// HDF5 keeps texts in global heaps, which have no checksum. It steps through a heap by the sizes of
// its objects, so zeros there, as a crash can leave, make it loop for ever.
import { fstatSync, readSync } from 'node:fs';
import type { ready } from 'h5wasm/node';

export type Hdf5Module = Awaited<typeof ready>;

interface Stream {
  readonly path: string;
  readonly nfd: number;
  readonly position: number;
}

/** What is used of Emscripten's file system, through which HDF5 reads. */
export interface WasmFiles {
  read(stream: Stream, memory: Int8Array, offset: number, length: number, at?: number): number;
  write: WasmFiles['read'];
  close(stream: Stream): void;
  readonly ErrnoError: new (errno: number) => Error;
}

const SIGNATURE = Buffer.from('GCOL\x01\0\0\0');
/** Of a heap and of each object in it. Both give their size from the byte `SIZE_AT` on. */
const HEADER_BYTES = 16;
const SIZE_AT = 8;
/** Emscripten's number for "Illegal byte sequence". */
const EILSEQ = 25;

/** The object 0 is free space, whose size counts its header. The others are padded to 8 bytes. */
function isEndless(heap: Buffer): boolean {
  for (let at = HEADER_BYTES; at + HEADER_BYTES <= heap.length;) {
    const size = heap.readUInt32LE(at + SIZE_AT);
    const step = heap.readUInt16LE(at) === 0 ? size : HEADER_BYTES + 8 * Math.ceil(size / 8);
    if (step === 0) return true;
    at += step;
  }
  return false;
}

/** Makes the reading of such a heap fail, which HDF5 then reports as it does other damage. */
export function refuseEndlessHeaps(files: WasmFiles): void {
  const read = files.read.bind(files);
  files.read = (stream, memory, offset, length, position) => {
    const start = position ?? stream.position;
    const count = read(stream, memory, offset, length, position);
    const head = Buffer.from(memory.buffer, offset, Math.min(count, HEADER_BYTES));
    if (count < HEADER_BYTES || !SIGNATURE.equals(head.subarray(0, SIGNATURE.length))) return count;
    // HDF5 reads a large heap in two parts.
    const heap = Buffer.alloc(Math.min(head.readUInt32LE(SIZE_AT), fstatSync(stream.nfd).size));
    readSync(stream.nfd, heap, 0, heap.length, start);
    if (isEndless(heap)) throw new files.ErrnoError(EILSEQ);
    return count;
  };
}

/** h5wasm frees an attribute's texts even if they could not be read, and their addresses are not set. */
export function clearUnreadAttributes(module: Hdf5Module): void {
  const read = module.get_attribute_data;
  module.get_attribute_data = (file, object, name, address) => {
    try {
      return read(file, object, name, address);
    } catch (error) {
      const stored = module.get_attribute_metadata(file.valueOf(), object, name);
      module.HEAPU8.fill(0, Number(address), Number(address) + stored.size * stored.total_size);
      throw error;
    }
  };
}
