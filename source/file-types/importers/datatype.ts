import { type Chunk, chunksOf } from '../../amiga/iff/chunks.ts';
import { Refusal } from '../../base/errors.ts';
import { message } from '../../base/messages.ts';
import type { ActionEntry, TypeEntry } from '../entry.ts';
import { translateCommand } from './amiga-command.ts';
import type { Imported } from './imported.ts';
import { writtenMask } from './masks.ts';
import { Reading } from './reading.ts';

const groups = 'System Text Document Sound Instrument Music Picture Animation Movie'.split(' ');
const headerLength = 32;
const caseSensitive = 0x10;
const purposes = { browse: 2, edit: 3 };

export const looksLikeDatatype = (bytes: Buffer): boolean =>
  /^FORM....DTYP$/s.test(bytes.toString('latin1', 0, 12));

const damaged = (): Refusal => new Refusal(message('The datatype descriptor is damaged'));

/** The string whose offset stands at `field`. */
function stringAt(data: Buffer, field: number): string {
  const start = data.readUInt32BE(field);
  if (start > data.length) throw damaged();
  return start === 0 ? '' : (data.toString('latin1', start).split('\0')[0] ?? '');
}

function toolOf(chunks: readonly Chunk[]): ActionEntry[] {
  const tools = chunks.filter(({ id, data }) => id === 'DTTL' && data.length >= 8);
  const program = [purposes.edit, purposes.browse]
    .flatMap((purpose) => tools.filter(({ data }) => data.readUInt16BE(0) === purpose))
    .map(({ data }) => stringAt(data, 4).trim())
    .find(Boolean);
  return program ? [translateCommand(program).action] : [];
}

function entryOf(chunks: readonly Chunk[]): TypeEntry & { name: string } {
  if (chunks.some(({ whole }) => !whole)) throw damaged();
  if (chunks.some(({ id }) => id === 'DTCD'))
    throw new Refusal(message('The datatype knows its files by Amiga code, which cannot run here'));
  const header = chunks.find(({ id }) => id === 'DTHD')?.data;
  if (!header || header.length < headerLength) throw damaged();
  const [start, length] = [header.readUInt32BE(12), header.readUInt16BE(24)];
  const name = stringAt(header, 0);
  if (!name || (length > 0 && start + length * 2 > header.length)) throw damaged();
  const mask = Array.from({ length }, (_, index) => header.readInt16BE(start + index * 2)).map(
    (entry) => (entry < 0 ? -1 : entry & 0xff),
  );
  const pattern = stringAt(header, 8).replace(/^#\?$/, '');
  if (!pattern && length === 0)
    throw new Refusal(message('The datatype has neither a mask nor a name pattern'));
  const group = header.toString('latin1', 16, 20);
  return {
    name: `${name}_${groups.find((one) => one.slice(0, 4).toLowerCase() === group) ?? group}`,
    ...(pattern && { pattern }),
    ...(length > 0 && { bytes: [`0,${writtenMask(mask)}`] }),
    ...(pattern && length > 0 && { needs: 'two' }),
    ...(!(header.readUInt16BE(28) & caseSensitive) && { ignore_case: true }),
    action: toolOf(chunks),
  };
}

export function readDatatype(bytes: Buffer): Imported {
  const reading = new Reading('datatype', 'datatype');
  const types: TypeEntry[] = [];
  reading.guard(undefined, () => types.push(reading.type(entryOf(chunksOf(bytes)))));
  return reading.finish(types);
}
