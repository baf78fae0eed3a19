// The command line as the Python package runs it. Progress and messages are then lines of JSON on
// stderr, `kernel` and `evolve` leave f in the client's folder, and the command ends with its parent.

export const CLIENT_FOLDER = process.env.EKTLAB_CLIENT_FOLDER;

type Message =
  | { readonly fraction: number; readonly detail?: string }
  | { readonly notice: string }
  | { readonly warning: string };

export function tellClient(message: Message): void {
  console.error(JSON.stringify(message));
}
