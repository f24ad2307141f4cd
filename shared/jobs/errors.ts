import { InputError } from '../support/errors.ts';

/** What the user named does not exist. */
export class NotFound extends InputError {}

/** The request is well formed, but does not fit the state that the job is in. */
export class Conflict extends InputError {}
