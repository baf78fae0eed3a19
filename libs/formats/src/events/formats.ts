import { ektlab } from './ektlab.js';
import type { FileFormat } from './file-format.js';
import { ipGlasma } from './ip-glasma.js';
import { kompost } from './kompost.js';
import { kompost3d } from './kompost-3d.js';
import { mcDipper } from './mcdipper.js';
import { music } from './music.js';
import { trento } from './trento.js';

const LIST = [ektlab, ipGlasma, kompost, kompost3d, mcDipper, music, trento] as const;

/** A file is read by the first that recognises it. TRENTo takes any table, and so comes last. */
export const FORMATS: readonly FileFormat<EventFormat>[] = LIST;

/** `h5` holds every time. KoMPoST's input and MUSIC's initial condition hold the last. */
export type EventFormat = NonNullable<(typeof LIST)[number]['output']>['name'];
