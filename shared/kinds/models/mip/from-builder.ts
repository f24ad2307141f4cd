import type { ModelBuilder } from '../../../model/builder.ts';
import { tagOf, untagged } from '../../../model/model.ts';
import { withNames } from '../../../model/names.ts';
import { Names } from '../../../tables/names.ts';
import { tablesOf } from './arrays.ts';
import type { MipData } from './schema.ts';

/** A model built in code, as tables. The tag `period` of its columns and `block` of its rows keep their meaning. */
export function tablesFrom(builder: ModelBuilder): MipData {
  const { sense, offset: constant } = builder;
  const { columnNames, rowNames, rows, columnTags, rowTags, cost, ...model } = withNames(builder.build());
  const entryRows = new Int32Array(rows.indices.length);
  for (const row of rowNames.keys()) entryRows.fill(row, rows.starts[row], rows.starts[row + 1]);
  const tables = tablesOf({
    ...model,
    variables: Names.of(columnNames),
    constraints: Names.of(rowNames),
    cost: cost.map((each) => (sense === 'maximise' ? -each : each)),
    semicontinuous: new Uint8Array(cost.length),
    period: Int32Array.from(cost, (_, column) => tagOf(columnTags, 'period', column) + 1),
    ...{ entryRows, entryColumns: rows.indices, entryValues: rows.values },
  });
  const blocks = rowNames.flatMap((constraint, row) => {
    const block = tagOf(rowTags, 'block', row);
    return block === untagged ? [] : { constraint, block: String(block + 1) };
  });
  return { sense, constant, ...tables, blocks };
}
