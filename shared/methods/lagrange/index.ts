// What kinds may use of this folder.

export { type Ascent, ascend } from './volume.ts';
