import { createContext, use, type ReactNode } from 'react';
import type { Facts } from './caption.js';

const SubjectContext = createContext<Facts>({});

/** Tells the figures within what they are of, which their saved files then name. Nested ones add up. */
export function Subject({ of, children }: { of: Facts; children: ReactNode }): ReactNode {
  return <SubjectContext value={{ ...useSubject(), ...of }}>{children}</SubjectContext>;
}

export function useSubject(): Facts {
  return use(SubjectContext);
}
