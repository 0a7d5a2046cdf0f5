import { useLayoutEffect } from 'react';
import { useSettings } from '../api/queries.ts';

export function useTheme(): void {
  const theme = useSettings().data?.theme ?? 'system';
  useLayoutEffect(() => {
    const systemIsDark = matchMedia('(prefers-color-scheme: dark)');
    function apply(): void {
      const systemTheme = systemIsDark.matches ? 'dark' : 'light';
      document.documentElement.dataset.theme = theme === 'system' ? systemTheme : theme;
    }
    apply();
    systemIsDark.addEventListener('change', apply);
    return () => systemIsDark.removeEventListener('change', apply);
  }, [theme]);
}
