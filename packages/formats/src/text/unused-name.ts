/** Takes the wanted name or, if that is taken, the first free one of `wanted_2`, `wanted_3`, … */
export function unusedName(wanted: string, taken: Set<string>): string {
  let name = wanted;
  for (let suffix = 2; taken.has(name); suffix++) name = `${wanted}_${suffix}`;
  taken.add(name);
  return name;
}
