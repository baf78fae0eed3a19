import { isHdf5File, openHdf5 } from '@ektlab/io';

/** What a file says of its own making. */
interface OutputRecord {
  /** The fingerprint of what was asked for. */
  readonly request?: string;
  /** The event's name, if this is an HDF5 result of transport. */
  readonly event?: string;
  /** Whether it is sound HDF5 of another kind. */
  readonly isForeign?: boolean;
}

async function hdf5Record(path: string): Promise<OutputRecord> {
  const file = await openHdf5(path);
  try {
    const text = (name: string): string | undefined => file.attribute(name)?.toString();
    const event = text('format') === 'ektlab-event' ? text('name') : undefined;
    // Where the attributes are damaged, the library finds none, and the datasets have to tell.
    const isForeign = text('format') !== 'ektlab-event' && !file.shape('observables/energy');
    return { request: text('request'), event, isForeign };
  } finally {
    file.close();
  }
}

/** The record in an HDF5 file's attributes. A text has none, since other programs parse all of it. */
export async function recordOf(path: string): Promise<OutputRecord> {
  try {
    return isHdf5File(path) ? await hdf5Record(path) : {};
  } catch {
    // A file that cannot be read shows no request, and so is kept.
    return {};
  }
}
