/** What is kept of an error between processes or threads. */
export interface PackedError {
  name: string;
  message: string;
  stack?: string;
  /** Such as ENOSPC: its own, or that of its cause. */
  code?: unknown;
}

export function packError(error: unknown): PackedError {
  if (!(error instanceof Error)) return { name: 'Error', message: String(error) };
  const { name, message, stack, code, cause } = error as NodeJS.ErrnoException;
  return { name, message, stack, code: code ?? packError(cause).code };
}

export function unpackError({ message, ...fields }: PackedError): Error {
  return Object.assign(new Error(message), fields);
}
