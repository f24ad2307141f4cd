import type { SparseMatrix, SparseVector } from '../../model/model.ts';
import { dot, lineOf, nonZeros, stack } from '../../model/sparse.ts';
import type { Reformulation } from './reformulation.ts';

/** A solution of a block, or a ray of it, by the block's own variables. */
export interface Proposal {
  block: number;
  point: SparseVector;
  isRay: boolean;
}

export interface Column extends Proposal {
  cost: number;
  /** In the linking rows. */
  entries: SparseVector;
  /** The pool's clock when the master last had a use for it. */
  lastUsed: number;
}

/** Proposals in a few arrays, for checkpoints and tasks. */
export interface PackedColumns {
  blocks: Int32Array;
  rays: Uint8Array;
  points: SparseMatrix;
}

const mostColumns = 12_000;
const mostEntries = 4_000_000;

/** Every column that is worth remembering, each once. Those that have gone unused the longest are forgotten. */
export class Pool {
  /** Counts the master's solves. */
  clock = 0;
  private byKey = new Map<string, Column>();
  private entryCount = 0;
  private readonly activity: Float64Array;

  constructor(private readonly reformulation: Reformulation) {
    this.activity = new Float64Array(reformulation.linking.rowLower.length);
  }

  get columns(): Iterable<Column> {
    return this.byKey.values();
  }

  /** Returns the same object for the same proposal. */
  add({ block, point, isRay }: Proposal): Column {
    let key = `${block}${isRay ? 'r' : 'p'}`;
    for (let entry = 0; entry < point.indices.length; entry++) {
      const value = point.values[entry];
      key += value === 1 ? ` ${point.indices[entry]}` : ` ${point.indices[entry]}*${Math.round(value * 1e9)}`;
    }
    const column = this.byKey.get(key) ?? this.columnOf({ block, point, isRay });
    column.lastUsed = this.clock;
    this.byKey.set(key, column);
    return column;
  }

  /** Once the pool is full, halves it. Columns that the master `holds` stay. */
  forgetOld(holds: (column: Column) => boolean): void {
    if (this.byKey.size < mostColumns && this.entryCount < mostEntries) return;
    const recent = new Set(this.mostRecent(this.byKey.size / 2));
    this.byKey = new Map([...this.byKey].filter(([, column]) => recent.has(column) || holds(column)));
    this.entryCount = 0;
    for (const column of this.columns) this.entryCount += sizeOf(column);
  }

  pack(count: number): PackedColumns {
    const columns = this.mostRecent(count);
    return {
      blocks: Int32Array.from(columns, ({ block }) => block),
      rays: Uint8Array.from(columns, ({ isRay }) => Number(isRay)),
      points: stack(columns.map(({ point }) => point)),
    };
  }

  unpack({ blocks, rays, points }: PackedColumns): Column[] {
    return Array.from(blocks, (block, index) => {
      // A view would keep the whole message alive.
      const { indices, values } = lineOf(points, index);
      return this.add({ block, isRay: rays[index] === 1, point: { indices: indices.slice(), values: values.slice() } });
    });
  }

  private mostRecent(count: number): Column[] {
    return [...this.columns].sort((first, second) => second.lastUsed - first.lastUsed).slice(0, count);
  }

  private columnOf({ block, point, isRay }: Proposal): Column {
    const { columns, model } = this.reformulation.blocks[block];
    const { starts, indices, values } = this.reformulation.entries;
    const activity = this.activity.fill(0);
    for (let outer = 0; outer < point.indices.length; outer++) {
      const column = columns[point.indices[outer]];
      for (let entry = starts[column]; entry < starts[column + 1]; entry++) {
        activity[indices[entry]] += values[entry] * point.values[outer];
      }
    }
    const column = { block, point, isRay, cost: dot(point, model.cost), entries: nonZeros(activity), lastUsed: 0 };
    this.entryCount += sizeOf(column);
    return column;
  }
}

function sizeOf({ point, entries }: Column): number {
  return point.indices.length + entries.indices.length;
}
