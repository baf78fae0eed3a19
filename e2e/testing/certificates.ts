import { execFileSync } from 'node:child_process';

export function openssl(folder: string, line: string): void {
  execFileSync('openssl', line.split(' '), { cwd: folder, stdio: 'pipe' });
}

/** Writes NAME.crt and NAME.key. Without `-CA` among the options, the certificate signs itself. */
export function certify(folder: string, name: string, options = ''): void {
  const key = `-newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -keyout ${name}.key`;
  openssl(folder, `req -x509 ${key} -out ${name}.crt -subj /CN=${name} ${options}`.trim());
}
