// h5wasm throws an error from within the C library, which then closes nothing that it had opened.
import type { Hdf5Module, WasmFiles } from './heap-guard.js';

/** Its text passes through a temporary file, whose end is read just before it is thrown. */
export function closeErrorTexts(files: WasmFiles): void {
  const { read } = files;
  files.read = (stream, memory, offset, length, position) => {
    const count = read(stream, memory, offset, length, position);
    if (count === 0 && length > 0 && /\/tmpfile_\w{6}$/.test(stream.path)) files.close(stream);
    return count;
  };
}

/** A dataset that stays open holds its file. So a read ends first, and what it printed is thrown. */
export function throwAfterReads(module: Hdf5Module, files: WasmFiles): void {
  const read = module.get_dataset_data;
  const { write } = files;
  module.get_dataset_data = (...part) => {
    let printed = '';
    files.write = (_, memory, offset, length) => {
      printed += Buffer.from(memory.buffer, offset, length).toString();
      return length;
    };
    module.deactivate_throwing_error_handler();
    try {
      const status = read(...part);
      if (printed || status < 0) throw new Error(printed);
      return status;
    } finally {
      module.activate_throwing_error_handler();
      files.write = write;
    }
  };
}
