export interface Warnings {
  readonly list: readonly string[];
  add(warnings: readonly string[]): void;
}

export function collectWarnings(onWarning?: (warning: string) => void): Warnings {
  const list: string[] = [];
  return {
    list,
    add(warnings) {
      for (const warning of warnings) {
        list.push(warning);
        onWarning?.(warning);
      }
    },
  };
}
