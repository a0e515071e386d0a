/** The sense that a word such as `max`, `Minimise` or `MAXIMIZE` names. */
export function senseOf(word: string): 'min' | 'max' | undefined {
  return /^(min|max)(?:imi[sz]e|imum)?$/.exec(word.toLowerCase())?.[1] as 'min' | 'max' | undefined;
}
