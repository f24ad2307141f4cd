import { setting } from './settings.ts';

export const quorumSetting = setting
  .positive('the share of a round to wait for; by default 0.8 from 8 workers on')
  .max(1)
  .optional();

/** A few workers lose little by waiting for each other, and each early step of a master costs extra rounds. */
export function quorumFor(workers: number, chosen: number | undefined): number {
  return chosen ?? (workers >= 8 ? 0.8 : 1);
}

/** Resolves once `share` of a round's results are in and `isUseful` holds for one of them, or else once all are in. */
export function untilQuorum<Result>(
  results: readonly Promise<Result>[],
  share: number,
  isUseful: (result: Result) => boolean = () => true,
): Promise<void> {
  return new Promise((resolve, reject) => {
    let [arrived, hasUseful] = [0, false];
    const take = (result: Result): void => {
      hasUseful ||= isUseful(result);
      if (++arrived === results.length || (hasUseful && arrived >= share * results.length)) resolve();
    };
    if (results.length === 0) resolve();
    for (const result of results) result.then(take).catch(reject);
  });
}
