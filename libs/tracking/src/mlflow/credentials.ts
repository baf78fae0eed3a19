import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { unescape } from 'node:querystring';
import { InputError } from '@ektlab/base';
import { legacyHookDecode } from '@exodus/bytes/encoding-lite.js';

export type Environment = Readonly<Record<string, string | undefined>>;

export interface Credentials {
  readonly authorization?: string;
  /** Where they come from, for a message. */
  readonly credentialSource?: string;
  /** To strike from the server's own messages, which may echo them. */
  readonly secrets: readonly string[];
}

const FILE = '~/.mlflow/credentials';

function readCredentialsFile(environment: Environment): string {
  const home = process.platform === 'win32' ? environment.USERPROFILE : environment.HOME;
  if (!home) return '';
  try {
    // PowerShell's `>` writes UTF-16, with a byte-order mark.
    return legacyHookDecode(readFileSync(join(home, '.mlflow', 'credentials')));
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === 'ENOENT' || code === 'ENOTDIR') return '';
    throw new InputError(`${FILE} cannot be read (${code}). Make it readable, or remove it.`);
  }
}

/**
 * The section [mlflow], as MLflow reads it with Python's configparser. Unlike in other INI files,
 * quotes, # and ; are part of a value, and %% stands for %.
 */
function mlflowSection(text: string): Record<string, string> {
  const entries: Record<string, [string, string][]> = { DEFAULT: [], mlflow: [] };
  let section: [string, string][] = [];
  for (const line of text.split(/\r\n?|\n/).map((each) => each.trim())) {
    const header = /^\[(.+)\]/.exec(line)?.[1];
    const [, key, value] = /^(\w+)\s*[=:]\s*(.*)$/.exec(line) ?? [];
    if (header) section = Object.hasOwn(entries, header) ? entries[header] : [];
    else if (key) section.push([key.toLowerCase(), value.replaceAll('%%', '%')]);
  }
  return Object.fromEntries([...entries.DEFAULT, ...entries.mlflow]);
}

function basic(user: string, password: string, credentialSource: string): Credentials {
  const encoded = Buffer.from(`${user}:${password}`).toString('base64');
  return {
    authorization: `Basic ${encoded}`,
    credentialSource,
    secrets: [encoded, password || user],
  };
}

function bearer(token: string): Credentials {
  if (/[^ -~]/.test(token)) {
    throw new InputError(
      'MLFLOW_TRACKING_TOKEN has a line break or a character outside ASCII. Copy it again.',
    );
  }
  return {
    authorization: `Bearer ${token}`,
    credentialSource: 'MLFLOW_TRACKING_TOKEN',
    secrets: [token],
  };
}

/** In the order of MLflow's own client: the address, the variables, the file, and last a token. */
export function credentialsOf(url: URL, environment: Environment): Credentials {
  const user = unescape(url.username) || environment.MLFLOW_TRACKING_USERNAME;
  const password = unescape(url.password) || environment.MLFLOW_TRACKING_PASSWORD;
  const variables = 'MLFLOW_TRACKING_USERNAME and MLFLOW_TRACKING_PASSWORD';
  if (user && password) return basic(user, password, url.password ? 'the address' : variables);
  if (user && url.username) return basic(user, '', 'the address');

  const file = mlflowSection(readCredentialsFile(environment));
  const filedUser = user || file.mlflow_tracking_username;
  const filedPassword = password || file.mlflow_tracking_password;
  if (filedUser && filedPassword) {
    return basic(filedUser, filedPassword, user || password ? `${FILE}, ${variables}` : FILE);
  }
  const token = environment.MLFLOW_TRACKING_TOKEN?.trim();
  return token ? bearer(token) : { secrets: [] };
}
