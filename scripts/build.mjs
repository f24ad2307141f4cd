// Bundles the command, the library and the entry of the solver threads into dist/.
import { rmSync } from 'node:fs';
import { build } from 'esbuild';
import { buildFunctions } from './build-functions.mjs';

// Zod's translations are a quarter of the code that every thread loads, and all our messages are in English.
const englishOnly = {
  name: 'english-only',
  setup: ({ onLoad }) =>
    onLoad({ filter: /zod[\\/]v4[\\/]locales[\\/]index\.js$/ }, () => ({
      contents: "export { default as en } from './en.js';",
    })),
};

rmSync('dist', { recursive: true, force: true });
const options = {
  entryPoints: { lotfan: 'cli/main.ts', index: 'index.ts', thread: 'thread.ts' },
  outdir: 'dist',
  bundle: true,
  minifyWhitespace: true,
  splitting: true,
  plugins: [englishOnly],
  // These load files that lie beside them. Bundling the rest makes every thread start sooner.
  external: ['highs', 'tinypool', 'esbuild'],
  // Bundled CommonJS packages need `require`, which an ES module lacks.
  banner: {
    js: "import { createRequire as makeRequire } from 'node:module'; const require = makeRequire(import.meta.url);",
  },
  platform: 'node',
  target: 'node20',
  format: 'esm',
  logLevel: 'warning',
};
await Promise.all([build(options), buildFunctions(options)]);
