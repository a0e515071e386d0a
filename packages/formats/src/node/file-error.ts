import { FormatError } from '../format-error.js';

const CAUSES = new Map([
  ['ENOENT', 'no such file or folder'],
  ['ENOTDIR', 'no such file or folder'],
  ['EISDIR', 'this is a folder, not a file'],
  ['EACCES', 'permission denied'],
  ['ENOSPC', 'the disk is full'],
]);

/** An error of the file system as a FormatError. Any other error is returned as it is. */
export function fileError(error: unknown, path: string): unknown {
  const { code, message } = error as NodeJS.ErrnoException;
  return code === undefined ? error : new FormatError(CAUSES.get(code) ?? message, path);
}
