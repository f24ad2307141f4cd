import { defineConfig } from 'vitest/config';
import usual from '../vitest.config.ts';

export default defineConfig({
  test: {
    ...usual.test,
    include: [
      'test/**/*.long.ts',
      'test/jobs/faults.test.ts',
      'test/model/other-units.test.ts',
      'test/kinds/{contract,contract-numerics,mip-logic}.test.ts',
    ],
    exclude: [],
    env: { ...usual.test.env, LOTFAN_NUMERICS_SCALE: process.env.LOTFAN_NUMERICS_SCALE ?? '4' },
  },
});
