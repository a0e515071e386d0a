import { expect, test } from 'vitest';
import { NameTable } from './name-table.js';

test('names keep their numbers as the table grows', () => {
  const names = Array.from({ length: 10_000 }, (_, i) => `é${i}`);
  const table = new NameTable();
  const call = (method: 'add' | 'find') => (name: string) => {
    const bytes = new TextEncoder().encode(name);
    return table[method](bytes, 0, bytes.length);
  };
  expect(names.map(call('add'))).toEqual([...names.keys()]);
  expect(names.map(call('add'))).toEqual([...names.keys()]);
  expect(['é42', 'é', 'é10000'].map(call('find'))).toEqual([42, -1, -1]);
  expect(table.names()).toEqual(names);
});
