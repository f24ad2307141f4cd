import { type Command, InvalidArgumentError } from 'commander';
import { type Instance, notesOn } from '../shared/instances/instance.ts';
import type { Kind } from '../shared/planning/kind.ts';
import { catalogueWith, type PluginFlag, pluginOption } from './catalogue.ts';
import { type ReadOptions, readInstanceFile } from './files.ts';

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
    .option('--structure <file>', "a file that describes a MIP's blocks")
    .addOption(pluginOption());
}

export type InstanceFlags = PluginFlag & Omit<ReadOptions, 'onNote'>;

export async function openInstanceArgument(
  file: string,
  flags: InstanceFlags,
): Promise<{ kind: Kind; instance: Instance }> {
  const catalogue = await catalogueWith(flags.plugin);
  const instance = await readInstanceFile(catalogue, file, flags);
  const kind = await catalogue.named(instance.kind);
  for (const note of notesOn(kind, instance)) console.error(`note: ${note}`);
  return { kind, instance };
}
