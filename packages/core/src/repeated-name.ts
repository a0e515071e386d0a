/** The FNV-1a hash. */
function hashOf(name: string): number {
  let hash = 0x811c9dc5 | 0;
  for (let k = 0; k < name.length; k++) hash = Math.imul(hash ^ name.charCodeAt(k), 0x01000193);
  return hash ^ (hash >>> 15);
}

/**
 * The first name that stands twice, if any. A `Set` of a large model's names would take a tenth of the
 * time of its solve, so this is one open-addressed table of positions, made at its full size.
 */
export function repeatedName(names: readonly string[]): string | undefined {
  const mask = 2 ** Math.ceil(Math.log2(2 * names.length + 1)) - 1;
  const table = new Int32Array(mask + 1).fill(-1);
  for (let i = 0; i < names.length; i++) {
    let slot = hashOf(names[i]) & mask;
    for (; table[slot] >= 0; slot = (slot + 1) & mask) if (names[table[slot]] === names[i]) return names[i];
    table[slot] = i;
  }
  return undefined;
}
