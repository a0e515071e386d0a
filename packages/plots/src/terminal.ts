/** Control characters and direction overrides, which a terminal would obey instead of showing. */
const UNPRINTABLE = /[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu;

/** The user and password of a Redis URL, which a mistyped command line can bring into any message. */
const CREDENTIALS = /(rediss?:\/+)\S*@/gi;

/** A user's text, made safe to show on a terminal. */
export function printable(text: string): string {
  return text
    .replace(CREDENTIALS, '$1***@')
    .replace(UNPRINTABLE, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`);
}
