import { useLayoutEffect, useState, type ReactNode } from 'react';
import { Select } from '../design/fields.js';

const KEY = 'ektlab-theme';
const THEMES = ['system', 'light', 'dark'];

/** A browser may deny storage, and the theme then lasts as long as the page. */
function storage(): Storage | undefined {
  try {
    return localStorage;
  } catch {
    return undefined;
  }
}

/** The theme is the reader's own, so it is kept in the browser and stays out of shared links. */
export function ThemeSelect(): ReactNode {
  const [theme, setTheme] = useState(() => storage()?.getItem(KEY) ?? THEMES[0]);
  useLayoutEffect(() => {
    document.documentElement.dataset.theme = theme;
  }, [theme]);

  function choose(next: string): void {
    setTheme(next);
    storage()?.setItem(KEY, next);
  }

  return <Select label="Theme" value={theme} options={THEMES} onChange={choose} />;
}
