// ektlab's own HDF5 file, which holds an evolved event at every time.
import type { FileFormat } from './file-format.js';
import { isEventResult, readResultAsStart, settingsIn } from './read-result.js';
import { writeResult } from './write-result.js';

export const ektlab: FileFormat<'h5'> = {
  hdf5: {
    holds: 'a result of ektlab transport',
    eventsIn: (file) => (isEventResult(file) ? [{ settings: settingsIn(file) }] : []),
    read: readResultAsStart,
  },
  output: { name: 'h5', ending: '.h5', write: writeResult },
};
