import { cpSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Code } from 'aws-cdk-lib/aws-lambda';
import { compilePlugin } from '../cli/plugin-files.ts';

/** The build puts the bundles beside this module, so an installed package needs no Docker. Plugins join a copy of them. */
export function functionCode(pluginFiles: string[]): Code {
  const bundles = fileURLToPath(new URL('./lambda', import.meta.url));
  if (pluginFiles.length === 0) return Code.fromAsset(bundles);
  const plugins = pluginFiles.map(compilePlugin);
  const folder = mkdtempSync(join(tmpdir(), 'lotfan-functions-'));
  process.once('exit', () => rmSync(folder, { recursive: true, force: true }));
  cpSync(bundles, folder, { recursive: true });
  writeFileSync(join(folder, 'plugins.json'), JSON.stringify(plugins));
  return Code.fromAsset(folder);
}
