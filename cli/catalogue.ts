import { Option } from 'commander';
import { withPlugins } from '../shared/catalogue/plugins.ts';
import type { Catalogue } from '../shared/instances/catalogue.ts';
import { compilePlugin } from './plugin-files.ts';

export interface PluginFlag {
  plugin?: string[];
}

export function pluginOption(): Option {
  return new Option('--plugin <file>', 'a module with kinds of your own; may be repeated').argParser(
    (file, earlier: string[] = []) => [...earlier, file],
  );
}

export async function catalogueWith(pluginFiles: readonly string[] = []): Promise<Catalogue> {
  return withPlugins(pluginFiles.map(compilePlugin));
}
