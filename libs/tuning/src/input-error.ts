/** A fault in what the user gave. The command line knows it by its name. */
export class InputError extends Error {
  override readonly name = 'InputError';
}

export function assertWhole(name: string, value: number, least: number): void {
  if (Number.isInteger(value) && value >= least) return;
  throw new InputError(`${name} is ${value}. Give a whole number of at least ${least}.`);
}
