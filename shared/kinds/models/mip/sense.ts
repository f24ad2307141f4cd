import { z } from 'zod';
import { packedArraysOf, packedData, smallTablesOf } from './arrays.ts';
import type { MipData } from './schema.ts';

/** Many tools write no sense into an MPS file. */
export const senseSettings = z.object({
  sense: z.enum(['minimise', 'maximise']).optional().describe("in place of the file's own"),
});

export function withSense<Data extends Omit<MipData, 'blocks'>>(data: Data, settings: Record<string, unknown>): Data {
  const { sense = data.sense } = senseSettings.parse(settings);
  if (sense === data.sense) return data;
  const arrays = packedArraysOf(data);
  return (arrays ? packedData({ ...smallTablesOf(data), sense }, arrays) : { ...data, sense }) as Data;
}
