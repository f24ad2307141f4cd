import { type Command, InvalidArgumentError } from 'commander';

export const exitCodes = { plan: 0, failure: 1, badInput: 2, noPlan: 3 };

export function toNumber(text: string): number {
  if (text.trim() === '' || !Number.isFinite(Number(text))) throw new InvalidArgumentError('Expected a number.');
  return Number(text);
}

export function addSetting(text: string, settings: Record<string, string> = {}): Record<string, string> {
  const equals = text.indexOf('=');
  if (equals < 1) throw new InvalidArgumentError('Expected KEY=VALUE.');
  return { ...settings, [text.slice(0, equals)]: text.slice(equals + 1) };
}

/** A command whose first argument is an instance. */
export function instanceCommand(program: Command, name: string): Command {
  return program
    .command(name)
    .argument('<file>', 'the instance')
    .option('--kind <kind>', 'the kind of problem, where the file does not make it clear')
    .option('--structure <file>', "a file that describes a MIP's blocks");
}
