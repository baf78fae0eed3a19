/** A fault in what the user gave. Its message names the value, its place and the remedy. */
export class InputError extends Error {
  override readonly name = 'InputError';
}
