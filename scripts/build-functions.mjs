// Bundles the Lambda functions into dist/lambda/, and the CDK construct and app that deploy them.
import { cpSync, writeFileSync } from 'node:fs';
import { build } from 'esbuild';

/** `options` are those of the other bundles. The packages that they leave out are copied in whole. */
export async function buildFunctions(options) {
  const functions = ['api', 'intake', 'orchestrator', 'worker'].map((name) => [name, `functions/${name}.ts`]);
  await Promise.all([
    build({
      ...options,
      entryPoints: { ...Object.fromEntries(functions), thread: options.entryPoints.thread },
      outdir: 'dist/lambda',
      target: 'node24',
      // The SDK's ES modules shed unused commands, which shortens cold starts.
      mainFields: ['module', 'main'],
    }),
    build({
      ...options,
      entryPoints: { cdk: 'infra/lotfan.ts', 'cdk-app': 'infra/app.ts' },
      chunkNames: 'cdk-[hash]',
      external: [...options.external, 'aws-cdk-lib', 'cdk-nag', 'constructs'],
    }),
  ]);
  writeFileSync('dist/lambda/package.json', '{ "type": "module" }\n');
  // The construct writes a stack's own in its place.
  writeFileSync('dist/lambda/plugins.json', '[]\n');
  for (const name of options.external.filter((each) => each !== 'esbuild')) {
    cpSync(`node_modules/${name}`, `dist/lambda/node_modules/${name}`, { recursive: true, dereference: true });
  }
}
