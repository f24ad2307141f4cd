import { InputError } from '../support/errors.ts';
import { highs } from './highs.ts';
import type { HighsOptions } from './solver.ts';

/** They would touch files or threads, override the job's own limits, or let a solve claim what it has not proven. */
const withheld =
  /file|^(log|output|write|threads|parallel|time_limit|objective_(bound|target)|solve_relaxation|infinite_|user_|blend_|use_warm|icrash|run_centring)|^mip_(rel|abs)_gap|tolerance|matrix_value|_limit$|^mip_max_/;

export function isOpenToUsers(option: string): boolean {
  return /^[a-z_]+$/.test(option) && !withheld.test(option);
}

/** A user's options, which may come as text, in the types that HiGHS has for them. Needs `loadHighs`. */
export function typedOptions(given: Record<string, string | number | boolean>): HighsOptions {
  if (Object.keys(given).length === 0) return {};
  return highs().withModel(({ options }) => {
    options.set('output_flag', false);
    const typed = Object.entries(given).map(([name, value]) => {
      try {
        const type = typeof options.get(name);
        const own = type === 'number' ? Number(value) : type === 'boolean' ? JSON.parse(String(value)) : String(value);
        options.set(name, own);
        return [name, own];
      } catch {
        throw new InputError([{ place: `option highs`, message: `HiGHS does not take ${name}=${value}` }]);
      }
    });
    return Object.fromEntries(typed);
  });
}
