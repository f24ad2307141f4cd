// What kinds may use of this folder.

export { ascend } from './volume.ts';
