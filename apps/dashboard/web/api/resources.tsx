import {
  keepPreviousData,
  useQueries,
  useQuery,
  type UseQueryOptions,
} from '@tanstack/react-query';
import { createContext, use, type ReactNode } from 'react';
import { Notice } from '../design/layout.js';
import { requestJson, ServerGone, SNAPSHOT } from './request.js';

export interface Resource<T> {
  /** The last that arrived, which stays on show when a later request fails. */
  readonly value?: T;
  readonly error: Error | null;
}

/** Changes whenever the experiment on show may have. */
export const Revision = createContext('');

/** A resource that is asked for every few `seconds`, as long as it is on show. */
export function usePolled<T>(path: string, seconds: number): Resource<T> & { updatedAt: number } {
  const { data, error, dataUpdatedAt } = useQuery({
    queryKey: [path],
    queryFn: () => requestJson<T>(path),
    refetchInterval: SNAPSHOT ? false : 1000 * seconds,
  });
  return { value: data, error, updatedAt: dataUpdatedAt };
}

function queryFor<T>(
  path: string,
  revision: string,
  body?: object,
): UseQueryOptions<{ revision: string; value: T }> {
  return {
    queryKey: body ? [path, body] : [path],
    queryFn: async () => ({ revision, value: await requestJson<T>(path, body) }),
    staleTime: ({ state }) => (state.data?.revision === revision ? Infinity : 0),
    refetchInterval: ({ state }) =>
      !SNAPSHOT && state.data?.revision !== revision && (state.error ? 3000 : 250),
  };
}

interface Address {
  readonly path: string;
  /** The part of the question that is too long for a URL. */
  readonly body?: object;
  /** For a resource that is costly, and changes less often than its experiment. */
  readonly revision?: string;
  /** It is one of a series, such as a slider picks. The one before stays until it arrives. */
  readonly inSeries?: boolean;
}

export function useResource<T>({ path, body, revision, inSeries }: Address): Resource<T> {
  const current = use(Revision);
  const { data, error } = useQuery({
    ...queryFor<T>(path, revision ?? current, body),
    placeholderData: inSeries ? keepPreviousData : undefined,
  });
  return { value: data?.value, error };
}

export function useResources<T>(paths: readonly string[], revision?: string): Resource<T>[] {
  const current = use(Revision);
  const results = useQueries({
    queries: paths.map((path) => queryFor<T>(path, revision ?? current)),
  });
  return results.map(({ data, error }) => ({ value: data?.value, error }));
}

/** Shows a resource once it is there, and until then why it is not. */
export function Loaded<T>(props: {
  resource: Resource<T>;
  children(value: T): ReactNode;
}): ReactNode {
  const { value, error } = props.resource;
  const refused = error !== null && !(error instanceof ServerGone);
  return (
    <>
      {refused && <Notice fault>{error.message}</Notice>}
      {value !== undefined && props.children(value)}
      {value === undefined && !refused && (
        <p className="note" role="status" aria-busy={!error}>
          {error ? 'This will load when the server is back.' : 'Loading…'}
        </p>
      )}
    </>
  );
}

export function Fetched<T>(props: Address & { children(value: T): ReactNode }): ReactNode {
  return <Loaded resource={useResource<T>(props)}>{props.children}</Loaded>;
}
