import { SNAPSHOT_ID, type Snapshot } from '../../src/protocol/resources.js';

const embedded = document.getElementById(SNAPSHOT_ID)?.textContent;

/** Present in an HTML report, where it stands in for the server. */
export const SNAPSHOT: Snapshot | undefined = embedded ? JSON.parse(embedded) : undefined;
