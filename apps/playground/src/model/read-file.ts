import { InputError } from '@benders-ts/core';
import { decodeText, decompress } from '@benders-ts/formats';

/** The editor holds the whole text, and copies it at each keystroke. */
const MOST_MEGABYTES = 50;

/** The text of a file, unpacked and decoded as the command line would, with the editor's line ends. */
export async function readFile(file: File): Promise<string> {
  const refuseIfLarge = (bytes: number): void => {
    if (bytes <= MOST_MEGABYTES * 2 ** 20) return;
    throw new InputError(
      `${file.name} holds over ${MOST_MEGABYTES} MB of text; solve it with the benders command`,
    );
  };
  refuseIfLarge(file.size);
  const bytes = await decompress(new Uint8Array(await file.arrayBuffer()), file.name);
  refuseIfLarge(bytes.length);
  return decodeText(bytes, file.name).replace(/\r\n?/g, '\n');
}
