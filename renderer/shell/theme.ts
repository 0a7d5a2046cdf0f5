import { useLayoutEffect } from 'react';
import { useQuery } from '../api/use-query.ts';

export function useTheme(): void {
  const theme = useQuery('settings.get', {}).data?.theme ?? 'system';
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
