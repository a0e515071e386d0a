import { quote } from './format-error.js';
import { Source, type SourceOptions } from './source.js';
import { decodeText } from './text/encoding.js';
import { linesOf } from './text/lines.js';

/** The rows of each block by name. It can be passed to `solve` as its `decomposition`. */
export interface BlockRows {
  readonly blocks: string[][];
}

const NUMBERED_KEYWORD = /^(PRESOLVED|NBLOCKS|CONSDEFAULTMASTER|BLOCK|BLOCKCONSS?|BLOCKVARS?)(?:\s+(\S+))?$/i;
const MASTER_ROWS = /^MASTERCONSS?$/i;
const COLUMN_LIST = /^(MASTERVARS?|LINKINGVARS?|STATICVARS?)$/i;

/** Reads a `.dec` file, the format of GCG and SCIP. */
export function parseDecomposition(input: Uint8Array | string, options: SourceOptions = {}): BlockRows {
  const source: Source = new Source(options);
  const lines = [...linesOf(decodeText(input, options.fileName))].filter(
    ({ text }) => !text.startsWith('\\'),
  );
  const blocks = new Map<number, string[]>();
  const listedAt = new Map<string, number>();
  let declared: { count: number; line: number } | undefined;
  let section: string[] | 'columns' | undefined;

  for (let i = 0; i < lines.length; i++) {
    const { text, line } = lines[i];
    const numbered = NUMBERED_KEYWORD.exec(text);
    if (numbered !== null) {
      const keyword = numbered[1].toUpperCase();
      const digits = numbered[2] ?? lines[++i]?.text ?? '';
      if (!/^\d+$/.test(digits))
        source.fail(`expected a whole number after ${keyword}, found ${quote(digits)}`, line);
      const number = Number(digits);
      section = undefined;
      if (keyword === 'PRESOLVED' && number !== 0)
        source.fail('this decomposition is of a presolved model, not the original', line);
      if (keyword === 'NBLOCKS') declared = { count: number, line };
      else if (keyword.startsWith('BLOCKVAR')) section = 'columns';
      else if (keyword.startsWith('BLOCK')) {
        section = blocks.get(number) ?? [];
        blocks.set(number, section);
      }
    } else if (MASTER_ROWS.test(text)) section = [];
    else if (COLUMN_LIST.test(text)) section = 'columns';
    else if (section === undefined)
      source.fail(`expected NBLOCKS, BLOCK or MASTERCONSS, found ${quote(text)}`, line);
    else if (section === 'columns')
      source.warn('columns', 'lists of columns are ignored: the rows decide the blocks', line);
    else {
      for (const name of text.split(/\s+/)) {
        if (listedAt.has(name))
          source.fail(`duplicate row ${quote(name)}, first listed at line ${listedAt.get(name)}`, line);
        listedAt.set(name, line);
        section.push(name);
      }
    }
  }
  if (declared !== undefined && declared.count !== blocks.size) {
    source.fail(
      `NBLOCKS is ${declared.count}, but the file lists ${blocks.size}; it may be truncated`,
      declared.line,
    );
  }
  if (blocks.size === 0) source.fail('the file has no BLOCK', lines.at(-1)?.line ?? 1);
  return { blocks: [...blocks].sort(([a], [b]) => a - b).map(([, rows]) => rows) };
}
