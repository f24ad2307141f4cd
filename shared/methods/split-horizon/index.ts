// What kinds may use of this folder.

export { splitHorizon } from './split-horizon.ts';
