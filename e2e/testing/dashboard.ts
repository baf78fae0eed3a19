/** Asks as a script does, given the address that the dashboard printed. */
export function askDashboard(printed: string | URL, path: string, init: RequestInit = {}) {
  const { origin, searchParams } = new URL(printed);
  const headers = { ...init.headers, authorization: `Bearer ${searchParams.get('token')}` };
  return fetch(new URL(path, origin), { ...init, headers });
}
