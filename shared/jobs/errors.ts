import { InputError } from '../support/errors.ts';

/** What the user named does not exist. */
export class NotFound extends InputError {}

/** The request is well formed, but does not fit the state that the job is in. */
export class Conflict extends InputError {}

/** A stored object cannot be read. */
export class Damaged extends Error {
  constructor(key: string, cause: string) {
    super(`${key} is damaged: ${cause}`);
  }
}

/** A later release stored it, so it must be neither guessed at nor written over. */
export class TooNew extends Error {}
