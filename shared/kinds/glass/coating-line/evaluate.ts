import type { Evaluation } from '../../../methods/problem.ts';
import { exceeds } from '../../../planning/checks.ts';
import { groupBy, sum } from '../../../support/arrays.ts';
import { formatAmount } from '../../../support/words.ts';
import { indexBy } from '../../../tables/schema.ts';
import type { CoatingData, CoatingPlan } from './schema.ts';

const volumeOf = (rows: { volume: number }[] = []): number => sum(rows.map(({ volume }) => volume));

/** Volumes are compared as shares, because their unit may make them far smaller than 1. */
export function evaluate({ positions, layers, cathodes }: CoatingData, { line, deposits }: CoatingPlan): Evaluation {
  const violations: string[] = [];
  const typeNamed = indexBy(cathodes, 'cathode');
  const mounted = new Map(line.map(({ position, cathode }) => [position, cathodes[typeNamed(cathode)]]));
  const sputtered = deposits.filter(({ volume }) => volume > 0);
  const depositsAt = groupBy(sputtered, ({ position }) => position);

  for (const [position, { volume }] of mounted) {
    const used = volumeOf(depositsAt.get(position));
    if (position > positions) violations.push(`there is no position ${position}`);
    if (exceeds(used / volume, 1))
      violations.push(`position ${position} sputters ${formatAmount(used)}, but holds ${formatAmount(volume)}`);
  }
  for (const [cathode, { length }] of groupBy(line, (row) => row.cathode)) {
    const { available = Infinity } = cathodes[typeNamed(cathode)];
    if (length > available) violations.push(`${length} of ${cathode} are mounted, of ${available} available`);
  }

  const depositsOn = groupBy(sputtered, ({ product }) => product);
  for (const [product, stack] of groupBy(layers, (row) => row.product)) {
    const byLayer = groupBy(depositsOn.get(product) ?? [], ({ layer }) => layer);
    let lastBelow = 0;
    for (const { layer, metal, volume } of stack.toSorted((one, other) => one.layer - other.layer)) {
      const where = `${product}, layer ${layer}`;
      const parts = byLayer.get(layer) ?? [];
      const received = volumeOf(parts);
      if (exceeds(Math.abs(received / volume - 1), 0))
        violations.push(`${where}: it gets ${formatAmount(received)} instead of ${formatAmount(volume)}`);
      for (const { position } of parts) {
        if (mounted.get(position)?.metal !== metal) violations.push(`${where}: position ${position} has no ${metal}`);
        if (position <= lastBelow)
          violations.push(`${where}: position ${position} does not come after the layers below it`);
      }
      lastBelow = Math.max(lastBelow, ...parts.map(({ position }) => position));
      byLayer.delete(layer);
    }
    for (const layer of byLayer.keys()) violations.push(`${product} has no layer ${layer}`);
  }
  return { objective: line.length, breakdown: { cathodes: line.length }, violations };
}
