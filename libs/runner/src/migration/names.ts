import { parse } from 'yaml';

/** A workspace may hold `001` as `1`, from when names were read as YAML's numbers. */
export function rewrittenNameNotice(
  name: string,
  isStored: (name: string) => boolean,
): string | undefined {
  const rewritten = /^[\w.+-]+$/.test(name) ? String(parse(name) ?? name) : name;
  if (isStored(name) || !isStored(rewritten)) return undefined;
  return (
    `The workspace has an experiment "${rewritten}", which is how an earlier ektlab stored the ` +
    `name "${name}". This run starts a new one. To go on with that one, add --set name=${rewritten}.`
  );
}
