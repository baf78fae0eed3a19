export { scratchFolder } from './scratch-folder.js';
