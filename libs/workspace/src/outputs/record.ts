import { isHdf5File, openHdf5, type Hdf5File } from '@ektlab/io';

/** What a file says of its own making. */
interface OutputRecord {
  /** The fingerprint of what was asked for. */
  readonly request?: string;
  /** The event's name, if this is an HDF5 result of transport. */
  readonly event?: string;
  /** Whether it is sound HDF5 of another kind. */
  readonly isForeign?: boolean;
}

/** The record in an HDF5 file's attributes. A text has none, since other programs parse all of it. */
export async function recordOf(path: string): Promise<OutputRecord> {
  let file: Hdf5File | undefined;
  try {
    if (!isHdf5File(path)) return {};
    file = await openHdf5(path);
    const text = (name: string): string | undefined => file?.attribute(name)?.toString();
    if (text('format') === 'ektlab-event') return { request: text('request'), event: text('name') };
    // Where the attributes are damaged, the library finds none, and the datasets have to tell.
    return { request: text('request'), isForeign: !file.shape('observables/energy') };
  } catch {
    // A file that cannot be read shows no request, and so is kept.
    return {};
  } finally {
    file?.close();
  }
}
