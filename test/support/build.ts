import { execFileSync } from 'node:child_process';

/** Tests of the command and of real threads run the bundles. */
export default function build() {
  execFileSync(process.execPath, ['scripts/build.mjs'], { stdio: 'inherit' });
}
