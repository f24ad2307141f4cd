import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    exclude: ['test/jobs/faults.test.ts', 'test/kinds/contract-numerics.test.ts'],
    globalSetup: 'test/support/build.ts',
    env: { AWS_EC2_METADATA_DISABLED: 'true' },
    // One file for each core. The default leaves a core idle, which on two cores doubles the time.
    maxWorkers: '100%',
    // Loading every kind again for each file would take a minute. So a test must undo what it mocks.
    isolate: false,
    unstubEnvs: true,
    testTimeout: 60_000,
    hookTimeout: 60_000,
  },
});
