/** A model, file or option that cannot be used as given. The message names the cause. */
export class InputError extends Error {
  override readonly name: string = 'InputError';
}
