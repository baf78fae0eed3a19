/** The package's root, from this file in the source and in the bundle alike. */
const ROOT = new URL('../../../', import.meta.url);

/** The web client, as Vite builds it. */
export const WEB_FOLDER = new URL('dist/web/', ROOT);

export const SIMULATION_WORKER = new URL('dist/node/lib/try-state.worker.js', ROOT);
