// Follows the .d.ts files that tsc writes. TypeScript 7 has no compiler API, but its output is
// regular: a statement starts at the margin, and every other line is indented or closes a bracket.
import { readFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';

/**
 * @typedef {{ from: string, name: string }} Link A name in another module.
 * @typedef {object} Module
 * @property {Map<string, string>} declarations The text that declares each local name.
 * @property {Map<string, Link>} imports
 * @property {Map<string, Link | string>} exports What each exported name stands for.
 * @property {string[]} stars The modules of `export *`.
 */

const DECLARATION =
  /^(export )?(?:declare )?(?:abstract )?(?:class|const|enum|function|interface|let|namespace|type) ([\w$]+)/;
const NAME_LIST = /^(import|export) (?:type )?\{([^}]*)\}(?: from ['"](.+)['"])?/;
const STAR = /^export (?:type )?\* from ['"](.+)['"]/;
const INLINE_IMPORT = /import\(['"](\.[^'"]*)['"]\)\.([\w$]+)/g;

/**
 * @param {string} file
 * @returns {Module}
 */
function parse(file) {
  /** @type {Module} */
  const module = { declarations: new Map(), imports: new Map(), exports: new Map(), stars: [] };
  const text = readFileSync(file, 'utf8')
    .replace(/^\s*\/\*[\s\S]*?\*\/\n/gm, '')
    .replace(/^ +(private (?!constructor).*|#private;)\n/gm, '');
  for (const statement of text.trim().split(/\n(?=\w)/)) {
    const [declared, list, star] = [DECLARATION, NAME_LIST, STAR].map((pattern) => pattern.exec(statement));
    if (declared) {
      const [, exported, name] = declared;
      const overloads = module.declarations.get(name) ?? '';
      module.declarations.set(name, `${overloads}${statement.replace(/^(export )?(declare )?/, '')}\n`);
      if (exported) module.exports.set(name, name);
    } else if (list) {
      const [, keyword, items, from] = list;
      for (const [, name, alias = name] of items.matchAll(/(?:type )?([\w$]+)(?: as ([\w$]+))?/g)) {
        if (keyword === 'import') module.imports.set(alias, { from, name });
        else module.exports.set(alias, from ? { from, name } : name);
      }
    } else if (star) {
      module.stars.push(star[1]);
    } else if (statement.startsWith('export')) {
      throw new Error(`${file}: the API listing cannot follow \`${statement.split('\n')[0]}\``);
    }
  }
  return module;
}

/** @type {(file: string, from: string) => string} */
const neighbour = (file, from) => resolve(dirname(file), from.replace(/\.js$/, '.d.ts'));

/** @type {(file: string) => string[]} */
function exportedNames(file) {
  const { exports, stars } = parse(file);
  const starred = stars.flatMap((from) => (from.startsWith('.') ? exportedNames(neighbour(file, from)) : []));
  return [...exports.keys(), ...starred];
}

/**
 * The names that an entry exports, then every declaration of its package that they lead to, without
 * comments and private members. Moving a declaration to another file changes nothing.
 * @param {string} entry
 * @returns {string}
 */
export function listDeclarations(entry) {
  /** @type {Map<string, string>} */
  const reached = new Map();

  /** @type {(file: string, link: Link) => void} */
  function follow(file, { from, name }) {
    if (from.startsWith('.')) visitExport(neighbour(file, from), name);
  }

  /** @type {(file: string, name: string) => void} */
  function visitExport(file, name) {
    const { exports, stars } = parse(file);
    const target = exports.get(name);
    if (typeof target === 'string') visitLocal(file, target);
    else if (target) follow(file, target);
    else for (const from of stars) follow(file, { from, name });
  }

  /** @type {(file: string, name: string) => void} */
  function visitLocal(file, name) {
    const { declarations, imports } = parse(file);
    const [text, link, key] = [declarations.get(name), imports.get(name), `${name} ${file}`];
    if (link) follow(file, link);
    if (text === undefined || reached.has(key)) return;
    reached.set(key, text.replace(INLINE_IMPORT, '$2'));
    for (const [, from, name] of text.matchAll(INLINE_IMPORT)) follow(file, { from, name });
    // A word before a colon or a bracket names a member or a parameter, not a type.
    for (const word of new Set(text.match(/(?<![\w$'".])[\w$]+(?![\w$'"(]|\??:)/g))) visitLocal(file, word);
  }

  const names = exportedNames(entry).sort();
  for (const name of names) visitExport(entry, name);
  const declarations = [...reached.keys()].sort().map((key) => reached.get(key));
  return `${names.map((name) => `export ${name}\n`).join('')}\n${declarations.join('')}`;
}
