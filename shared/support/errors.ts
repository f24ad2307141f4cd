/** One thing wrong with an input. `row` counts a table's rows from 0; `place` is anywhere else, such as "line 7". */
export interface Fault {
  table?: string;
  row?: number;
  column?: string;
  place?: string;
  message: string;
}

const faultsShown = 200;

function describe({ table, row, column, place, message }: Fault): string {
  const cell = [table && `table ${table}`, row !== undefined && `row ${row + 1}`, column];
  const where = place ?? cell.filter(Boolean).join(', ');
  return where ? `${where}: ${message}` : message;
}

/** The user can mend this: it is shown without a stack trace, and the command exits with 2. */
export class InputError extends Error {
  override readonly name = 'InputError';
  readonly faults: Fault[];
  readonly file: string | undefined;

  constructor(faults: string | Fault[], file?: string) {
    const list = typeof faults === 'string' ? [{ message: faults }] : faults;
    const lines = list.slice(0, faultsShown).map((fault) => (file ? `${file}: ` : '') + describe(fault));
    if (list.length > faultsShown) lines.push(`and ${list.length - faultsShown} more`);
    super(lines.join('\n'));
    this.faults = list;
    this.file = file;
  }
}

export function unknownName(what: string, name: string, known: Iterable<string>): InputError {
  return new InputError(`unknown ${what} "${name}"; choose from: ${[...known].join(', ') || '(there are none)'}`);
}

/** The entry that a user named, or an error that lists the choices. */
export function choose<Value>(what: string, name: string, choices: Record<string, Value>): Value {
  if (!Object.hasOwn(choices, name)) throw unknownName(what, name, Object.keys(choices));
  return choices[name];
}

/** An error as plain data, to cross a thread or be stored. */
export interface Failure {
  message: string;
  badInput: boolean;
}

export function toFailure(error: unknown): Failure {
  return { message: error instanceof Error ? error.message : String(error), badInput: error instanceof InputError };
}

export function fromFailure({ message, badInput }: Failure): Error {
  return badInput ? new InputError(message) : new Error(message);
}

/** Names `file` in any input error that `read` raises without one. */
export async function inFile<Value>(file: string, read: () => Value | Promise<Value>): Promise<Value> {
  try {
    return await read();
  } catch (error) {
    throw error instanceof InputError && !error.file ? new InputError(error.faults, file) : error;
  }
}
